#include "engine/formulations/regions/trace_space.h"

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "engine/mesh/disjoint_sets.h"

namespace h2bem {
namespace {

class TraceSpaceBuilder {
 public:
  TraceSpaceBuilder(std::shared_ptr<const Domain> domain, const TraceOptions& options)
      : domain_(*domain), partition_(domain->partition), options_(options) {
    space_.domain = std::move(domain);
    space_.planes = options.planes;
    space_.conductors = options.conductors;
  }

  TraceSpace Build() && {
    FindNodes();
    std::vector<std::vector<int32_t>> faces(partition_.region_count);
    for (int32_t face = 0; face < 2 * partition_.triangle_count(); ++face) {
      if (domain_.IsSolved(face)) faces[domain_.RegionOf(face)].push_back(face);
    }
    local_vertices_.assign(space_.nodes.size(), kNoEntry);
    for (int32_t region = 0; region < partition_.region_count; ++region) {
      if (!faces[region].empty()) AddRegion(region, faces[region]);
    }
    NumberPotentials();
    NumberFaces();
    return std::move(space_);
  }

 private:
  int32_t NodeOf(int32_t face, int corner) const {
    return node_of_sector_[partition_.SectorOf(face, corner)];
  }

  int32_t NewEntry(bool is_unknown) {
    space_.is_unknown.push_back(is_unknown);
    return static_cast<int32_t>(space_.size() - 1);
  }

  void FindNodes() {
    DisjointSets sets(partition_.planes_of_sector.size());
    for (int32_t i = 0; i < partition_.triangle_count(); ++i) {
      const bool is_continuous =
          domain_.roles[i] == Role::kInterface || domain_.roles[i] == Role::kDirichlet;
      if (!is_continuous || !domain_.IsSolved(FrontOf(i)) || !domain_.IsSolved(BackOf(i))) continue;
      for (int corner = 0; corner < 3; ++corner)
        sets.Join(partition_.SectorOf(FrontOf(i), corner), partition_.SectorOf(BackOf(i), corner));
    }
    node_of_sector_ = sets.Number();
    space_.nodes.resize(std::ranges::max(node_of_sector_) + 1);
  }

  Backing BackingOf(int32_t face, std::span<const Plane> mirrors) const {
    if (domain_.RegionOf(face) == domain_.RegionOf(Opposite(face))) return Backing::kScreen;
    for (const Plane& plane : mirrors) {
      if (LiesIn(plane, partition_.mesh, TriangleOf(face)))
        return plane.is_odd ? Backing::kOddPlane : Backing::kEvenPlane;
    }
    return Backing::kThick;
  }

  void AddRegion(int32_t number, std::span<const int32_t> faces) {
    const RegionMedium& medium = domain_.media[number];
    RegionBoundary region;
    region.region = number;
    region.coefficient = medium.coefficient;
    region.wavenumber = medium.WavenumberAt(options_.wavenumber);
    region.mirrors = options_.planes;
    region.first_slot = space_.slots;
    if (partition_.ShellOf(faces.front()).is_below) region.mirrors.pop_back();
    SurfaceMesh mesh;
    for (const int32_t each : faces) {
      const int32_t triangle = TriangleOf(each);
      const auto index = static_cast<int32_t>(region.faces.size());
      RegionFace face = {.number = each,
                         .role = domain_.roles[triangle],
                         .backing = BackingOf(each, region.mirrors),
                         .twin = index,
                         .area = partition_.areas[triangle],
                         .admittance = 0};
      if (face.backing == Backing::kScreen && !IsFront(each)) {
        if (!face.is_neumann()) continue;
        face.twin = index - 1;
        region.faces.back().twin = index;
      }
      if (face.role == Role::kNeumann && !options_.admittances.empty())
        face.admittance =
            Scalar(0, 1) * region.wavenumber * options_.admittances[domain_.sources[triangle]];
      region.faces.push_back(face);
      Triangle& corners = mesh.triangles.emplace_back();
      for (int corner = 0; corner < 3; ++corner)
        corners[corner] = LocalVertex(each, corner, region, mesh);
      if (IsFront(each)) std::swap(corners[1], corners[2]);
    }
    for (const int32_t node : region.nodes) local_vertices_[node] = kNoEntry;
    space_.slots += region.face_count() + std::ssize(region.nodes);
    region.mesh = std::make_shared<const SurfaceMesh>(std::move(mesh));
    space_.regions.push_back(std::move(region));
  }

