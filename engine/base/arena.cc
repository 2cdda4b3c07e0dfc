#include "engine/base/arena.h"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>

#include "absl/strings/str_format.h"
#include "engine/base/memory.h"
#include "engine/base/padding.h"
#include "engine/base/status_macros.h"

namespace h2bem {

void Arena::Unmap::operator()(void* mapping) const { munmap(mapping, length); }

absl::StatusOr<Arena> Arena::Create(int64_t bytes, std::string_view purpose) {
  H2BEM_RETURN_IF_ERROR(CheckMemory(bytes, purpose));
  return Reserve(bytes, purpose);
}

absl::StatusOr<Arena> Arena::Reserve(int64_t bytes, std::string_view purpose) {
  // The surplus is never touched: it only leaves room to align the start.
  size_t length = bytes + kHugePage;
  void* mapping = mmap(nullptr, length, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (mapping == MAP_FAILED) {
    return absl::ResourceExhaustedError(absl::StrFormat(
        "%s needs %s of memory, which the system refused", std::string(purpose), SizeText(bytes)));
  }
  Arena arena;
  arena.mapping_ = {mapping, Unmap{length}};
  arena.start_ = std::align(kHugePage, bytes, mapping, length);
  arena.bytes_ = bytes;
  madvise(arena.start_, bytes, MADV_HUGEPAGE);  // This is only a hint.
  return arena;
}

void Arena::Prepare(int64_t begin, int64_t end) const {
  end = std::min(end, bytes_);
  for (int64_t at = DivideRoundingUp(begin, kHugePage) * kHugePage; at < end; at += kHugePage) {
    madvise(data() + at, 1, MADV_POPULATE_WRITE);  // This is only a hint.
  }
}

void Arena::Shrink(int64_t bytes) {
  const int64_t page = sysconf(_SC_PAGESIZE);
  std::byte* end = data() + DivideRoundingUp(bytes, page) * page;
  size_t& length = mapping_.get_deleter().length;
  const auto kept = static_cast<size_t>(end - static_cast<std::byte*>(mapping_.get()));
  if (kept < length && munmap(end, length - kept) == 0) length = kept;
  bytes_ = bytes;
}

}  // namespace h2bem
