// The dense step of single_layer_inverse.h.

#ifndef ENGINE_PRECOND_PATCH_FACTOR_H_
#define ENGINE_PRECOND_PATCH_FACTOR_H_

#include <cstdint>
#include <span>
#include <vector>

namespace h2bem {

// Consecutive cells of a patch.
struct PatchFamily {
  enum Role : std::uint8_t {
    kLater,    // Only its total charge may vary.
    kEarlier,  // The charge of each of its cells may vary.
    kOwn,      // It varies like kEarlier, and such families come last.
  };

  Role role;
  std::span<const double> shares;  // Each cell's part of its area.
};

// `means` is the symmetric matrix of a patch's cells. Returns charges on those cells, one set after
// the other: one set for each way to shift charge within the own families. They are orthonormal
// under `means`, each sums to zero, and they are orthogonal to all that the other roles may vary.
std::vector<float> OrthonormalDetails(std::span<const double> means,
                                      std::span<const PatchFamily> families);

// Does the same without families, and so returns one set for each of the `size` cells.
std::vector<float> OrthonormalCharges(std::span<const double> means, int size);

}  // namespace h2bem

#endif  // ENGINE_PRECOND_PATCH_FACTOR_H_
