// The calls that queue copies and fills.

#include <cuda_runtime.h>

#include <cstring>
#include <span>
#include <string>

#include "engine/device/cuda/emulator/call.h"

namespace h2bem::cuda_emulator {
namespace {

// The allocation of `card` that holds the range. Otherwise null, and the call has failed.
Allocation* Holder(Call& call, const std::string& role, const void* start, size_t bytes, int card) {
  const auto address = reinterpret_cast<uintptr_t>(start);
  Allocation* allocation = call.runtime().allocations.Find(address);
  const char* flaw = nullptr;
  if (!allocation || allocation->card() != card) {
    flaw = card == kPinned ? " is not pinned memory" : " is not memory of the stream's device";
  } else if (allocation->freed()) {
    flaw = " has been freed";
  } else if (!allocation->Holds(address, bytes)) {
    flaw = " runs outside its allocation";
  } else {
    return allocation;
  }
  call.Violate(cudaErrorInvalidValue, role + flaw);
  return nullptr;
}

// A copy has no type. But a float and a double's upper half both have their exponent at the top and
// a mantissa at bit 16, and an integer of modest size has no plausible exponent.
void PerturbReals(std::span<char> bytes) {
  for (size_t i = 0; i + sizeof(uint32_t) <= bytes.size(); i += sizeof(uint32_t)) {
    uint32_t word = 0;
    std::memcpy(&word, &bytes[i], sizeof(word));
    const uint32_t exponent = (word >> 23) & 0xff;
    if (exponent >= 0x20 && exponent != 0xff) word ^= uint32_t{1} << 16;
    std::memcpy(&bytes[i], &word, sizeof(word));
  }
}

cudaError_t QueueCopy(Call& call, Stream& stream, std::span<char> to, const void* from,
                      bool to_host) {
  const int card = stream.card;
  Allocation* source = Holder(call, "the source", from, to.size(), to_host ? card : kPinned);
  if (!source) return call.error();
  Allocation* destination =
      Holder(call, "the destination", to.data(), to.size(), to_host ? kPinned : card);
  if (!destination) return call.error();
  const auto run = [=, &runtime = call.runtime()] {
    std::memcpy(to.data(), from, to.size());
    if (to_host && runtime.config.cards[card].computes_wrongly) PerturbReals(to);
    Counters& counters = runtime.cards[card].counters;
    (to_host ? counters.bytes_to_host : counters.bytes_to_device) += std::ssize(to);
    return cudaSuccess;
  };
  stream.queue.push_back({run, {source, destination}, to_host ? to : std::span<char>()});
  return cudaSuccess;
}

}  // namespace
}  // namespace h2bem::cuda_emulator

using h2bem::cuda_emulator::Allocation;
using h2bem::cuda_emulator::Call;
using h2bem::cuda_emulator::Holder;
using h2bem::cuda_emulator::QueueCopy;
using h2bem::cuda_emulator::Stream;

cudaError_t cudaMemcpyAsync(void* to, const void* from, size_t bytes, cudaMemcpyKind kind,
                            cudaStream_t stream) {
  Call call("cudaMemcpyAsync");
  Stream* state = call.StreamForWork(stream);
  if (!state || bytes == 0) return call.error();
  return QueueCopy(call, *state, {static_cast<char*>(to), bytes}, from,
                   kind == cudaMemcpyDeviceToHost);
}

cudaError_t cudaMemsetAsync(void* to, int value, size_t bytes, cudaStream_t stream) {
  Call call("cudaMemsetAsync");
  Stream* state = call.StreamForWork(stream);
  if (!state || bytes == 0) return call.error();
  Allocation* destination = Holder(call, "the destination", to, bytes, state->card);
  if (!destination) return call.error();
  const auto run = [=] {
    std::memset(to, value, bytes);
    return cudaSuccess;
  };
  state->queue.push_back({run, {destination}, {}});
  return cudaSuccess;
}
