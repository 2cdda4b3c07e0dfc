#include "server/rpc/products.h"

#include <cstdint>
#include <optional>
#include <string>
#include <utility>

#include "absl/strings/str_cat.h"
#include "engine/base/field_error.h"
#include "engine/base/status_macros.h"
#include "server/base/errors.h"
#include "server/rpc/acquire.h"
#include "server/rpc/call.h"
#include "server/rpc/preconditioning.h"
#include "server/wire/product.h"
#include "server/wire/wire.h"

namespace h2bem::server {
namespace {

// What one call multiplies by. It holds on to that, so that a solver outlives a delete.
class Factors {
 public:
  Factors(State& state, const grpc::ServerContext& context) : state_(state), context_(context) {}

  // An empty name is that of the previous product.
  absl::StatusOr<Product> Begin(const v1::ApplyOperatorRequest& request, absl::string_view field) {
    const std::string& name = request.name();
    if (stored_ == nullptr || (!name.empty() && name != stored_->description.name)) {
      preconditioner_.reset();
      H2BEM_ASSIGN_OR_RETURN(stored_, AcquireOperator(state_, context_, field, name));
    }
    if (!request.preconditioner()) return Product::Begin(request, MultiplierOf(stored_->matrix));
    if (!preconditioner_) {
      absl::StatusOr<Multiplier> made = PreconditionerOf(state_, context_, *stored_);
      // Its errors speak of specs, and this request has none.
      if (!made.ok()) return WithFieldPath(made.status(), "");
      preconditioner_ = *std::move(made);
    }
    return Product::Begin(request, *preconditioner_);
  }

  void CountAUse() const { state_.operators.Find(stored_->description.name); }

 private:
  State& state_;
  const grpc::ServerContext& context_;
  OperatorStore::Handle stored_;
  std::optional<Multiplier> preconditioner_;
};

absl::Status Compute(State& state, const grpc::ServerContext& context, Product& product) {
  return WhileWanted(state, context,
                     [&](const Progress& progress) { return product.Compute(progress); });
}

// `part` is a oneof, which has no path, so the blame goes to the member that is set.
absl::Status WrongPart(const v1::StreamProductsRequest& request, absl::string_view rule) {
  if (!request.has_start() && !request.has_more_x())
    return WithFieldPath(InvalidField("part", "unset", rule), "");
  const char* member = request.has_start() ? "start" : "more_x";
  return WithFieldPath(InvalidField("part", member, rule), member);
}

// If the stream ends early, x stays incomplete and Compute says so.
absl::Status ReadRestOfX(ProductStream& stream, Product& product) {
  for (v1::StreamProductsRequest request; !product.x_is_complete() && Receive(stream, request);) {
    if (!request.has_more_x()) {
      return WrongPart(request, "it must be more_x until x has the size that x_shape gives");
    }
    H2BEM_RETURN_IF_ERROR(WithFieldPath(product.AddToX(request.more_x()), "more_x"));
  }
  return absl::OkStatus();
}

absl::Status SendY(const Product& product, ProductStream& stream) {
  absl::string_view rest = product.y();
  v1::StreamProductsResponse response;
  *response.mutable_start() = product.Describe();
  response.mutable_start()->set_y(std::string(TakeFront(rest)));
  H2BEM_RETURN_IF_ERROR(Send(stream, response));
  while (!rest.empty()) {
    response.set_more_y(std::string(TakeFront(rest)));
    H2BEM_RETURN_IF_ERROR(Send(stream, response));
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status ServeProduct(State& state, const grpc::ServerContext& context,
                          const v1::ApplyOperatorRequest& request,
                          v1::ApplyOperatorResponse& response) {
  Factors factors(state, context);
  H2BEM_ASSIGN_OR_RETURN(Product product, factors.Begin(request, "name"));
  constexpr int64_t kOtherFieldsBytes = 64;
  constexpr int64_t kMaxYBytes = kMaxResponseBytes - kOtherFieldsBytes;
  if (product.x_is_complete() && product.y_bytes() > kMaxYBytes) {
    return absl::OutOfRangeError(absl::StrCat("y would have ", product.y_bytes(),
                                              " bytes, and ApplyOperator returns at most ",
                                              kMaxYBytes, ": use StreamProducts"));
  }
  H2BEM_RETURN_IF_ERROR(Compute(state, context, product));
  response = product.Describe();
  response.set_y(std::string(product.y()));
  return absl::OkStatus();
}

absl::Status ServeProductStream(State& state, const grpc::ServerContext& context,
                                ProductStream& stream) {
  Factors factors(state, context);
  for (v1::StreamProductsRequest request; Receive(stream, request);) {
    if (!request.has_start()) {
      return WrongPart(request, "it must be start at first, and whenever x is complete");
    }
    H2BEM_ASSIGN_OR_RETURN(Product product,
                           WithinField("start", factors.Begin(request.start(), "start.name")));
    H2BEM_RETURN_IF_ERROR(ReadRestOfX(stream, product));
    H2BEM_RETURN_IF_ERROR(WithinField("start", Compute(state, context, product)));
    H2BEM_RETURN_IF_ERROR(SendY(product, stream));
    factors.CountAUse();
  }
  return absl::OkStatus();
}

}  // namespace h2bem::server
