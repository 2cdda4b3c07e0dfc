#include "engine/device/cuda/buffered_stream.h"

#include <algorithm>
#include <cstring>
#include <utility>

#include "engine/base/status_macros.h"

namespace h2bem::cuda {
namespace {

constexpr size_t kMostIdleStreams = 4;
constexpr size_t kPieceBytes = size_t{8} << 20;

}  // namespace

absl::StatusOr<std::unique_ptr<BufferedStream>> BufferedStream::Create(Card& card) {
  cudaStream_t stream = nullptr;
  H2BEM_RETURN_IF_ERROR(card.Check(cudaStreamCreateWithFlags(&stream, cudaStreamNonBlocking),
                                   "cudaStreamCreateWithFlags"));
  return std::unique_ptr<BufferedStream>(new BufferedStream(card, stream));
}

BufferedStream::BufferedStream(Card& card, cudaStream_t stream)
    : card_(card),
      stream_(stream),
      scratch_(card, Place::kCard),
      pinned_(card, Place::kPinned),
      timer_(card, stream) {}

BufferedStream::~BufferedStream() {
  Wait().IgnoreError();
  card_.SelectForRelease();
  card_.Check(cudaStreamDestroy(stream_), "cudaStreamDestroy").IgnoreError();
}

void BufferedStream::Begin() {
  status_ = Wait();
  status_.Update(card_.Select());
  scratch_.Clear();
  pinned_.Clear();
}

absl::Status BufferedStream::Wait() {
  if (std::exchange(is_busy_, false)) {
    status_.Update(card_.Check(cudaStreamSynchronize(stream_), "cudaStreamSynchronize"));
    timer_.Collect();
  }
  return status_;
}

void BufferedStream::Send(std::span<const std::byte> bytes, void* on_card) {
  for (size_t first = 0; first < bytes.size() && status_.ok(); first += kPieceBytes) {
    if (first > 0 && Wait().ok()) pinned_.Clear();
    CopyIn(bytes.subspan(first, std::min(kPieceBytes, bytes.size() - first)),
           static_cast<std::byte*>(on_card) + first);
  }
}

absl::Status BufferedStream::Fetch(const void* on_card, std::span<std::byte> bytes) {
  for (size_t first = 0; first < bytes.size() && status_.ok(); first += kPieceBytes) {
    const size_t size = std::min(kPieceBytes, bytes.size() - first);
    const std::byte* pinned = CopyOut(static_cast<const std::byte*>(on_card) + first, size);
    H2BEM_RETURN_IF_ERROR(Wait());
    std::memcpy(&bytes[first], pinned, size);
    pinned_.Clear();
  }
  return Wait();
}

std::byte* BufferedStream::Push(Stack& stack, size_t bytes) {
  if (!status_.ok() || bytes == 0) return nullptr;
  const absl::StatusOr<std::byte*> memory = stack.Push(static_cast<int64_t>(bytes));
  status_ = memory.status();
  return memory.value_or(nullptr);
}

void BufferedStream::Zero(void* on_card, size_t bytes) {
  if (on_card == nullptr) return;
  timer_.Start("zeroing");
  Queued(cudaMemsetAsync(on_card, 0, bytes, stream_), "cudaMemsetAsync");
}

void BufferedStream::CopyIn(std::span<const std::byte> bytes, void* on_card) {
  std::byte* pinned = Push(pinned_, bytes.size());
  if (pinned == nullptr) return;
  std::memcpy(pinned, bytes.data(), bytes.size());
  timer_.Start("copies to the card");
  Queued(cudaMemcpyAsync(on_card, pinned, bytes.size(), cudaMemcpyHostToDevice, stream_),
         "cudaMemcpyAsync");
}

const std::byte* BufferedStream::CopyOut(const void* on_card, size_t bytes) {
  std::byte* pinned = Push(pinned_, bytes);
  if (pinned == nullptr) return nullptr;
  timer_.Start("copies to the host");
  Queued(cudaMemcpyAsync(pinned, on_card, bytes, cudaMemcpyDeviceToHost, stream_),
         "cudaMemcpyAsync");
  return pinned;
}

void BufferedStream::Queued(cudaError_t error, std::string_view call) {
  is_busy_ = true;
  status_ = card_.Check(error, call);
  timer_.Stop();
}

StreamPool::StreamPool(Card& card) : card_(card) { idle_.reserve(kMostIdleStreams + 1); }

absl::StatusOr<StreamPool::Lease> StreamPool::Borrow() {
  H2BEM_RETURN_IF_ERROR(card_.Select());
  std::unique_ptr<BufferedStream> stream;
  if (const std::scoped_lock lock(mutex_); !idle_.empty()) {
    stream = std::move(idle_.back());
    idle_.pop_back();
  }
  if (stream == nullptr) {
    H2BEM_ASSIGN_OR_RETURN(stream, BufferedStream::Create(card_));
  }
  return Lease(stream.release(), {this});
}

void StreamPool::DropIdleStreams() {
  const std::scoped_lock lock(mutex_);
  idle_.clear();
}

void StreamPool::Return::operator()(BufferedStream* stream) const {
  std::unique_ptr<BufferedStream> owned(stream);
  if (!stream->Wait().ok()) return;
  const int64_t most_bytes = pool->card_.reserve_bytes();
  const std::scoped_lock lock(pool->mutex_);
  std::vector<std::unique_ptr<BufferedStream>>& idle = pool->idle_;
  const auto place =
      std::ranges::upper_bound(idle, stream->scratch_bytes(), {}, &BufferedStream::scratch_bytes);
  idle.insert(place, std::move(owned));
  int64_t bytes = 0;
  for (const std::unique_ptr<BufferedStream>& each : idle) bytes += each->scratch_bytes();
  while (idle.size() > kMostIdleStreams || (idle.size() > 1 && bytes > most_bytes)) {
    bytes -= idle.front()->scratch_bytes();
    idle.erase(idle.begin());
  }
}

}  // namespace h2bem::cuda
