#include "engine/formulations/regions/calderon.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include "engine/formulations/regions/damping.h"
#include "engine/formulations/regions/local_terms.h"
#include "engine/formulations/regions/region_operators.h"
#include "engine/formulations/regions/shell_constants.h"
#include "engine/precond/preconditioner.h"

namespace h2bem {
namespace {

using enum SpaceKind;
using enum Term;

std::vector<bool> Either(std::vector<bool> a, const std::vector<bool>& b) {
  for (size_t i = 0; i < a.size(); ++i) a[i] = a[i] || b[i];
  return a;
}

// The term -i R ∂w/∂ν of damping.h, in the equations of the faces with Dirichlet data. It marks the
// slots that it reads.
OperatorSum SmoothedSlopes(const TraceSpace& space, const RegionBoundary& region,
                           const Damping& damping, std::vector<bool>& is_tested) {
  SurfaceMesh surface = {region.mesh->vertices, {}};
  std::vector<bool> is_on_rim(region.nodes.size());
  for (int32_t i = 0; i < region.face_count(); ++i) {
    if (damping.is_smoothed[i]) surface.triangles.push_back(region.mesh->triangles[i]);
    if (damping.is_smoothed[i] || !region.faces[i].has_dipoles) continue;
    for (const int32_t vertex : region.mesh->triangles[i]) is_on_rim[vertex] = true;
  }
  if (surface.triangles.empty()) return {};
  const int64_t vertices = std::ssize(surface.vertices);
  SparseMatrix read(vertices, space.slots);
  SparseMatrix write(space.size(), vertices);
  for (int32_t i = 0; i < region.face_count(); ++i) {
    for (const int32_t vertex : region.mesh->triangles[i]) {
      if (!damping.is_smoothed[i] || is_on_rim[vertex] ||
          space.PotentialAt(region, vertex) == kNoEntry)
        continue;
      write.Add(region.faces[i].flux, vertex, {0, -region.faces[i].area / 3});
      if (!is_tested[region.VertexSlot(vertex)]) read.Add(vertex, region.VertexSlot(vertex), 1);
      is_tested[region.VertexSlot(vertex)] = true;
    }
  }
  return std::move(write).Finish() *
         CalderonPreconditioner(std::make_shared<const SurfaceMesh>(std::move(surface)),
                                damping.decay) *
         std::move(read).Finish();
}

}  // namespace

RegionEquations MakeRegionEquations(const TraceSpace& space, const std::vector<bool>& is_given,
                                    bool has_incident_waves, const SolveSetting& setting) {
  LocalTerms terms(space);
  std::vector<Damping> dampings;
  for (const RegionBoundary& region : space.regions) {
    dampings.push_back(FindDamping(space, region));
    terms.AddRegion(space, region, dampings.back());
  }
  std::vector<bool> is_tested =
      terms.tests.Transposed().RowsThatRead(std::vector<bool>(space.size(), true));
  OperatorSum tests = std::move(terms.tests).Finish();
  for (size_t i = 0; i < dampings.size(); ++i)
    tests = std::move(tests) + SmoothedSlopes(space, space.regions[i], dampings[i], is_tested);

  const ShellConstants constants = FindShellConstants(space);
  const std::vector<bool> by_unknowns = terms.densities.RowsThatRead(space.is_unknown);
  const std::vector<bool> by_data = terms.densities.RowsThatRead(is_given);
  const RegionOperators operators(space, dampings, constants, std::move(is_tested),
                                  Either(by_unknowns, by_data));

  const LinearOperator densities = std::move(terms.densities).Finish();
  const LinearOperator local = std::move(terms.jumps).Finish() + constants.exact * densities;
  const auto residuals = [&](const std::vector<bool>& is_fed) {
    return constants.rest_transposed * operators.Blocks(is_fed, setting) *
               (constants.rest * densities) +
           local;
  };

  OperatorSum of_data = residuals(by_data);
  if (has_incident_waves) {
    of_data = BlockSum(space.slots, space.size() + space.slots, {{0, 0}, {0, space.size()}},
                       {of_data, Diagonal(std::vector<double>(space.slots, 1))});
  }
  const OperatorSum matrix =
      Product(tests, residuals(by_unknowns)) + std::move(terms.charges).Finish();
  const auto is_single_layer = [](const AssemblyOptions& options) {
    return options.weights == kSingleLayer && options.row_space.kind() == kP0;
  };
  const auto has_only_fluxes = [&](const RegionBoundary& region) {
    return std::ranges::all_of(
        region.faces, [](const RegionFace& face) { return face.role == Role::kDirichlet; });
  };
  const bool has_floating =
      std::count(space.is_unknown.begin(), space.is_unknown.begin() + space.conductors, true) > 0;
  return {matrix, Product(tests, of_data),
          !has_floating && std::ranges::all_of(space.regions, has_only_fluxes) &&
              std::ranges::all_of(matrix.Integrals(), is_single_layer),
          constants.rest * densities, constants.means * densities};
}

}  // namespace h2bem
