#ifndef CLIENT_PRODUCT_STREAM_H_
#define CLIENT_PRODUCT_STREAM_H_

#include <cstdint>
#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "client/base/call_options.h"
#include "client/base/vectors.h"

namespace h2bem::client {

class Connection;

struct ProductOptions {
  Transposition transposition = Transposition::kNone;
  int32_t repeat = 1;  // How often the server computes the product, for timing.
};

struct Product {
  Vectors y;  // It has as many vectors as x, and is complex exactly if the operator or x is.
  double seconds = 0;  // The best of the repeats, in the server.
};

// Products with one operator over one call, as an iterative solver needs them. From its first
// product on, the call keeps the operator alive, even if someone deletes it. If the server drops an
// idle call, or restarts, the next product opens another. Not thread-safe.
class ProductStream {
 public:
  ProductStream(ProductStream&& other) noexcept;
  ProductStream& operator=(ProductStream&& other) noexcept;
  ~ProductStream();

  // An error from the server ends the stream: later calls return the same one.
  absl::StatusOr<Product> Apply(const Vectors& x, const ProductOptions& options = {});

 private:
  friend class Client;
  struct State;

  ProductStream(std::shared_ptr<const Connection> connection, const std::string& operator_name,
                const CallOptions& call);

  std::unique_ptr<State> state_;
};

}  // namespace h2bem::client

#endif  // CLIENT_PRODUCT_STREAM_H_
