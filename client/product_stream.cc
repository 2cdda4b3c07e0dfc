#include "client/product_stream.h"

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <limits>
#include <optional>
#include <span>
#include <string_view>
#include <utility>

#include "absl/status/status.h"
#include "absl/strings/str_cat.h"
#include "client/base/bytes.h"
#include "client/base/errors.h"
#include "client/base/status_macros.h"
#include "client/client.h"
#include "client/rpc/connection.h"
#include "h2bem/v1/operator_service.grpc.pb.h"

namespace h2bem::client {
namespace {

v1::Transposition ToMessage(Transposition transposition) {
  if (transposition == Transposition::kTranspose) return v1::TRANSPOSITION_TRANSPOSE;
  if (transposition == Transposition::kAdjoint) return v1::TRANSPOSITION_ADJOINT;
  return v1::TRANSPOSITION_NONE;
}

// Many vectors go in parts of this size, so that the server need not hold them all. A part still
// has as many as share one pass over the matrix.
constexpr int64_t kBytesInAPart = 16 << 20;
constexpr int64_t kVectorsInOnePass = 16;

Vectors PartOf(const Vectors& x, int64_t first, int64_t count) {
  const int64_t reals = x.length * x.reals_per_entry();
  const auto begin = x.values.begin() + first * reals;
  return {x.length, count, x.is_complex, {begin, begin + count * reals}};
}

// One call, which an error ends.
class Exchange {
 public:
  Exchange(std::shared_ptr<const Connection> connection, std::string operator_name,
           const CallLimits& limits)
      : connection_(std::move(connection)),
        operator_name_(std::move(operator_name)),
        stub_(connection_->channel()),
        context_(*connection_, limits),
        stream_(stub_.StreamProducts(context_.get())) {}

  Exchange(const Exchange&) = delete;
  Exchange& operator=(const Exchange&) = delete;

  ~Exchange() {
    if (!failure_.ok()) return;
    // Cancel the call: a polite close would wait for a server that may be gone.
    context_.get()->TryCancel();
    stream_->Finish();
  }

  absl::StatusOr<Product> Apply(const Vectors& x, const ProductOptions& options) {
    CLIENT_RETURN_IF_ERROR(Send(x, options));
    return Receive(x);
  }

 private:
  absl::Status Send(const Vectors& x, const ProductOptions& options) {
    v1::StreamProductsRequest request;
    v1::ApplyOperatorRequest& start = *request.mutable_start();
    start.set_name(operator_name_);
    start.set_transposition(ToMessage(options.transposition));
    start.set_repeat(options.repeat);
    start.mutable_x_shape()->set_length(x.length);
    start.mutable_x_shape()->set_count(x.count);
    start.mutable_x_shape()->set_scalar_type(x.is_complex ? v1::SCALAR_TYPE_COMPLEX128
                                                          : v1::SCALAR_TYPE_FLOAT64);
    const std::string_view bytes = AsBytes(x.values);
    for (size_t offset = 0; offset < bytes.size(); offset += kChunkBytes) {
      *(offset == 0 ? start.mutable_x() : request.mutable_more_x()) =
          bytes.substr(offset, kChunkBytes);
      if (!stream_->Write(request)) return Ended();
    }
    return absl::OkStatus();
  }

  absl::StatusOr<Product> Receive(const Vectors& x) {
    v1::StreamProductsResponse response;
    if (!stream_->Read(&response)) return Ended();
    const v1::VectorShape& shape = response.start().y_shape();
    const bool is_complex = shape.scalar_type() == v1::SCALAR_TYPE_COMPLEX128;
    if (shape.length() < 1 || shape.length() > std::numeric_limits<int32_t>::max() ||
        std::max<int64_t>(shape.count(), 1) != x.count ||
        (!is_complex && (x.is_complex || shape.scalar_type() != v1::SCALAR_TYPE_FLOAT64))) {
      return Abandon("the shape of y does not fit x");
    }
    Product product = {.y = Vectors::Zeros(shape.length(), x.count, is_complex),
                       .seconds = response.start().product_seconds()};
    std::span<std::byte> unfilled = std::as_writable_bytes(std::span(product.y.values));
    std::string_view bytes = response.start().y();
    while (true) {
      if (bytes.size() > unfilled.size()) return Abandon("y is longer than its shape");
      std::memcpy(unfilled.data(), bytes.data(), bytes.size());
      unfilled = unfilled.subspan(bytes.size());
      if (unfilled.empty()) return product;
      if (!stream_->Read(&response)) return Ended();
      if (!response.has_more_y()) return Abandon("y is shorter than its shape");
      bytes = response.more_y();
    }
  }