  int32_t LocalVertex(int32_t face, int corner, RegionBoundary& region, SurfaceMesh& mesh) {
    const int32_t node = NodeOf(face, corner);
    if (local_vertices_[node] == kNoEntry) {
      local_vertices_[node] = static_cast<int32_t>(region.nodes.size());
      space_.nodes[node].vertex = partition_.mesh.triangles[TriangleOf(face)][corner];
      region.nodes.push_back(node);
      mesh.vertices.push_back(partition_.mesh.vertices[space_.nodes[node].vertex]);
    }
    return local_vertices_[node];
  }

  // What the faces around a node say of it.
  struct NodeFacts {
    int32_t conductor = kNoGroup;
    bool has_area = false;
    bool is_given = false;
    bool is_on_odd_plane = false;
    bool is_thin = true;     // All its faces have a mean.
    bool is_behind = false;  // It belongs to the back of a screen.
  };

  static bool HasMean(const RegionFace& face) {
    return face.is_neumann() &&
           (face.backing == Backing::kScreen || face.backing == Backing::kEvenPlane);
  }

  std::vector<NodeFacts> GatherFacts(DisjointSets& across_screens) const {
    int odd_planes = 0;
    for (size_t i = 0; i < options_.planes.size(); ++i)
      odd_planes |= options_.planes[i].is_odd ? 1 << i : 0;
    std::vector<NodeFacts> all(space_.nodes.size());
    for (const RegionBoundary& region : space_.regions) {
      for (const RegionFace& face : region.faces) {
        for (int corner = 0; corner < 3; ++corner) {
          const int32_t node = NodeOf(face.number, corner);
          NodeFacts& facts = all[node];
          facts.is_on_odd_plane |=
              (partition_.planes_of_sector[partition_.SectorOf(face.number, corner)] &
               odd_planes) != 0;
          if (face.area == 0) continue;
          facts.has_area = true;
          facts.conductor = std::max(facts.conductor, domain_.conductors[TriangleOf(face.number)]);
          facts.is_given |= face.role == Role::kDirichlet;
          facts.is_thin &= HasMean(face);
          if (face.backing != Backing::kScreen || IsFront(face.number)) continue;
          facts.is_behind = true;
          across_screens.Join(node, NodeOf(Opposite(face.number), corner));
        }
      }
    }
    return all;
  }

  // Marks one node at each vertex whose level no equation sets.
  static std::vector<bool> Gauges(std::span<const NodeFacts> all, DisjointSets& across_screens) {
    std::vector<int32_t> chosen(all.size(), kNoEntry);
    std::vector<bool> has_level(all.size());
    for (int32_t node = 0; node < std::ssize(all); ++node) {
      const int32_t set = across_screens.Find(node);
      if (!all[node].is_thin || all[node].is_on_odd_plane) has_level[set] = true;
      if (chosen[set] == kNoEntry || all[node].is_behind) chosen[set] = node;
    }
    std::vector<bool> is_gauge(all.size());
    for (size_t set = 0; set < all.size(); ++set) {
      if (chosen[set] != kNoEntry && !has_level[set]) is_gauge[chosen[set]] = true;
    }
    return is_gauge;
  }

