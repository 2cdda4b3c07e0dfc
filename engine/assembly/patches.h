// Turns unknowns into the triangles that a device integrates over.

#ifndef ENGINE_ASSEMBLY_PATCHES_H_
#define ENGINE_ASSEMBLY_PATCHES_H_

#include <cstdint>
#include <span>
#include <vector>

#include "engine/device/package.h"
#include "engine/space/function_space.h"

namespace h2bem {

// Some unknowns of a space, each with a support.
struct Unknowns {
  const FunctionSpace& space;
  std::span<const int32_t> numbers;
};

// `unit` is that of the ScaledSurface.
PatchSide MakePatchSide(const Unknowns& unknowns, double unit);

// Covers rows × columns with patches, each of whose pairs fit in a few megabytes. `target` is the
// place of the first entry.
void AppendPatches(const Unknowns& rows, const Unknowns& columns, double unit, const Target& target,
                   int64_t row_stride, std::vector<Patch>& patches);

}  // namespace h2bem

#endif  // ENGINE_ASSEMBLY_PATCHES_H_
