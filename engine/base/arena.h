#ifndef ENGINE_BASE_ARENA_H_
#define ENGINE_BASE_ARENA_H_

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string_view>

#include "absl/status/statusor.h"

namespace h2bem {

// One stretch of zeroed memory. A large one asks for huge pages, which fill many times faster
// than 4 kB pages, and goes back to the system when it is destroyed.
class Arena {
 public:
  static constexpr int64_t kHugePage = int64_t{2} << 20;

  Arena() = default;

  // Fails like CheckMemory.
  static absl::StatusOr<Arena> Create(int64_t bytes, std::string_view purpose);

  // Reserves addresses without checking for memory, for a size that is only an upper bound. The
  // caller must check for the memory that it touches.
  static absl::StatusOr<Arena> Reserve(int64_t bytes, std::string_view purpose);

  // Asks for the memory of the huge pages that begin in [begin, end) now. Threads that first touch
  // one page together would each clear it.
  void Prepare(int64_t begin, int64_t end) const;

  // Gives back all but the first `bytes`.
  void Shrink(int64_t bytes);

  template <class Value = std::byte>
  Value* data() const {
    return static_cast<Value*>(start_);
  }
  int64_t bytes() const { return bytes_; }

 private:
  struct Unmap {
    size_t length;
    void operator()(void* mapping) const;
  };

  std::unique_ptr<void, Unmap> mapping_{nullptr, Unmap{0}};
  void* start_ = nullptr;
  int64_t bytes_ = 0;
};

}  // namespace h2bem

#endif  // ENGINE_BASE_ARENA_H_
