#include "engine/formulations/regions/region_data.h"

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "engine/base/threads.h"
#include "engine/formulations/data_integrals.h"
#include "engine/formulations/regions/damping.h"
#include "engine/mesh/distance.h"

namespace h2bem {
namespace {

TrianglePiece PieceOf(const RegionBoundary& region, int64_t face) {
  const auto [a, b, c] = CornersOf(*region.mesh, face);
  return {MakeShape(a, b, c), region.faces[face].area};
}

// Calls a copy of `integrate` in each thread, for the faces that have an area.
template <class Integrate>
std::vector<Local> OnFaces(const RegionBoundary& region, const Integrate& integrate,
                           const Progress& progress) {
  std::vector<Local> locals(region.faces.size());
  ParallelForRanges(region.face_count(), 2048, [&](int64_t begin, int64_t end) {
    Integrate own = integrate;
    for (int64_t i = begin; i < end && !progress.cancelled(); ++i) {
      if (region.faces[i].area > 0) locals[i] = own(i);
    }
  });
  return locals;
}

// The faces with Dirichlet data, with a vertex for each node.
SurfaceMesh DirichletSurface(const TraceSpace& space) {
  SurfaceMesh surface;
  for (const TraceSpace::Node& node : space.nodes)
    surface.vertices.push_back(space.domain->partition.mesh.vertices[node.vertex]);
  for (const RegionBoundary& region : space.regions) {
    for (int32_t i = 0; i < region.face_count(); ++i) {
      const auto& [a, b, c] = region.mesh->triangles[i];
      if (region.faces[i].role == Role::kDirichlet)
        surface.triangles.push_back({region.nodes[a], region.nodes[b], region.nodes[c]});
    }
  }
  return surface;
}

// Puts one load's Neumann data on a region into z, and adds its Dirichlet data to the nodes'
// `moments`.
absl::Status AddData(const TraceSpace& space, const RegionBoundary& region,
                     const Boundary& boundary, LoadIntegrator data, const DataSetting& setting,
                     int64_t load, MultiVector& z, MultiVector& moments, const Progress& progress) {
  const Domain& domain = *space.domain;
  const auto outward = [&](const RegionFace& face) {
    return face.number == domain.fronts[TriangleOf(face.number)] ? -1.0 : 1.0;
  };
  const auto integrate = [&, data](int64_t i) mutable {
    const RegionFace& face = region.faces[i];
    if (face.role != Role::kDirichlet && face.role != Role::kNeumann) return Local();
    TrianglePiece piece = PieceOf(region, i);
    piece.shape.normal = outward(face) * piece.shape.normal;
    return data.Integrate(domain.sources[TriangleOf(face.number)], piece,
                          face.is_neumann() ? Condition::kNeumann : Condition::kDirichlet, setting);
  };
  const std::vector<Local> locals = OnFaces(region, integrate, progress);
  for (int32_t i = 0; i < region.face_count(); ++i) {
    const RegionFace& face = region.faces[i];
    if (!std::isfinite(std::abs(Total(locals[i]))))
      return FieldError(data.field(), ": it is not finite on ",
                        domain.PlaceOf(boundary, TriangleOf(face.number)));
    if (face.role == Role::kNeumann && face.area > 0)
      z.Set(face.flux, load, outward(face) * Total(locals[i]) / face.area);
    for (int corner = 0; corner < 3 && face.role == Role::kDirichlet; ++corner)
      moments.Add(region.nodes[region.mesh->triangles[i][corner]], 0, locals[i][corner]);
  }
  return progress.status();
}

void AddIncident(const RegionBoundary& region, std::span<const Wave> waves,
                 std::optional<Scalar> alpha, int64_t load, MultiVector& residuals,
                 const Progress& progress) {
  const auto of_trace = [&](Condition trace) {
    return OnFaces(
        region,
        [&](int64_t i) {
          return IntegrateWaves(PieceOf(region, i), waves, region.wavenumber, trace);
        },
        progress);
  };
  const std::vector<Local> values = of_trace(Condition::kDirichlet);
  const std::vector<Local> slopes = of_trace(Condition::kNeumann);
  for (int32_t i = 0; i < region.face_count(); ++i) {
    if (region.faces[i].twin >= i) residuals.Add(region.FaceSlot(i), load, Total(values[i]));
    for (int corner = 0; corner < 3 && region.faces[i].has_dipoles; ++corner)
      residuals.Add(region.VertexSlot(region.mesh->triangles[i][corner]), load,
                    slopes[i][corner] - alpha.value_or(0) * values[i][corner]);
  }
}

}  // namespace

WavesOfRegions PlaceWaves(const Domain& domain, const Problem& problem) {
  WavesOfRegions placed;
  std::optional<RegionLocator> locator;
  for (size_t load = 0; load < problem.loads.size(); ++load) {
    for (const Wave& wave : problem.loads[load].incident) {
      if (wave.kind == Wave::kPointSource && !locator) locator.emplace(domain.partition);
      const int32_t region = locator && wave.kind == Wave::kPointSource
                                 ? locator->Find(wave.vector).region.value_or(kBeyond)
                                 : kOutermost;
      placed.try_emplace(region, problem.loads.size()).first->second[load].push_back(wave);
    }
  }
  return placed;
}

absl::StatusOr<MultiVector> GivenEntries(const TraceSpace& space, const Boundary& boundary,
                                         const Problem& problem, Scalar wavenumber,
                                         const Progress& progress) {
  const SurfaceMesh surface = DirichletSurface(space);
  const SparseOperator project = MassMatrix(surface, SpaceKind::kP1).Inverse();
  MultiVector z(space.size(), std::ssize(problem.loads));
  for (int64_t load = 0; load < z.count(); ++load) {
    if (problem.loads[load].data.empty()) continue;
    H2BEM_ASSIGN_OR_RETURN(const LoadIntegrator data,
                           LoadIntegrator::Create(boundary, problem, load));
    MultiVector moments(std::ssize(space.nodes), 1);
    for (const RegionBoundary& region : space.regions) {
      const Scalar per_velocity =
          Scalar(0, problem.Omega(wavenumber)) * space.domain->media[region.region].density;
      H2BEM_RETURN_IF_ERROR(AddData(space, region, boundary, data,
                                    {region.wavenumber, per_velocity, problem.Hertz(wavenumber)},
                                    load, z, moments, progress));
    }
    if (moments.IsZero()) continue;
    const MultiVector u = project(moments);
    for (int64_t node = 0; node < u.rows(); ++node) {
      const int32_t entry = space.nodes[node].potential;
      if (entry != kNoEntry && !space.is_unknown[entry]) z.Set(entry, load, u(node, 0));
    }
  }
  return z;
}

absl::StatusOr<MultiVector> IncidentResiduals(const TraceSpace& space, const WavesOfRegions& waves,
                                              int64_t loads, const Progress& progress) {
  const int parities = ImageCount(space.domain->partition.mirrors.symmetry);
  MultiVector residuals(space.slots, loads);
  for (const RegionBoundary& region : space.regions) {
    const auto found = waves.find(region.region);
    if (found == waves.end()) continue;
    const std::optional<Scalar> alpha = FindDamping(space, region).uniform;
    for (int64_t load = 0; load < loads; ++load) {
      std::vector<Wave> part = WithImages(found->second[load], region.mirrors, region.wavenumber);
      for (Wave& wave : part) wave.amplitude /= parities;
      if (!part.empty()) AddIncident(region, part, alpha, load, residuals, progress);
    }
  }
  if (progress.cancelled()) return progress.status();
  return residuals;
}

}  // namespace h2bem
