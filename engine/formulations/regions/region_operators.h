// The boundary integral operators of all regions, as one block matrix that takes the densities of
// calderon.h to their part of the residuals. Each covers only the faces that need it.
//
// Where the whole boundary of one region is a large part of its neighbour's, and both have one
// wavenumber, it is that neighbour's *guest*: the same operators serve both, with the normals
// turned over. So it is with the air around a dielectric.

#ifndef ENGINE_FORMULATIONS_REGIONS_REGION_OPERATORS_H_
#define ENGINE_FORMULATIONS_REGIONS_REGION_OPERATORS_H_

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "engine/assembly/operator_sum.h"
#include "engine/formulations/regions/damping.h"
#include "engine/formulations/regions/shell_constants.h"
#include "engine/formulations/solve_setting.h"

namespace h2bem {

class RegionOperators {
 public:
  // The marks are for slots: those that an equation reads, and those whose density may not be 0.
  // The space must outlive it.
  RegionOperators(const TraceSpace& space, std::span<const Damping> dampings,
                  const ShellConstants& constants, std::vector<bool> is_tested,
                  const std::vector<bool>& is_fed);

  // The blocks that are needed if only the densities in `is_fed` are not 0.
  OperatorSum Blocks(const std::vector<bool>& is_fed, const SolveSetting& setting) const;

 private:
  // The faces or the vertices of a region.
  struct Side {
    Space space = SpaceKind::kP0;
    std::vector<int64_t> used_slots;
    int64_t first_slot = 0;
    // With a guest, the first takes all slots to the region's own and then the guest's, and the
    // second back.
    std::optional<SparseOperator> gather, spread;
  };

  struct Entry {
    std::optional<Scalar> alpha;
    Side faces, vertices;
    bool is_guest = false;
  };

  void ChooseFaces(const RegionBoundary& region, const ShellConstants& constants,
                   const std::vector<bool>& is_fed, Entry& entry) const;
  void TryToHost(size_t host, size_t guest);

  const TraceSpace& space_;
  std::vector<bool> is_tested_;
  std::vector<Entry> entries_;  // It has one for each region.
};

}  // namespace h2bem

#endif  // ENGINE_FORMULATIONS_REGIONS_REGION_OPERATORS_H_
