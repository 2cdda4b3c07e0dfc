#include "server/rpc/bulky_request.h"

#include <algorithm>
#include <optional>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "engine/base/memory.h"
#include "server/wire/wire.h"

namespace h2bem::server {
namespace {

using Kind = MemoryReservation::Kind;

// A request exists twice while it is parsed.
constexpr int64_t kCopies = 2;

std::optional<int64_t> AnnouncedBytes(const grpc::ServerContext& context) {
  const auto found = context.client_metadata().find(kRequestBytesKey);
  int64_t bytes = 0;
  if (found == context.client_metadata().end() ||
      !absl::SimpleAtoi({found->second.data(), found->second.size()}, &bytes)) {
    return std::nullopt;
  }
  return std::clamp<int64_t>(bytes, 0, kMaxRequestBytes);
}

absl::StatusOr<MemoryReservation> AwaitTurn(const State& state, const grpc::ServerContext& context,
                                            Bulk bulk) {
  if (const std::optional<int64_t> bytes = AnnouncedBytes(context)) {
    return MemoryReservation::Reserve(static_cast<double>(kCopies * *bytes),
                                      absl::StrCat("a request of ", *bytes, " bytes"));
  }
  // A small server does not give up its operators for a request that is most likely small.
  constexpr int64_t kMostBytes = kCopies * kMaxRequestBytes;
  const int64_t capacity = state.admission.capacity();
  const Kind rare = capacity > 16 * kMostBytes ? Kind::kPossible : Kind::kUnlikely;
  return MemoryReservation::Reserve(static_cast<double>(std::min(kMostBytes, capacity)),
                                    "a request", bulk == Bulk::kUsual ? Kind::kLikely : rare);
}

}  // namespace

absl::StatusOr<MemoryReservation> ReadInTurn(const State& state, const grpc::ServerContext& context,
                                             Bulk bulk, absl::FunctionRef<int64_t()> read) {
  H2BEM_ASSIGN_OR_RETURN(MemoryReservation turn, AwaitTurn(state, context, bulk));
  const int64_t bytes = read();
  if (bytes < 0) return absl::InternalError("the request is missing, or cannot be parsed");
  // A small request gives up its turn, so that nobody waits for its call.
  if (bytes <= kChunkBytes) return MemoryReservation::Reserve(0, "a request");
  ReturnFreedMemory();
  turn.MarkFilled();
  return turn;
}

}  // namespace h2bem::server
