#ifndef ENGINE_FORMULATIONS_REGIONS_SURFACE_VALUES_H_
#define ENGINE_FORMULATIONS_REGIONS_SURFACE_VALUES_H_

#include <cstdint>
#include <utility>
#include <vector>

#include "engine/formulations/regions/trace_space.h"
#include "engine/problems/solution.h"

namespace h2bem {

// The field on the user's triangles, as the sum of its parts of each parity.
class SurfaceValues {
 public:
  // The boundary and the domain must outlive it.
  SurfaceValues(const Boundary& boundary, const Domain& domain, int64_t loads);

  void Add(const TraceSpace& space, const MultiVector& z);

  // These use it up. The first array is what the problem asks for.
  std::vector<SurfaceArray> OfProblem() &&;
  MultiVector Potentials() && { return AtVertices(std::move(values_)); }

 private:
  // Whether a face gives its triangle's values: the front, if that has a field.
  bool IsShown(int32_t face) const;
  // `sums` are weighted by the areas around each vertex of the partition.
  MultiVector AtVertices(MultiVector sums) const;
  void AddFace(const TraceSpace& space, const RegionBoundary& region, int32_t index,
               const MultiVector& z);

  const Boundary& boundary_;
  const Domain& domain_;
  std::vector<double> shown_areas_;
  // Whether some wall of each kind has a field on both sides, or has one region there.
  bool has_value_jumps_ = false;
  bool has_slope_jumps_ = false;
  bool has_soft_screens_ = false;
  MultiVector values_, value_jumps_, slopes_, slope_jumps_;
};

}  // namespace h2bem

#endif  // ENGINE_FORMULATIONS_REGIONS_SURFACE_VALUES_H_
