// The permittivities that a file of FastCap states panel by panel, as those of regions.

#ifndef ENGINE_PROBLEMS_REGIONS_PANEL_PERMITTIVITIES_H_
#define ENGINE_PROBLEMS_REGIONS_PANEL_PERMITTIVITIES_H_

#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/problems/regions/domain.h"

namespace h2bem {

// The one permittivity that all panels face, if they state no other.
std::optional<Scalar> UniformPermittivity(const MeshLabels& labels);

// Has an entry for each region, which is unset if no panel says anything of it. Only the regions
// that `has_field` marks count. INVALID_ARGUMENT for a region that gets two.
absl::StatusOr<std::vector<std::optional<Scalar>>> PermittivitiesOfPanels(
    const Boundary& boundary, const Domain& domain, const std::vector<bool>& has_field);

}  // namespace h2bem

#endif  // ENGINE_PROBLEMS_REGIONS_PANEL_PERMITTIVITIES_H_