  void NumberPotentials() {
    DisjointSets across_screens(space_.nodes.size());
    const std::vector<NodeFacts> all = GatherFacts(across_screens);
    const std::vector<bool> is_gauge = Gauges(all, across_screens);
    std::vector<bool> is_grounded(options_.conductors);
    space_.is_unknown.resize(options_.conductors);
    for (const NodeFacts& facts : all) {
      if (facts.conductor == kNoGroup) continue;
      if (facts.is_on_odd_plane) is_grounded[facts.conductor] = true;
      space_.is_unknown[facts.conductor] =
          facts.conductor >= options_.first_floating && !is_grounded[facts.conductor];
    }
    for (size_t node = 0; node < all.size(); ++node) {
      const NodeFacts& facts = all[node];
      int32_t& potential = space_.nodes[node].potential;
      if (facts.conductor != kNoGroup) {
        if (!is_grounded[facts.conductor]) potential = facts.conductor;
      } else if (facts.has_area && !facts.is_on_odd_plane && !is_gauge[node]) {
        potential = NewEntry(!facts.is_given);
      }
    }
  }

  void NumberFaces() {
    std::vector<int32_t> of_interface(partition_.triangle_count(), kNoEntry);
    for (RegionBoundary& region : space_.regions) {
      for (int32_t i = 0; i < region.face_count(); ++i) {
        RegionFace& face = region.faces[i];
        if (face.area == 0) continue;
        const auto has_potential = [&](int32_t vertex) {
          return space_.PotentialAt(region, vertex) != kNoEntry;
        };
        face.has_dipoles = face.backing != Backing::kEvenPlane &&
                           (face.backing != Backing::kScreen || face.is_neumann()) &&
                           std::ranges::any_of(region.mesh->triangles[i], has_potential);
        // The single layer of a face in an odd plane vanishes, so only a region below it can
        // determine its flux.
        const bool is_determined = !face.is_neumann() && face.backing != Backing::kOddPlane;
        int32_t& shared = of_interface[TriangleOf(face.number)];
        face.flux = face.role == Role::kInterface && shared != kNoEntry ? shared : NewEntry(false);
        shared = face.flux;
        if (is_determined) space_.is_unknown[face.flux] = true;
        if (HasMean(face))
          face.mean = face.twin < i ? region.faces[face.twin].mean : NewEntry(true);
      }
    }
  }

  const Domain& domain_;
  const Partition& partition_;
  const TraceOptions& options_;
  TraceSpace space_;
  std::vector<int32_t> node_of_sector_;
  std::vector<int32_t> local_vertices_;  // Each node's vertex in the region at hand.
};

}  // namespace

double TraceSpace::RadiusAt(const RegionFace& face) const {
  const RegionShell& shell = ShellOf(face);
  return RadiusOfArea(shell.area * (1 << std::popcount(static_cast<unsigned>(shell.planes))));
}

void TraceSpace::NodeMeanTerms(const RegionBoundary& region, int32_t face, TakeTerm take) const {
  for (const int32_t vertex : region.mesh->triangles[face]) {
    if (const int32_t entry = PotentialAt(region, vertex); entry != kNoEntry) take(entry, 1.0 / 3);
  }
}

void TraceSpace::MeanTerms(const RegionBoundary& region, int32_t face, TakeTerm take) const {
  const RegionFace& own = region.faces[face];
  if (own.mean == kNoEntry) {
    NodeMeanTerms(region, face, take);
    return;
  }
  take(own.mean, 1);
  if (own.twin == face) return;
  NodeMeanTerms(region, face, [&](int32_t entry, Scalar factor) { take(entry, factor / 2.0); });
  NodeMeanTerms(region, own.twin,
                [&](int32_t entry, Scalar factor) { take(entry, -factor / 2.0); });
}

void TraceSpace::SlopeTerms(const RegionBoundary& region, int32_t face, TakeTerm take) const {
  const RegionFace& own = region.faces[face];
  if (own.flux == kNoEntry) return;
  if (!own.is_neumann()) {
    take(own.flux,
         (own.role == Role::kInterface && IsFront(own.number) ? -1.0 : 1.0) / region.coefficient);
    return;
  }
  take(own.flux, 1);
  if (own.admittance != 0.0)
    MeanTerms(region, face,
              [&](int32_t entry, Scalar factor) { take(entry, own.admittance * factor); });
}

TraceSpace MakeTraceSpace(std::shared_ptr<const Domain> domain, const TraceOptions& options) {
  return TraceSpaceBuilder(std::move(domain), options).Build();
}

}  // namespace h2bem
