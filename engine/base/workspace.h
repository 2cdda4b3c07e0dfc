#ifndef ENGINE_BASE_WORKSPACE_H_
#define ENGINE_BASE_WORKSPACE_H_

#include <cstdint>
#include <string_view>

#include "absl/status/statusor.h"
#include "engine/base/arena.h"

namespace h2bem {

// Temporary memory for a short computation that is often repeated, where fresh pages would cost as
// much as the work. The process keeps one arena of modest size between uses. Thread-safe.

// Returns at least `bytes`, with undefined content. Fails like Arena::Create.
absl::StatusOr<Arena> BorrowWorkspace(int64_t bytes, std::string_view purpose);

void ReturnWorkspace(Arena workspace);

// Frees the arena that is kept, and says whether there was one.
bool DropIdleWorkspace();

}  // namespace h2bem

#endif  // ENGINE_BASE_WORKSPACE_H_
