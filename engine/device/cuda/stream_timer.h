#ifndef ENGINE_DEVICE_CUDA_STREAM_TIMER_H_
#define ENGINE_DEVICE_CUDA_STREAM_TIMER_H_

#include <cuda_runtime.h>

#include <string>
#include <string_view>
#include <vector>

#include "engine/device/cuda/card.h"

namespace h2bem::cuda {

// Times the work on one stream by a pair of events around each item, while the card is timing. It
// makes no CUDA call otherwise. A failure loses only a time: the card reports it.
class StreamTimer {
 public:
  StreamTimer(Card& card, cudaStream_t stream) : card_(card), stream_(stream) {}

  // Call these before and after one item is queued.
  void Start(std::string_view name);
  void Stop();

  // Gives the card the times. The stream must have been waited for.
  void Collect();

 private:
  struct Interval {
    std::string name;
    cudaEvent_t start = nullptr;
    cudaEvent_t stop = nullptr;
  };

  cudaEvent_t Record();

  Card& card_;
  cudaStream_t stream_;
  std::vector<Interval> intervals_;
  bool is_open_ = false;
};

}  // namespace h2bem::cuda

#endif  // ENGINE_DEVICE_CUDA_STREAM_TIMER_H_
