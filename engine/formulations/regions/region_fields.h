#ifndef ENGINE_FORMULATIONS_REGIONS_REGION_FIELDS_H_
#define ENGINE_FORMULATIONS_REGIONS_REGION_FIELDS_H_

#include <cstdint>

#include "engine/formulations/regions/calderon.h"
#include "engine/problems/solution.h"

namespace h2bem {

// Adds the field of z to the solution's regions, and makes those on the first call. Their layers
// lie on the regions' boundaries with all images, so that parts of different parities add up.
absl::Status AddFields(const TraceSpace& space, const RegionEquations& equations,
                       const MultiVector& z, Solution& solution, const Progress& progress);

// Leaves out the triangles whose layers give no field, after the last AddFields.
void TrimFields(Solution& solution);

// The memory of a space with its equations, and of its vectors for so many loads.
int64_t RegionDataBytes(const TraceSpace& space, int64_t loads, bool is_complex);

// The value of one of TraceSpace's linear forms.
template <class Terms>
Scalar ValueOf(const TraceSpace& space, Terms terms, const RegionBoundary& region, int32_t face,
               const MultiVector& z, int64_t load) {
  Scalar sum = 0;
  (space.*terms)(region, face,
                 [&](int32_t entry, Scalar factor) { sum += factor * z(entry, load); });
  return sum;
}

}  // namespace h2bem

#endif  // ENGINE_FORMULATIONS_REGIONS_REGION_FIELDS_H_
