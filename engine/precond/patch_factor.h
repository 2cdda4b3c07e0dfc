// The dense step of single_layer_inverse.h.

#ifndef ENGINE_PRECOND_PATCH_FACTOR_H_
#define ENGINE_PRECOND_PATCH_FACTOR_H_

#include <cstdint>
#include <span>
#include <vector>

#include "engine/precond/patch_means.h"

namespace h2bem {

enum class FamilyRole : std::uint8_t {
  kLater,    // Only its total charge may vary.
  kEarlier,  // The charge of each of its cells may vary.
  kOwn,      // It varies like kEarlier, and such families come last.
};

struct PatchCell {
  int32_t family;  // Its number within the patch.
  double share;    // The cell's part of that family's area.
};

// Sets of charges on the cells of a patch, one after the other, and then padding.
struct PatchCharges {
  std::vector<float> values;
  int64_t sets = 0;
};

// Returns one set for each way to shift charge within the own families. They are orthonormal under
// the means, each sums to zero, and they are orthogonal to all that the other roles
// may vary.
PatchCharges OrthonormalDetails(AnyPatchMeans means, std::span<const PatchCell> cells,
                                std::span<const FamilyRole> families);

// Does the same without families, and so returns one set for each cell.
PatchCharges OrthonormalCharges(AnyPatchMeans means);

}  // namespace h2bem

#endif  // ENGINE_PRECOND_PATCH_FACTOR_H_
