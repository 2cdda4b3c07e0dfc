#include "engine/device/cuda/buffered_stream.h"

#include <algorithm>
#include <utility>

#include "engine/base/status_macros.h"
#include "engine/base/stopwatch.h"
#include "engine/base/threads.h"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

namespace h2bem::cuda {
namespace {

constexpr size_t kMostIdleStreams = StreamPool::kMostWorkers;
constexpr size_t kPieceBytes = size_t{8} << 20;

// A card reads what lies in a core's cache several times more slowly than what lies in memory.
// `pinned` is aligned, as all that a Stack gives.
void CopyPastCaches(std::span<const std::byte> from, std::byte* pinned) {
  size_t done = 0;
#ifdef __SSE2__
  for (; done + sizeof(__m128i) <= from.size(); done += sizeof(__m128i)) {
    _mm_stream_si128(reinterpret_cast<__m128i*>(pinned + done),
                     _mm_loadu_si128(reinterpret_cast<const __m128i*>(&from[done])));
  }
  _mm_sfence();
#endif
  std::ranges::copy(from.subspan(done), pinned + done);
}

void CopyPlainly(std::span<const std::byte> from, std::byte* to) { std::ranges::copy(from, to); }

void Copy(decltype(&CopyPlainly) copy, std::span<const std::byte> from, std::byte* to,
          Haste haste) {
  constexpr int64_t kGrain = int64_t{256} << 10;
  ParallelForRanges(
      std::ssize(from), haste == Haste::kFull ? kGrain : std::ssize(from),
      [&](int64_t begin, int64_t end) { copy(from.subspan(begin, end - begin), to + begin); });
}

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
      scratch_(card, Place::kCard, card.reserve_bytes() / StreamPool::kMostWorkers),
      pinned_(card, Place::kPinned, 2 * kPieceBytes),
      landing_(card, Place::kPinned, kPieceBytes),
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

bool BufferedStream::EndsSoon() {
  constexpr double kMostSeconds = 0.02;
  Stopwatch stopwatch;
  cudaError_t error = cudaErrorNotReady;
  double seconds = 0;
  while (error == cudaErrorNotReady && seconds < kMostSeconds) {
    error = cudaStreamQuery(stream_);
    seconds += stopwatch.Lap();
  }
  if (error != cudaErrorNotReady) status_.Update(card_.Check(error, "cudaStreamQuery"));
  return error == cudaSuccess;
}

absl::Status BufferedStream::Wait(Haste haste) {
  if (std::exchange(is_busy_, false)) {
    if (haste == Haste::kNone || !EndsSoon())
      status_.Update(card_.Check(cudaStreamSynchronize(stream_), "cudaStreamSynchronize"));
    timer_.Collect();
  }
  return status_;
}

void BufferedStream::Send(std::span<const std::byte> bytes, void* on_card, Haste haste) {
  for (size_t first = 0; first < bytes.size() && status_.ok(); first += kPieceBytes) {
    if (first > 0 && Wait(haste).ok()) pinned_.Clear();
    CopyIn(bytes.subspan(first, std::min(kPieceBytes, bytes.size() - first)),
           static_cast<std::byte*>(on_card) + first, haste);
  }
}

absl::StatusOr<std::byte*> BufferedStream::Landing(int64_t bytes) {
  landing_start_ = nullptr;
  H2BEM_RETURN_IF_ERROR(card_.Select());
  landing_.Clear();
  H2BEM_ASSIGN_OR_RETURN(std::byte * landing, landing_.Push(bytes));
  landing_start_ = landing;
  return landing;
}

absl::Status BufferedStream::Fetch(const void* on_card, std::span<std::byte> bytes, Haste haste) {
  if (bytes.data() == landing_start_) {
    QueueCopy(on_card, bytes.data(), bytes.size(), cudaMemcpyDeviceToHost);
    return Wait(haste);
  }
  for (size_t first = 0; first < bytes.size() && status_.ok(); first += kPieceBytes) {
    const size_t size = std::min(kPieceBytes, bytes.size() - first);
    const std::byte* pinned = CopyOut(static_cast<const std::byte*>(on_card) + first, size);
    H2BEM_RETURN_IF_ERROR(Wait(haste));
    Copy(CopyPlainly, {pinned, size}, &bytes[first], haste);
    pinned_.Clear();
  }
  return Wait(haste);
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

void BufferedStream::CopyIn(std::span<const std::byte> bytes, void* on_card, Haste haste) {
  std::byte* pinned = Push(pinned_, bytes.size());
  if (pinned == nullptr) return;
  Copy(CopyPastCaches, bytes, pinned, haste);
  QueueCopy(pinned, on_card, bytes.size(), cudaMemcpyHostToDevice);
}

const std::byte* BufferedStream::CopyOut(const void* on_card, size_t bytes) {
  std::byte* pinned = Push(pinned_, bytes);
  QueueCopy(on_card, pinned, bytes, cudaMemcpyDeviceToHost);
  return pinned;
}

void BufferedStream::QueueCopy(const void* from, void* to, size_t bytes, cudaMemcpyKind kind) {
  if (!status_.ok() || bytes == 0) return;
  timer_.Start(kind == cudaMemcpyHostToDevice ? "copies to the card" : "copies to the host");
  Queued(cudaMemcpyAsync(to, from, bytes, kind, stream_), "cudaMemcpyAsync");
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
