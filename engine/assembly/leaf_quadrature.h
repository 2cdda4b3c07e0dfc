// The mean of a smooth field times an unknown's function is a weighted sum of its values at the
// quadrature points of the support. So what interpolates those values interpolates the unknowns.

#ifndef ENGINE_ASSEMBLY_LEAF_QUADRATURE_H_
#define ENGINE_ASSEMBLY_LEAF_QUADRATURE_H_

#include <cstdint>
#include <vector>

#include "engine/assembly/patches.h"
#include "engine/assembly/scaled_surface.h"
#include "engine/device/green_box.h"
#include "engine/h2/cross_approximation.h"

namespace h2bem {

// The quadrature for a leaf's unknowns, for fields whose sources lie outside its Green box.
class LeafQuadrature {
 public:
  LeafQuadrature(const Unknowns& unknowns, const ScaledSurface& surface, const GreenBox& box,
                 const RuleChoice& choice);

  const std::vector<MeshPoint>& points() const { return points_; }

  // Turns interpolation weights for each quadrature point into weights for each unknown.
  void Average(AnyInterpolation& interpolation) const;

 private:
  struct Summand {
    int32_t unknown;
    int32_t point;
    double weight;
  };

  int64_t unknown_count_;
  std::vector<MeshPoint> points_;
  std::vector<Summand> summands_;
};

}  // namespace h2bem

#endif  // ENGINE_ASSEMBLY_LEAF_QUADRATURE_H_