  // Finishes a stream on which a read or a write has failed, and returns the cause.
  absl::Status Ended() {
    failure_ = connection_->Explain(stream_->Finish());
    if (failure_.ok()) failure_ = absl::InternalError("the server left a product unanswered");
    return failure_;
  }

  absl::Status Abandon(const char* fault) {
    context_.get()->TryCancel();
    stream_->Finish();
    failure_ = absl::InternalError(absl::StrCat("in the server's answer, ", fault));
    return failure_;
  }

  std::shared_ptr<const Connection> connection_;
  std::string operator_name_;
  v1::OperatorService::Stub stub_;
  CallContext context_;
  std::unique_ptr<grpc::ClientReaderWriter<v1::StreamProductsRequest, v1::StreamProductsResponse>>
      stream_;
  absl::Status failure_;  // OK exactly while the stream is not finished.
};

}  // namespace

struct ProductStream::State {
  State(std::shared_ptr<const Connection> opened, std::string name, const CallOptions& call)
      : connection(std::move(opened)), operator_name(std::move(name)), limits(call) {}

  absl::StatusOr<Product> ApplyWhole(const Vectors& x, const ProductOptions& options) {
    absl::StatusOr<Product> product;
    CLIENT_RETURN_IF_ERROR(connection->Persist(limits, [&] {
      if (!exchange) exchange.emplace(connection, operator_name, limits);
      product = exchange->Apply(x, options);
      if (!product.ok()) exchange.reset();
      return product.status();
    }));
    return product;
  }

  // The parts get smaller if the server lacks room.
  absl::StatusOr<Product> ApplyInParts(const Vectors& x, const ProductOptions& options) {
    const int64_t pass_bytes =
        kVectorsInOnePass * x.length * x.reals_per_entry() * int64_t{sizeof(double)};
    int64_t count = kVectorsInOnePass * std::max<int64_t>(kBytesInAPart / pass_bytes, 1);
    Product whole = {.y = {}, .seconds = 0};
    for (int64_t first = 0; first < x.count;) {
      count = std::min(count, x.count - first);
      absl::StatusOr<Product> part =
          count == x.count ? ApplyWhole(x, options) : ApplyWhole(PartOf(x, first, count), options);
      if (absl::IsResourceExhausted(part.status()) && count > 1) {
        count /= 2;
        continue;
      }
      if (!part.ok() || count == x.count) return part;
      if (first == 0) whole.y = Vectors::Zeros(part->y.length, x.count, part->y.is_complex);
      if (part->y.length != whole.y.length || part->y.is_complex != whole.y.is_complex)
        return absl::InternalError("in the server's answer, the parts of y differ in shape");
      std::ranges::copy(part->y.values, whole.y.values.begin() +
                                            first * whole.y.length * whole.y.reals_per_entry());
      whole.seconds += part->seconds;
      first += count;
    }
    return whole;
  }

  std::shared_ptr<const Connection> connection;
  std::string operator_name;
  CallLimits limits;
  std::optional<Exchange> exchange;  // Opened by the first product, and again after a loss.
  absl::Status failure;
};

ProductStream::ProductStream(std::shared_ptr<const Connection> connection,
                             const std::string& operator_name, const CallOptions& call)
    : state_(std::make_unique<State>(std::move(connection), operator_name, call)) {}
ProductStream::ProductStream(ProductStream&& other) noexcept = default;
ProductStream& ProductStream::operator=(ProductStream&& other) noexcept = default;
ProductStream::~ProductStream() = default;

absl::StatusOr<Product> ProductStream::Apply(const Vectors& x, const ProductOptions& options) {
  State& state = *state_;
  CLIENT_RETURN_IF_ERROR(state.failure);
  CLIENT_RETURN_IF_ERROR(About("x", Validate(x)));
  absl::StatusOr<Product> product = state.ApplyInParts(x, options);
  state.failure = product.status();
  return product;
}

ProductStream Client::OpenProducts(const std::string& operator_name,
                                   const CallOptions& call) const {
  return {connection_, operator_name, call};
}

absl::StatusOr<Product> Client::Apply(const std::string& operator_name, const Vectors& x,
                                      const ProductOptions& options,
                                      const CallOptions& call) const {
  return OpenProducts(operator_name, call).Apply(x, options);
}

}  // namespace h2bem::client
