// The program's operator new, which asks for huge pages under large arrays. A mesh's many vectors
// would otherwise take a fault for each 4 kB, mostly while the other threads wait.

#include <sys/mman.h>

#include <cstddef>
#include <cstdlib>
#include <new>

#include "engine/base/arena.h"

// A sanitizer has an allocator of its own.
#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)

void* operator new(std::size_t bytes) {
  constexpr std::size_t kPage = h2bem::Arena::kHugePage;
  void* memory = nullptr;
  if (bytes < kPage) {
    memory = std::malloc(bytes > 0 ? bytes : 1);
  } else if (posix_memalign(&memory, kPage, bytes) == 0) {
    // This is only a hint. It leaves out the last part, which would round the array's size up.
    madvise(memory, bytes / kPage * kPage, MADV_HUGEPAGE);
  }
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}

void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*bytes*/) noexcept { std::free(memory); }

#endif
