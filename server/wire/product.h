#ifndef SERVER_WIRE_PRODUCT_H_
#define SERVER_WIRE_PRODUCT_H_

#include <cstdint>
#include <memory>
#include <optional>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "engine/base/progress.h"
#include "engine/linalg/vectors.h"
#include "h2bem/v1/product.pb.h"
#include "server/base/memory_reservation.h"
#include "server/wire/multiplier.h"

namespace h2bem::server {

// One product on its way from a request to a response: Begin, AddToX until x is complete, Compute,
// and then the results. Not thread-safe.
class Product {
 public:
  // Checks the request against the multiplier, reserves its memory, and takes its bytes of x.
  static absl::StatusOr<Product> Begin(const v1::ApplyOperatorRequest& request,
                                       Multiplier multiplier);

  // INVALID_ARGUMENT if x becomes longer than its shape says.
  absl::Status AddToX(absl::string_view bytes);
  bool x_is_complete() const { return received_bytes_ == x_.bytes(); }
  int64_t y_bytes() const { return y_.bytes(); }

  // INVALID_ARGUMENT if x is incomplete or not finite, or CANCELLED.
  absl::Status Compute(const Progress& progress);

  // Call these after Compute. They give the response without y, and y, which the product owns.
  v1::ApplyOperatorResponse Describe() const;
  absl::string_view y() const;

 private:
  struct Array {
    int64_t length = 0;
    int64_t count = 0;
    bool is_complex = false;
    // A std::vector would fill the memory with zeros before the client has sent anything.
    std::unique_ptr<double[]> values;

    int64_t reals() const { return length * count * (is_complex ? 2 : 1); }
    int64_t bytes() const { return reals() * int64_t{sizeof(double)}; }
    void Allocate();
  };

  Product() = default;
  absl::Status ReadShape(const v1::VectorShape& shape);
  absl::Status WrongSize(int64_t bytes) const;
  absl::Status CheckFinite() const;

  // It is declared before the arrays, so that whoever waits for it finds them freed.
  std::optional<MemoryReservation> reservation_;
  Multiplier multiplier_;
  Transposition transposition_ = Transposition::kNone;
  int repeat_ = 1;
  Array x_;
  Array y_;
  int64_t received_bytes_ = 0;
  double best_seconds_ = 0;
};

}  // namespace h2bem::server

#endif  // SERVER_WIRE_PRODUCT_H_
