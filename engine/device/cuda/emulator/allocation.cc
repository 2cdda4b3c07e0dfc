#include "engine/device/cuda/emulator/allocation.h"

#include <sys/mman.h>

#include <utility>

#include "engine/device/cuda/emulator/pages.h"
#include "engine/device/cuda/emulator/sanitizers.h"

namespace h2bem::cuda_emulator {
namespace {

constexpr size_t kAlignment = 256;
constexpr size_t kFreedKept = 1024;

size_t RoundUp(size_t bytes, size_t unit) { return (bytes + unit - 1) / unit * unit; }
int Protection(bool accessible) { return accessible ? PROT_READ | PROT_WRITE : PROT_NONE; }

__attribute__((no_sanitize("address"))) bool IsPoison(const char* begin, const char* end) {
  unsigned char common_bits = kPoison;
  for (; begin < end; ++begin) common_bits &= *begin;
  return common_bits == kPoison;
}

}  // namespace

Allocation::Allocation(int card, size_t bytes)
    : card_(card),
      bytes_(bytes),
      inner_bytes_(RoundUp(kAlignment + bytes, PageBytes())),
      inner_(ReservePages(inner_bytes_ + 2 * PageBytes()) + PageBytes()),
      data_(inner_ + inner_bytes_ - RoundUp(bytes, kAlignment)),
      accessible_(card == kPinned) {
  MapPoison(inner_, inner_bytes_, Protection(accessible_));
  ASAN_POISON_MEMORY_REGION(inner_, data_ - inner_);
  ASAN_POISON_MEMORY_REGION(data_ + bytes_, RoundUp(bytes_, kAlignment) - bytes_);
}

Allocation::~Allocation() {
  ASAN_UNPOISON_MEMORY_REGION(inner_, data_ - inner_);
  ASAN_UNPOISON_MEMORY_REGION(inner_ + inner_bytes_ - kAlignment, kAlignment);
  munmap(inner_ - PageBytes(), inner_bytes_ + 2 * PageBytes());
}

bool Allocation::Holds(uintptr_t address, size_t bytes) const {
  const uintptr_t offset = address - reinterpret_cast<uintptr_t>(data_);
  return offset <= bytes_ && bytes <= bytes_ - offset;
}

bool Allocation::Surrounds(uintptr_t address) const {
  return address >= reinterpret_cast<uintptr_t>(inner_) - PageBytes() && address < outer_end();
}

uintptr_t Allocation::outer_end() const {
  return reinterpret_cast<uintptr_t>(inner_) + inner_bytes_ + PageBytes();
}

void Allocation::SetAccessible(bool accessible) {
  if (std::exchange(accessible_, accessible) == accessible) return;
  ProtectPages(inner_, inner_bytes_, Protection(accessible));
}

bool Allocation::Overrun() const {
  return !IsPoison(data_ - kAlignment, data_) || !IsPoison(data_ + bytes_, inner_ + inner_bytes_);
}

void Allocation::Free() {
  ReservePages(inner_bytes_, inner_);
  accessible_ = false;
  freed_ = true;
}

Allocation& Allocations::Add(int card, size_t bytes) {
  auto allocation = std::make_unique<Allocation>(card, bytes);
  const uintptr_t end = allocation->outer_end();
  return *(live_[end] = std::move(allocation));
}

void Allocations::Free(Allocation& allocation) {
  allocation.Free();
  freed_.insert(live_.extract(allocation.outer_end()));
  order_of_freeing_.push_back(allocation.outer_end());
  if (order_of_freeing_.size() > kFreedKept) {
    freed_.erase(order_of_freeing_.front());
    order_of_freeing_.pop_front();
  }
}

Allocation* Allocations::Find(uintptr_t address) {
  for (const auto* allocations : {&live_, &freed_}) {
    const auto next = allocations->upper_bound(address);
    if (next != allocations->end() && next->second->Surrounds(address)) return next->second.get();
  }
  return nullptr;
}

}  // namespace h2bem::cuda_emulator
