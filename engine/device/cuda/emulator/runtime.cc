#include "engine/device/cuda/emulator/runtime.h"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <utility>

#include "engine/device/cuda/emulator/pages.h"

namespace h2bem::cuda_emulator {
namespace {

Runtime* installed = nullptr;
int64_t installations = 0;

}  // namespace

Runtime::Runtime(MachineConfig machine)
    : config(std::move(machine)),
      visible_cards(VisibleCards(std::ssize(config.cards))),
      cards(config.cards.size()) {}

void Runtime::Violate(const std::string& what) {
  std::fprintf(stderr, "CUDA emulator: violation: %s\n", what.c_str());
  if (config.abort_on_violation) std::abort();
  violations.push_back(what);
}

// The card's memory needs no spoiling, since nothing can read it any more.
void Runtime::Lose(int card, cudaError_t error) {
  if (cards.at(card).sticky_error != cudaSuccess) return;
  cards[card].sticky_error = error;
  for (auto& [handle, stream] : streams) {
    if (stream.card == card) Drop(stream);
  }
}

void Drop(Stream& stream) {
  for (const Work& work : stream.queue) std::ranges::fill(work.host_destination, kPoison);
  stream.queue.clear();
}

std::mutex& RuntimeMutex() {
  static std::mutex mutex;
  return mutex;
}

void InstallRuntime(Runtime* runtime) {
  if (installed && runtime) {
    std::fputs("CUDA emulator: there is a Machine already\n", stderr);
    std::abort();
  }
  installed = runtime;
  ++installations;
}

Runtime& CurrentRuntime() {
  if (installed) return *installed;
  // Never destroyed, since static destructors may still free memory.
  static Runtime& from_environment = *new Runtime(ConfigFromEnvironment());
  return from_environment;
}

HostThread& CurrentHostThread() {
  thread_local HostThread thread;
  thread_local int64_t installations_seen = 0;
  if (std::exchange(installations_seen, installations) != installations) thread = {};
  return thread;
}

}  // namespace h2bem::cuda_emulator
