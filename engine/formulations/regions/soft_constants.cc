#include "engine/formulations/regions/soft_constants.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "engine/mesh/disjoint_sets.h"

namespace h2bem {
namespace {

// Coefficients within this ratio count as alike.
constexpr double kLeastContrast = 4;

// A shell or a region, with fluxes at a potential of 1.
struct Piece {
  double coefficient = 0;  // It is 0 for one without a field.
  double own = 0;          // The flux of a potential that varies across it.
  double leak = 0;  // The flux that leaves in any case. It is infinite if the potential is given.
  std::map<int32_t, double> links;  // The flux into each neighbour, unless that is at 1 too.
};

// Calls visit(members, leak, own) for the connected sets of the pieces above each level of the
// coefficient, each once.
template <class Visit>
void ForEachCluster(const std::vector<Piece>& pieces, const Visit& visit) {
  std::vector<int32_t> order =
      IndicesWhere(pieces.size(), [&](int32_t i) { return pieces[i].coefficient > 0; });
  std::ranges::stable_sort(order, {}, [&](int32_t i) { return -pieces[i].coefficient; });
  DisjointSets sets(pieces.size());
  std::vector<bool> is_in(pieces.size());
  for (size_t begin = 0, end = 0; begin < order.size(); begin = end) {
    for (; end < order.size() &&
           kLeastContrast * pieces[order[end]].coefficient > pieces[order[begin]].coefficient;
         ++end) {
      is_in[order[end]] = true;
      for (const auto& [other, flux] : pieces[order[end]].links) {
        if (is_in[other]) sets.Join(order[end], other);
      }
    }
    std::map<int32_t, std::vector<int32_t>> grown;
    for (size_t i = begin; i < end; ++i) grown.try_emplace(sets.Find(order[i]));
    for (size_t i = 0; i < end; ++i) {
      if (const auto found = grown.find(sets.Find(order[i])); found != grown.end())
        found->second.push_back(order[i]);
    }
    for (const auto& [set, members] : grown) {
      double leak = 0;
      double own = 0;
      for (const int32_t member : members) {
        own += pieces[member].own;
        leak += pieces[member].leak;
        for (const auto& [other, flux] : pieces[member].links) leak += is_in[other] ? 0 : flux;
      }
      visit(members, leak, own);
    }
  }
}

// Two media in series pass about as much as the one with the smaller coefficient.
double FluxThrough(const TraceSpace& space, const RegionBoundary& region, const RegionFace& face) {
  double coefficient = std::abs(region.coefficient);
  if (face.role == Role::kInterface)
    coefficient = std::min(
        coefficient,
        std::abs(space.domain->media[space.domain->RegionOf(Opposite(face.number))].coefficient));
  return coefficient * face.area / space.RadiusAt(face);
}

// Adds a face's part, but for its flux to other regions. Returns whether the potential is given on
// it.
bool AddOwnFluxes(const TraceSpace& space, const RegionBoundary& region, int32_t index,
                  Piece& piece) {
  const RegionFace& face = region.faces[index];
  const RegionShell& shell = space.ShellOf(face);
  piece.coefficient = std::abs(region.coefficient);
  piece.own += piece.coefficient * face.area / space.RadiusAt(face);
  piece.leak += piece.coefficient * face.area *
                (std::abs(face.admittance) +
                 std::norm(region.wavenumber) * std::max(shell.volume, 0.0) / shell.area);
  return std::ranges::any_of(region.mesh->triangles[index], [&](int32_t vertex) {
    const int32_t entry = space.PotentialAt(region, vertex);
    return entry == kNoEntry ? face.mean == kNoEntry : !space.is_unknown[entry];
  });
}

}  // namespace

std::vector<SoftConstant> FindSoftConstants(const TraceSpace& space) {
  const Partition& partition = space.domain->partition;
  std::vector<Piece> shells(partition.shells.size());
  for (const RegionBoundary& region : space.regions) {
    std::optional<int32_t> around;
    double into_holes = 0;
    for (int32_t i = 0; i < region.face_count(); ++i) {
      const RegionFace& face = region.faces[i];
      if (face.area == 0) continue;
      const int32_t index = partition.shell_of_face[face.number];
      const double flux = FluxThrough(space, region, face);
      if (AddOwnFluxes(space, region, i, shells[index])) shells[index].leak = Box::kInfinity;
      // A constant on a hole leaves a residual on that hole, and one on the shell around a region
      // on all its holes.
      if (partition.shells[index].is_hole) {
        shells[index].leak += flux;
        into_holes += flux;
      } else {
        around = index;
      }
      if (face.role == Role::kInterface)
        shells[index].links[partition.shell_of_face[Opposite(face.number)]] +=
            partition.shells[index].is_hole ? 0 : flux;
    }
    if (around) shells[*around].leak += into_holes;
  }
  std::vector<SoftConstant> constants;
  ForEachCluster(shells, [&](const std::vector<int32_t>& members, double leak, double own) {
    // A shell that lies wholly on those with larger coefficients has no nodes of its own.
    const auto adds_nodes = [&](int32_t member) {
      return std::ranges::any_of(shells[member].links,
                                 [&](const auto& link) {
                                   return shells[link.first].coefficient <=
                                          shells[member].coefficient;
                                 }) ||
             shells[member].links.empty();
    };
    if (leak > 0 && kLeastContrast * leak < own && adds_nodes(members.back()))
      constants.push_back({members, leak});
  });
  return constants;
}

double LeastSoftness(const TraceSpace& space, bool counts_static) {
  std::vector<Piece> regions(space.domain->partition.region_count);
  std::vector<bool> counts(regions.size());
  for (const RegionBoundary& region : space.regions) {
    Piece& piece = regions[region.region];
    counts[region.region] = counts_static || region.wavenumber != 0.0;
    for (int32_t i = 0; i < region.face_count(); ++i) {
      const RegionFace& face = region.faces[i];
      if (face.area == 0) continue;
      const bool is_given = AddOwnFluxes(space, region, i, piece);
      if (region.region == kOutermost || (is_given && !space.ShellOf(face).is_hole))
        piece.leak = Box::kInfinity;
      if (face.role == Role::kInterface)
        piece.links[space.domain->RegionOf(Opposite(face.number))] +=
            FluxThrough(space, region, face);
    }
  }
  double least = 1;
  ForEachCluster(regions, [&](const std::vector<int32_t>& members, double leak, double own) {
    if (leak > 0 &&
        std::ranges::any_of(members, [&](int32_t member) -> bool { return counts[member]; }))
      least = std::min(least, leak / own);
  });
  return least;
}

}  // namespace h2bem
