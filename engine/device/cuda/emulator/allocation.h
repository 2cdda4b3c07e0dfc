// Device or pinned memory, laid out so that misuse shows:
//
//   | guard page | margin | the bytes, aligned to 256 | margin below 256 bytes | guard page |
//
// All of it starts as poison. Device memory is inaccessible except while its own card works.

#ifndef ENGINE_DEVICE_CUDA_EMULATOR_ALLOCATION_H_
#define ENGINE_DEVICE_CUDA_EMULATOR_ALLOCATION_H_

#include <cstddef>
#include <cstdint>
#include <deque>
#include <map>
#include <memory>

namespace h2bem::cuda_emulator {

// This stands in place of a card's index for pinned memory.
inline constexpr int kPinned = -1;

class Allocation {
 public:
  Allocation(int card, size_t bytes);
  ~Allocation();

  Allocation(const Allocation&) = delete;
  Allocation& operator=(const Allocation&) = delete;

  int card() const { return card_; }
  char* data() const { return data_; }
  size_t bytes() const { return bytes_; }
  bool freed() const { return freed_; }
  bool accessible() const { return accessible_; }

  // An empty range may lie at the very end.
  bool Holds(uintptr_t address, size_t bytes) const;
  // Whether the address is anywhere between the outer ends of the guard pages.
  bool Surrounds(uintptr_t address) const;
  uintptr_t outer_end() const;

  void SetAccessible(bool accessible);
  // Whether something wrote just outside the bytes. They must be accessible.
  bool Overrun() const;
  // Returns the memory but keeps the addresses, so that a stale pointer is recognised.
  void Free();

 private:
  int card_;
  size_t bytes_;
  size_t inner_bytes_;  // The size between the guard pages.
  char* inner_;
  char* data_;
  bool accessible_;
  bool freed_ = false;
};

// All live allocations, and the most recently freed ones.
class Allocations {
 public:
  Allocation& Add(int card, size_t bytes);
  void Free(Allocation& allocation);
  // The allocation that surrounds the address, or null.
  Allocation* Find(uintptr_t address);

  template <typename Function>
  void ForEachLive(int card, Function function) {
    for (auto& [end, allocation] : live_) {
      if (allocation->card() == card) function(*allocation);
    }
  }

 private:
  // The key of both is an allocation's outer end.
  std::map<uintptr_t, std::unique_ptr<Allocation>> live_;
  std::map<uintptr_t, std::unique_ptr<Allocation>> freed_;
  std::deque<uintptr_t> order_of_freeing_;
};

}  // namespace h2bem::cuda_emulator

#endif  // ENGINE_DEVICE_CUDA_EMULATOR_ALLOCATION_H_
