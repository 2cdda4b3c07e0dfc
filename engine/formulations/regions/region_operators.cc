#include "engine/formulations/regions/region_operators.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "engine/formulations/solve_setting.h"
#include "engine/linalg/sparse_matrix.h"

namespace h2bem {
namespace {

// A guest's product costs as much as a second vector in its host's, so it must have this part of
// the host's faces.
constexpr double kLeastGuestShare = 0.25;

// The one region behind all of a region's faces, if those are interfaces.
std::optional<int32_t> SoleNeighbour(const Domain& domain, const RegionBoundary& region) {
  const int32_t first = domain.RegionOf(Opposite(region.faces.front().number));
  const auto leads_there = [&](const RegionFace& face) {
    return face.role == Role::kInterface && face.backing == Backing::kThick &&
           domain.RegionOf(Opposite(face.number)) == first;
  };
  return std::ranges::all_of(region.faces, leads_there) ? std::optional(first) : std::nullopt;
}

}  // namespace

RegionOperators::RegionOperators(const TraceSpace& space, std::span<const Damping> dampings,
                                 const ShellConstants& constants, std::vector<bool> is_tested,
                                 const std::vector<bool>& is_fed)
    : space_(space), is_tested_(std::move(is_tested)), entries_(space.regions.size()) {
  for (size_t i = 0; i < entries_.size(); ++i) {
    entries_[i].alpha = dampings[i].uniform;
    ChooseFaces(space.regions[i], constants, is_fed, entries_[i]);
  }
  for (size_t guest = 0; guest < entries_.size(); ++guest) {
    const std::optional<int32_t> neighbour = SoleNeighbour(*space.domain, space.regions[guest]);
    if (neighbour)
      TryToHost(std::ranges::lower_bound(space.regions, *neighbour, {}, &RegionBoundary::region) -
                    space.regions.begin(),
                guest);
  }
}

void RegionOperators::ChooseFaces(const RegionBoundary& region, const ShellConstants& constants,
                                  const std::vector<bool>& is_fed, Entry& entry) const {
  const std::vector<int32_t>& shell_of_face = space_.domain->partition.shell_of_face;
  const auto is_needed = [&](int64_t slot) { return is_tested_[slot] || is_fed[slot]; };
  // For each shell, whether it is needed, and the one potential of all its nodes if there is such.
  std::map<int32_t, std::pair<bool, std::optional<int32_t>>> shells;
  for (int32_t i = 0; i < region.face_count(); ++i) {
    if (region.faces[i].area == 0) continue;
    const Triangle& corners = region.mesh->triangles[i];
    auto& [is_used, sole] = shells
                                .try_emplace(shell_of_face[region.faces[i].number], false,
                                             space_.PotentialAt(region, corners[0]))
                                .first->second;
    for (const int32_t vertex : corners) {
      is_used = is_used || is_needed(region.VertexSlot(vertex));
      if (sole != space_.PotentialAt(region, vertex)) sole.reset();
    }
  }
  std::vector<int8_t> has_charges(region.faces.size());
  std::vector<int8_t> has_dipoles(region.faces.size());
  for (int32_t i = 0; i < region.face_count(); ++i) {
    const RegionFace& face = region.faces[i];
    if (face.twin >= i && is_needed(region.FaceSlot(i))) {
      has_charges[i] = 1;
      entry.faces.used_slots.push_back(region.FaceSlot(i));
    }
    if (!face.has_dipoles) continue;
    const auto& [is_used, sole] = shells[shell_of_face[face.number]];
    has_dipoles[i] =
        is_used && (!sole || !constants.is_taken_out[shell_of_face[face.number]]) ? 1 : 0;
    for (int corner = 0; corner < 3 && has_dipoles[i] != 0; ++corner)
      entry.vertices.used_slots.push_back(region.VertexSlot(region.mesh->triangles[i][corner]));
  }
  entry.faces.space = {SpaceKind::kP0, std::move(has_charges)};
  entry.faces.first_slot = region.first_slot;
  entry.vertices.space = {SpaceKind::kP1, std::move(has_dipoles)};
  entry.vertices.first_slot = region.VertexSlot(0);
}

void RegionOperators::TryToHost(size_t host, size_t guest) {
  const RegionBoundary& large = space_.regions[host];
  const RegionBoundary& small = space_.regions[guest];
  Entry& entry = entries_[host];
  if (entry.is_guest || entry.faces.gather || entries_[guest].faces.gather ||
      large.wavenumber != small.wavenumber || large.mirrors != small.mirrors ||
      static_cast<double>(small.face_count()) <
          kLeastGuestShare * static_cast<double>(large.face_count())) {
    return;
  }
  absl::flat_hash_map<int32_t, int32_t> guest_vertex_of_node;
  for (int32_t vertex = 0; vertex < std::ssize(small.nodes); ++vertex)
    guest_vertex_of_node[small.nodes[vertex]] = vertex;
  const int64_t vertices = std::ssize(large.nodes);
  SparseMatrix of_faces(2 * large.face_count(), space_.slots);
  SparseMatrix of_vertices(2 * vertices, space_.slots);
  for (int32_t i = 0; i < large.face_count(); ++i) {
    of_faces.Add(i, large.first_slot + i, 1);
    const auto found = std::ranges::lower_bound(small.faces, Opposite(large.faces[i].number), {},
                                                &RegionFace::number);
    if (found != small.faces.end() && found->number == Opposite(large.faces[i].number)) {
      of_faces.Add(large.face_count() + i, small.first_slot + (found - small.faces.begin()), 1);
      continue;
    }
    // The function of a vertex where other faces join would reach beyond the guest.
    const auto is_guests = [&](int32_t vertex) {
      return guest_vertex_of_node.contains(large.nodes[vertex]);
    };
    if (std::ranges::any_of(large.mesh->triangles[i], is_guests)) return;
  }
  for (int32_t vertex = 0; vertex < vertices; ++vertex) {
    of_vertices.Add(vertex, large.VertexSlot(vertex), 1);
    if (const auto found = guest_vertex_of_node.find(large.nodes[vertex]);
        found != guest_vertex_of_node.end())
      of_vertices.Add(vertices + vertex, small.VertexSlot(found->second), -1);
  }
  const auto share = [](SparseMatrix gather, const Side& of_guest, Side& side) {
    side.spread = gather.Transposed().Finish();
    side.gather = std::move(gather).Finish();
    side.used_slots.insert(side.used_slots.end(), of_guest.used_slots.begin(),
                           of_guest.used_slots.end());
  };
  share(std::move(of_faces), entries_[guest].faces, entry.faces);
  share(std::move(of_vertices), entries_[guest].vertices, entry.vertices);
  entries_[guest].is_guest = true;
}

OperatorSum RegionOperators::Blocks(const std::vector<bool>& is_fed,
                                    const SolveSetting& setting) const {
  using enum Term;
  std::vector<BlockPlace> places;
  std::vector<OperatorSum> blocks;
  for (size_t i = 0; i < entries_.size(); ++i) {
    const RegionBoundary& region = space_.regions[i];
    const auto add = [&](const Side& rows, const Side& columns, WeightedTerms terms) {
      if (std::ranges::none_of(rows.used_slots,
                               [&](int64_t slot) -> bool { return is_tested_[slot]; }) ||
          std::ranges::none_of(columns.used_slots,
                               [&](int64_t slot) -> bool { return is_fed[slot]; })) {
        return;
      }
      const OperatorSum block = AssemblyOptions{
          WeightedSum(terms), region.wavenumber,   rows.space,
          columns.space,      setting.tolerance(), {},
          region.mesh,        region.mirrors,      setting.FormAt(region.wavenumber)};
      if (rows.spread && columns.gather) {
        places.emplace_back();
        blocks.push_back(*rows.spread * TwiceSum(block) * *columns.gather);
      } else {
        places.push_back({rows.first_slot, columns.first_slot});
        blocks.push_back(block);
      }
    };
    const auto& [alpha, faces, vertices, is_guest] = entries_[i];
    if (is_guest) continue;
    add(faces, faces, {{kSingleLayer, 1}});
    add(faces, vertices, {{kDoubleLayer, 1}});
    add(vertices, faces, {{kAdjointDoubleLayer, 1}, {kSingleLayer, -alpha.value_or(0)}});
    add(vertices, vertices, {{kHypersingular, -1}, {kDoubleLayer, -alpha.value_or(0)}});
  }
  return BlockSum(space_.slots, space_.slots, std::move(places), std::move(blocks));
}

}  // namespace h2bem
