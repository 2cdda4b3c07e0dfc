#include "engine/device/cuda/stream_timer.h"

#include <utility>

namespace h2bem::cuda {

void StreamTimer::Start(std::string_view name) {
  is_open_ = card_.is_timing();
  if (is_open_) intervals_.push_back({std::string(name), Record()});
}

void StreamTimer::Stop() {
  if (std::exchange(is_open_, false)) intervals_.back().stop = Record();
}

void StreamTimer::Collect() {
  for (auto& [name, start, stop] : std::exchange(intervals_, {})) {
    float milliseconds = 0;
    if (start != nullptr && stop != nullptr &&
        card_.Check(cudaEventElapsedTime(&milliseconds, start, stop), "cudaEventElapsedTime").ok())
      card_.AddTime(name, 1e-3 * milliseconds);
    for (cudaEvent_t event : {start, stop}) {
      if (event != nullptr) card_.Check(cudaEventDestroy(event), "cudaEventDestroy").IgnoreError();
    }
  }
}

cudaEvent_t StreamTimer::Record() {
  cudaEvent_t event = nullptr;
  if (!card_.Check(cudaEventCreate(&event), "cudaEventCreate").ok()) return nullptr;
  if (card_.Check(cudaEventRecord(event, stream_), "cudaEventRecord").ok()) return event;
  card_.Check(cudaEventDestroy(event), "cudaEventDestroy").IgnoreError();
  return nullptr;
}

}  // namespace h2bem::cuda
