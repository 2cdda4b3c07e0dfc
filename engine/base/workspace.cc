#include "engine/base/workspace.h"

#include <mutex>
#include <utility>

namespace h2bem {
namespace {

constexpr int64_t kMostKept = int64_t{256} << 20;

struct Shelf {
  std::mutex mutex;
  Arena arena;
};

Shelf& TheShelf() {
  static auto* const kShelf = new Shelf;
  return *kShelf;
}

}  // namespace

absl::StatusOr<Arena> BorrowWorkspace(int64_t bytes, std::string_view purpose) {
  {
    Shelf& shelf = TheShelf();
    const std::scoped_lock lock(shelf.mutex);
    if (shelf.arena.bytes() >= bytes) return std::exchange(shelf.arena, Arena());
  }
  return Arena::Create(bytes, purpose);
}

void ReturnWorkspace(Arena workspace) {
  Shelf& shelf = TheShelf();
  const std::scoped_lock lock(shelf.mutex);
  if (workspace.bytes() > shelf.arena.bytes() && workspace.bytes() <= kMostKept) {
    std::swap(shelf.arena, workspace);
  }
}

bool DropIdleWorkspace() {
  Shelf& shelf = TheShelf();
  const std::scoped_lock lock(shelf.mutex);
  return std::exchange(shelf.arena, Arena()).bytes() > 0;
}

}  // namespace h2bem
