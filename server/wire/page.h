#ifndef SERVER_WIRE_PAGE_H_
#define SERVER_WIRE_PAGE_H_

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "google/protobuf/repeated_ptr_field.h"
#include "server/wire/wire.h"

namespace h2bem::server {

// One page of a list that is ordered by name. Its token holds the last name that was sent, so
// creating and deleting between pages neither repeats nor skips any other resource.
class Page {
 public:
  static absl::StatusOr<Page> Parse(int32_t page_size, const std::string& page_token,
                                    absl::string_view collection);

  // What to ask of a store. The extra resource shows whether another page follows.
  const std::string& after() const { return after_; }
  size_t fetch_count() const { return size_ + 1; }

  // Adds to_proto(resource) to `protos` for as many of `fetched` as the page and a response hold.
  // Returns the token of the next page, or nothing after the last.
  template <class Resource, class Convert, class Proto>
  std::string Fill(const std::vector<Resource>& fetched, const Convert& to_proto,
                   google::protobuf::RepeatedPtrField<Proto>& protos) const {
    size_t bytes = 0;
    for (size_t i = 0; i < fetched.size(); ++i) {
      if (i == size_ || bytes > kChunkBytes) return TokenAfter(protos.rbegin()->name());
      Proto proto = to_proto(fetched[i]);
      bytes += proto.ByteSizeLong();
      // A solution with a large matrix fills a response by itself.
      if (i > 0 && bytes > 3 * kChunkBytes) return TokenAfter(protos.rbegin()->name());
      protos.Add(std::move(proto));
    }
    return "";
  }

 private:
  static std::string TokenAfter(const std::string& name);

  size_t size_ = 0;
  std::string after_;
};

}  // namespace h2bem::server

#endif  // SERVER_WIRE_PAGE_H_
