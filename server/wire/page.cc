#include "server/wire/page.h"

#include <algorithm>

#include "absl/strings/escaping.h"
#include "server/base/errors.h"
#include "server/base/names.h"

namespace h2bem::server {

absl::StatusOr<Page> Page::Parse(int32_t page_size, const std::string& page_token,
                                 absl::string_view collection) {
  constexpr int32_t kDefaultSize = 100;
  constexpr int32_t kMaxSize = 1000;
  if (page_size < 0) return InvalidField("page_size", page_size, "it must not be negative");
  Page page;
  page.size_ = page_size == 0 ? kDefaultSize : std::min(page_size, kMaxSize);
  if (!page_token.empty() && (!absl::WebSafeBase64Unescape(page_token, &page.after_) ||
                              !CheckName("page_token", page.after_, collection).ok())) {
    return InvalidField("page_token", Quoted(page_token),
                        "it must be empty or a next_page_token of this list");
  }
  return page;
}

std::string Page::TokenAfter(const std::string& name) { return absl::WebSafeBase64Escape(name); }

}  // namespace h2bem::server
