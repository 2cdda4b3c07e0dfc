#include "engine/device/cuda/emulator/call.h"

#include <unistd.h>

namespace h2bem::cuda_emulator {

Call::Call(const char* name) : lock_(RuntimeMutex()), runtime_(CurrentRuntime()), name_(name) {
  if (++runtime_.calls == runtime_.call_to_fail) {
    injected_ = runtime_.error_to_inject;
    runtime_.failed_call = name;
  }
  const std::string& lose_file = runtime_.config.lose_file;
  if (!lose_file.empty() && !runtime_.cards.empty() && access(lose_file.c_str(), F_OK) == 0) {
    runtime_.Lose(0, cudaErrorLaunchFailure);
  }
}

int Call::CardOf(int device) const {
  const std::vector<int>& visible = runtime_.visible_cards;
  return device >= 0 && device < std::ssize(visible) ? visible[device] : kNoCard;
}

bool Call::Fails(int card) {
  if (card != kNoCard && IsSticky(injected_)) runtime_.Lose(card, injected_);
  if (card != kNoCard && runtime_.cards[card].sticky_error != cudaSuccess) {
    Fail(runtime_.cards[card].sticky_error);
  } else if (injected_ != cudaSuccess) {
    Fail(injected_);
  } else if (runtime_.config.driver_version < CUDART_VERSION) {
    Fail(cudaErrorInsufficientDriver);
  } else if (runtime_.visible_cards.empty()) {
    Fail(cudaErrorNoDevice);
  }
  return error_ != cudaSuccess;
}

Stream* Call::StreamForWork(cudaStream_t handle) {
  const auto found = runtime_.streams.find(handle);
  if (found == runtime_.streams.end()) {
    Violate(cudaErrorInvalidResourceHandle, "the stream is the default one, or destroyed");
  } else if (found->second.card != current_card()) {
    Violate(cudaErrorInvalidResourceHandle, "the stream is not the current device's");
  } else if (!Fails(current_card())) {
    return &found->second;
  }
  return nullptr;
}

cudaError_t Call::Fail(cudaError_t error) { return error_ = error; }

cudaError_t Call::Violate(cudaError_t error, const std::string& what) {
  runtime_.Violate(name_ + (": " + what));
  return Fail(error);
}

}  // namespace h2bem::cuda_emulator
