#include "engine/device/cuda/emulator/pages.h"

#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <vector>

#include "engine/device/cuda/emulator/sanitizers.h"

namespace h2bem::cuda_emulator {
namespace {

constexpr size_t kPoisonFileBytes = size_t{4} << 20;

void Require(bool succeeded, const char* call) {
  if (succeeded) return;
  std::perror(call);
  std::abort();
}

int MakePoisonFile() {
  const int file = memfd_create("cuda_emulator_poison", MFD_CLOEXEC);
  const std::vector<unsigned char> piece(size_t{64} << 10, kPoison);
  for (size_t done = 0; done < kPoisonFileBytes; done += piece.size()) {
    Require(write(file, piece.data(), piece.size()) == std::ssize(piece), "CUDA emulator: write");
  }
  return file;
}

}  // namespace

size_t PageBytes() { return sysconf(_SC_PAGESIZE); }

char* ReservePages(size_t bytes, char* at) {
  const int flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | (at ? MAP_FIXED : 0);
  void* pages = mmap(at, bytes, PROT_NONE, flags, -1, 0);
  Require(pages != MAP_FAILED, "CUDA emulator: mmap");
  return static_cast<char*>(pages);
}

void ProtectPages(char* pages, size_t bytes, int protection) {
  Require(mprotect(pages, bytes, protection) == 0, "CUDA emulator: mprotect");
}

void MapPoison(char* pages, size_t bytes, int protection) {
  static const int file = MakePoisonFile();
  for (size_t done = 0; done < bytes; done += kPoisonFileBytes) {
    Require(mmap(pages + done, std::min(kPoisonFileBytes, bytes - done), protection,
                 MAP_PRIVATE | MAP_FIXED | MAP_NORESERVE, file, 0) != MAP_FAILED,
            "CUDA emulator: mmap");
  }
}

bool IsHostAddress(uintptr_t word) {
  // A position-independent program lies between these. Most pairs of ints, and the sanitizers'
  // shadows, lie below.
  if (word < uintptr_t{1} << 46 || word >= uintptr_t{1} << 48) return false;
  // The kernel reports an unreadable source, and the raw call escapes the sanitizers' checks.
  static const int sink = memfd_create("cuda_emulator_probe", MFD_CLOEXEC);
  const bool readable = syscall(SYS_pwrite64, sink, word, 1, 0) == 1;
#ifdef __SANITIZE_ADDRESS__
  // ASan's heap starts at round addresses, which two ints can spell. Most of it is poisoned.
  if (readable && __asan_address_is_poisoned(reinterpret_cast<void*>(word))) return false;
#endif
  return readable;
}

}  // namespace h2bem::cuda_emulator
