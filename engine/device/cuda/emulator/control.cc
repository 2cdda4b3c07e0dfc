#include "engine/device/cuda/emulator/control.h"

#include <mutex>

#include "engine/device/cuda/emulator/runtime.h"

namespace h2bem::cuda_emulator {

Machine::Machine(const MachineConfig& config) : runtime_(std::make_unique<Runtime>(config)) {
  const std::scoped_lock lock(RuntimeMutex());
  InstallRuntime(runtime_.get());
}

Machine::~Machine() {
  const std::scoped_lock lock(RuntimeMutex());
  InstallRuntime(nullptr);
}

void Machine::FailCall(int64_t n, cudaError_t error) {
  const std::scoped_lock lock(RuntimeMutex());
  runtime_->call_to_fail = runtime_->calls + n;
  runtime_->error_to_inject = error;
  runtime_->failed_call.reset();
}

std::optional<std::string> Machine::failed_call() const {
  const std::scoped_lock lock(RuntimeMutex());
  return runtime_->failed_call;
}

void Machine::LoseDevice(int card) {
  const std::scoped_lock lock(RuntimeMutex());
  runtime_->Lose(card, cudaErrorLaunchFailure);
}

void Machine::SkipSynchronize(int64_t n) {
  const std::scoped_lock lock(RuntimeMutex());
  runtime_->synchronization_to_skip = runtime_->synchronizations + n;
}

std::vector<std::string> Machine::violations() const {
  const std::scoped_lock lock(RuntimeMutex());
  return runtime_->violations;
}

LiveResources Machine::live() const {
  const std::scoped_lock lock(RuntimeMutex());
  LiveResources live;
  for (int card = 0; card < std::ssize(runtime_->cards); ++card) {
    runtime_->allocations.ForEachLive(card, [&](const Allocation&) { ++live.allocations; });
  }
  runtime_->allocations.ForEachLive(kPinned, [&](const Allocation&) { ++live.pinned; });
  live.streams = std::ssize(runtime_->streams);
  live.events = std::ssize(runtime_->events);
  return live;
}

Counters Machine::counters(int card) const {
  const std::scoped_lock lock(RuntimeMutex());
  return runtime_->cards.at(card).counters;
}

}  // namespace h2bem::cuda_emulator
