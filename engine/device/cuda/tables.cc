#include "engine/device/cuda/tables.h"

#include <algorithm>
#include <atomic>
#include <utility>

#include "engine/base/padding.h"
#include "engine/base/status_macros.h"
#include "engine/base/threads.h"

namespace h2bem::cuda {
namespace {

// One core fills pinned memory far more slowly than the bus empties it, so several share the
// pieces.
absl::Status SendOnSeveralStreams(StreamPool& streams, std::span<const std::byte> bytes,
                                  std::byte* on_card) {
  constexpr int64_t kPieceBytes = int64_t{2} << 20;
  std::atomic<int64_t> next = 0;
  const auto send = [&]() -> absl::Status {
    H2BEM_ASSIGN_OR_RETURN(const StreamPool::Lease stream, streams.Borrow());
    for (int64_t first = 0; (first = next.fetch_add(kPieceBytes)) < std::ssize(bytes);) {
      stream->Begin();
      stream->CopyIn(bytes.subspan(first, std::min(kPieceBytes, std::ssize(bytes) - first)),
                     on_card + first);
      H2BEM_RETURN_IF_ERROR(stream->Wait());
    }
    return absl::OkStatus();
  };
  std::vector<absl::Status> outcomes(std::min<int64_t>(
      {DivideRoundingUp(std::ssize(bytes), kPieceBytes), StreamPool::kMostWorkers, ThreadCount()}));
  ParallelFor(std::ssize(outcomes), [&](int64_t i) { outcomes[i] = send(); });
  for (const absl::Status& outcome : outcomes) H2BEM_RETURN_IF_ERROR(outcome);
  return absl::OkStatus();
}

}  // namespace

std::byte* Tables::NewArray(Card& card, size_t bytes) {
  if (!status_.ok() || bytes == 0) return nullptr;
  status_ = card.Select();
  if (!status_.ok()) return nullptr;
  absl::StatusOr<Memory> memory = Allocate(card, Place::kCard, static_cast<int64_t>(bytes));
  status_ = memory.status();
  return status_.ok() ? arrays_.emplace_back(*std::move(memory)).get() : nullptr;
}

const std::byte* Tables::AddBytes(BufferedStream& stream, std::span<const std::byte> bytes) {
  std::byte* array = NewArray(stream.card(), bytes.size());
  if (array == nullptr) return nullptr;
  stream.Begin();
  stream.Send(bytes, array);
  status_ = stream.Wait();
  return status_.ok() ? array : nullptr;
}

const std::byte* Tables::AddBytes(StreamPool& streams, std::span<const std::byte> bytes) {
  std::byte* array = NewArray(streams.card(), bytes.size());
  if (array == nullptr) return nullptr;
  status_ = SendOnSeveralStreams(streams, bytes, array);
  return status_.ok() ? array : nullptr;
}

}  // namespace h2bem::cuda
