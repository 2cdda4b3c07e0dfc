#include "server/wire/product.h"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <cstring>
#include <iterator>
#include <span>
#include <string>
#include <utility>

#include "absl/strings/str_cat.h"
#include "engine/base/field_error.h"
#include "engine/base/status_macros.h"
#include "server/base/errors.h"
#include "server/wire/common.h"
#include "server/wire/wire.h"

namespace h2bem::server {
namespace {

constexpr int kMaxRepeat = 10000;

absl::StatusOr<Transposition> ParseTransposition(v1::Transposition transposition) {
  switch (transposition) {
    case v1::TRANSPOSITION_UNSPECIFIED:
    case v1::TRANSPOSITION_NONE:
      return Transposition::kNone;
    case v1::TRANSPOSITION_TRANSPOSE:
      return Transposition::kTranspose;
    case v1::TRANSPOSITION_ADJOINT:
      return Transposition::kAdjoint;
    default:
      return InvalidField(
          "transposition", transposition,
          "it must be unset, TRANSPOSITION_NONE, TRANSPOSITION_TRANSPOSE or TRANSPOSITION_ADJOINT");
  }
}

}  // namespace

void Product::Array::Allocate() { values = std::make_unique_for_overwrite<double[]>(reals()); }

absl::StatusOr<Product> Product::Begin(const v1::ApplyOperatorRequest& request,
                                       Multiplier multiplier) {
  Product product;
  product.multiplier_ = std::move(multiplier);
  H2BEM_ASSIGN_OR_RETURN(product.transposition_, ParseTransposition(request.transposition()));
  if (request.repeat() < 0 || request.repeat() > kMaxRepeat) {
    return InvalidField("repeat", request.repeat(),
                        absl::StrCat("it must be from 0 to ", kMaxRepeat));
  }
  product.repeat_ = std::max(request.repeat(), 1);
  H2BEM_RETURN_IF_ERROR(product.ReadShape(request.x_shape()));
  // Sizes that pass this check cannot overflow.
  H2BEM_ASSIGN_OR_RETURN(
      MemoryReservation reservation,
      MemoryReservation::Reserve(
          product.multiplier_.ProductBytes(product.x_.count, product.x_.is_complex),
          absl::StrCat("a product with x_shape.count ", product.x_.count)));
  product.reservation_.emplace(std::move(reservation));
  product.x_.Allocate();
  H2BEM_RETURN_IF_ERROR(product.AddToX(request.x()));
  return product;
}

absl::Status Product::ReadShape(const v1::VectorShape& shape) {
  const bool transposed = transposition_ != Transposition::kNone;
  x_.length = transposed ? multiplier_.rows : multiplier_.columns;
  y_.length = transposed ? multiplier_.columns : multiplier_.rows;
  if (shape.length() != x_.length) {
    return InvalidField("x_shape.length", shape.length(),
                        absl::StrCat("it must be ", x_.length, ", the operator's number of ",
                                     transposed ? "rows" : "columns"));
  }
  if (shape.count() < 0) {
    return InvalidField("x_shape.count", shape.count(), "it must not be negative");
  }
  x_.count = y_.count = std::max<int64_t>(shape.count(), 1);
  x_.is_complex = shape.scalar_type() == v1::SCALAR_TYPE_COMPLEX128;
  y_.is_complex = x_.is_complex || multiplier_.is_complex;
  if (!x_.is_complex && shape.scalar_type() != v1::SCALAR_TYPE_FLOAT64 &&
      shape.scalar_type() != v1::SCALAR_TYPE_UNSPECIFIED) {
    return InvalidField("x_shape.scalar_type", shape.scalar_type(),
                        "it must be unset, SCALAR_TYPE_FLOAT64 or SCALAR_TYPE_COMPLEX128");
  }
  return absl::OkStatus();
}

absl::Status Product::AddToX(absl::string_view bytes) {
  if (bytes.empty()) return absl::OkStatus();
  const int64_t total = received_bytes_ + std::ssize(bytes);
  if (total > x_.bytes()) return WrongSize(total);
  std::memcpy(reinterpret_cast<char*>(x_.values.get()) + received_bytes_, bytes.data(),
              bytes.size());
  received_bytes_ = total;
  reservation_->MarkFilled(std::ssize(bytes));
  return absl::OkStatus();
}

absl::Status Product::WrongSize(int64_t bytes) const {
  const std::string rule =
      absl::StrCat("it must be ", x_.bytes(), ", for ", x_.count, " x ", x_.length,
                   x_.is_complex ? " complex" : " real", " entries");
  return WithFieldPath(InvalidField("the size of x", absl::StrCat(bytes, " bytes"), rule), "x");
}

absl::Status Product::CheckFinite() const {
  const std::span<const double> reals(x_.values.get(), x_.reals());
  const auto bad = std::ranges::find_if(reals, [](double real) { return !std::isfinite(real); });
  if (bad == reals.end()) return absl::OkStatus();
  const int64_t entry = (bad - reals.begin()) / (x_.is_complex ? 2 : 1);
  const std::string subject =
      absl::StrCat("entry ", entry % x_.length, " of vector ", entry / x_.length, " in x");
  return WithFieldPath(InvalidField(subject, *bad, "it must be finite"), "x");
}

absl::Status Product::Compute(const Progress& progress) {
  if (!x_is_complete()) return WrongSize(received_bytes_);
  H2BEM_RETURN_IF_ERROR(CheckFinite());
  y_.Allocate();
  const Vectors<const double> x = {.values = {x_.values.get(), static_cast<size_t>(x_.reals())},
                                   .count = x_.count,
                                   .is_complex = x_.is_complex};
  const Vectors<double> y = {.values = {y_.values.get(), static_cast<size_t>(y_.reals())},
                             .count = y_.count,
                             .is_complex = y_.is_complex};
  for (int round = 0; round < repeat_; ++round) {
    H2BEM_RETURN_IF_ERROR(progress.status());
    const auto start = std::chrono::steady_clock::now();
    H2BEM_RETURN_IF_ERROR(multiplier_.multiply(transposition_, x, y, progress));
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
    if (round == 0 || elapsed.count() < best_seconds_) best_seconds_ = elapsed.count();
  }
  reservation_->MarkFilled();
  return absl::OkStatus();
}

v1::ApplyOperatorResponse Product::Describe() const {
  v1::ApplyOperatorResponse response;
  response.mutable_y_shape()->set_length(y_.length);
  response.mutable_y_shape()->set_count(y_.count);
  response.mutable_y_shape()->set_scalar_type(ScalarTypeOf(Precision::kDouble, y_.is_complex));
  response.set_product_seconds(best_seconds_);
  return response;
}

absl::string_view Product::y() const {
  return BytesOf(std::span<const double>(y_.values.get(), y_.reals()));
}

}  // namespace h2bem::server
