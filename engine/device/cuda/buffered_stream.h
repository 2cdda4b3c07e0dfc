#ifndef ENGINE_DEVICE_CUDA_BUFFERED_STREAM_H_
#define ENGINE_DEVICE_CUDA_BUFFERED_STREAM_H_

#include <cuda_runtime.h>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <mutex>
#include <span>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/device/cuda/card.h"
#include "engine/device/cuda/memory.h"
#include "engine/device/cuda/stream_timer.h"

namespace h2bem::cuda {

// A product is so short that it matters how long one core takes to copy its vectors, and a sleeping
// thread to wake. In haste, all cores copy and the waiting thread stays awake.
enum class Haste : std::uint8_t { kNone, kFull };

// A CUDA stream with its own scratch memory and pinned buffers, for one thread at a time. So one
// stream's copies overlap another's kernels.
//
// Work is queued between Begin and Wait. After an error the calls do nothing and return null, and
// Wait reports it. What they return lasts until the next Begin.
class BufferedStream {
 public:
  static absl::StatusOr<std::unique_ptr<BufferedStream>> Create(Card& card);
  ~BufferedStream();

  BufferedStream(const BufferedStream&) = delete;
  BufferedStream& operator=(const BufferedStream&) = delete;

  Card& card() const { return card_; }
  int64_t scratch_bytes() const { return scratch_.capacity(); }

  void Begin();

  template <class T = std::byte>
  T* Scratch(int64_t count) {
    return reinterpret_cast<T*>(Push(scratch_, count * sizeof(T)));
  }

  template <class T>
  T* Zeros(int64_t count) {
    T* memory = Scratch<T>(count);
    Zero(memory, count * sizeof(T));
    return memory;
  }

  // Copies `values` to new scratch memory. They may be changed as soon as it returns.
  template <class Values>
  auto* Upload(const Values& values) {
    auto* memory = Scratch<typename Values::value_type>(std::ssize(values));
    CopyIn(std::as_bytes(std::span(values)), memory);
    return memory;
  }

  // The values are there once Wait has succeeded.
  template <class T>
  const T* Download(const T* on_card, int64_t count) {
    return reinterpret_cast<const T*>(CopyOut(on_card, count * sizeof(T)));
  }

  // Calls launch(arguments..., stream).
  template <class Launcher, class... Arguments>
  void Launch(std::string_view kernel, Launcher launch, const Arguments&... arguments) {
    if (!status_.ok()) return;
    timer_.Start(kernel);
    Queued(launch(arguments..., stream_), kernel);
  }

  // Waits until nothing is queued. More work may follow.
  absl::Status Wait(Haste haste = Haste::kNone);

  // Copies to memory of the card, as Upload does.
  void CopyIn(std::span<const std::byte> bytes, void* on_card, Haste haste = Haste::kNone);

  // Pinned memory that outlasts Begin, until the next call. Nothing may be queued.
  absl::StatusOr<std::byte*> Landing(int64_t bytes);

  // These copy any amount through a bounded pinned buffer, since that is the host's memory. Both
  // may wait, and so end the life of what Download has returned. Fetch includes Wait, and needs no
  // buffer if `bytes` begin where the landing does.
  void Send(std::span<const std::byte> bytes, void* on_card, Haste haste = Haste::kNone);
  absl::Status Fetch(const void* on_card, std::span<std::byte> bytes, Haste haste = Haste::kNone);

 private:
  BufferedStream(Card& card, cudaStream_t stream);

  std::byte* Push(Stack& stack, size_t bytes);
  void Zero(void* on_card, size_t bytes);
  void QueueCopy(const void* from, void* to, size_t bytes, cudaMemcpyKind kind);
  const std::byte* CopyOut(const void* on_card, size_t bytes);
  void Queued(cudaError_t error, std::string_view call);
  bool EndsSoon();

  Card& card_;
  cudaStream_t stream_;
  Stack scratch_;
  Stack pinned_;
  Stack landing_;
  const std::byte* landing_start_ = nullptr;
  StreamTimer timer_;
  absl::Status status_;
  bool is_busy_ = false;
};

// Keeps some idle streams, since allocating and pinning take longer than a product. The largest
// always stays, and others as long as all fit in the card's reserve. Thread-safe.
class StreamPool {
 public:
  struct Return {
    StreamPool* pool = nullptr;
    void operator()(BufferedStream* stream) const;
  };
  // A lease waits for its stream's queued work when it ends.
  using Lease = std::unique_ptr<BufferedStream, Return>;

  // The streams that keep an H100 busy. Each has a thread, which prepares and stores its work while
  // the others' copies and kernels run.
  static constexpr int kMostWorkers = 12;

  explicit StreamPool(Card& card);

  Card& card() const { return card_; }

  // Selects the card, and gives the largest idle stream or a new one.
  absl::StatusOr<Lease> Borrow();

  void DropIdleStreams();

 private:
  Card& card_;
  std::mutex mutex_;
  std::vector<std::unique_ptr<BufferedStream>> idle_;  // The largest comes last.
};

}  // namespace h2bem::cuda

#endif  // ENGINE_DEVICE_CUDA_BUFFERED_STREAM_H_
