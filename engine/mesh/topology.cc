#include "engine/mesh/topology.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "engine/mesh/disjoint_sets.h"

namespace h2bem {
namespace {

constexpr int32_t kNone = -1;

// One triangle's use of an edge.
struct HalfEdge {
  int32_t low, high;  // The edge's vertices.
  int32_t triangle;
  uint8_t index;  // Its number among the triangle's three edges.
  bool rises;     // The triangle runs from `low` to `high`.
};

struct Neighbor {
  int32_t triangle = kNone;
  bool opposes = false;
};

// The triangles that take part in sheets.
std::vector<int32_t> DistinctTriangles(const SurfaceMesh& mesh,
                                       std::vector<Duplicate>& duplicates) {
  std::vector<int32_t> distinct;
  absl::flat_hash_map<Triangle, int32_t> first_with;
  first_with.reserve(mesh.triangles.size());
  for (int32_t triangle = 0; triangle < std::ssize(mesh.triangles); ++triangle) {
    Triangle vertices = mesh.triangles[triangle];
    std::ranges::sort(vertices);
    if (vertices[0] == vertices[1] || vertices[1] == vertices[2]) continue;
    const auto [first, is_new] = first_with.try_emplace(vertices, triangle);
    if (is_new) {
      distinct.push_back(triangle);
    } else {
      duplicates.push_back({triangle, first->second});
    }
  }
  return distinct;
}

// The half-edges of the triangles, with those of one edge next to each other.
std::vector<HalfEdge> SortedHalfEdges(const SurfaceMesh& mesh, std::span<const int32_t> triangles) {
  const auto for_each_half_edge = [&](const auto& visit) {
    for (const int32_t triangle : triangles) {
      for (uint8_t i = 0; i < 3; ++i) {
        const int32_t from = mesh.triangles[triangle][i];
        const int32_t to = mesh.triangles[triangle][(i + 1) % 3];
        visit(HalfEdge{std::min(from, to), std::max(from, to), triangle, i, from < to});
      }
    }
  };
  // A counting sort by the lower vertex leaves only a few half-edges to compare.
  std::vector<int64_t> starts(mesh.vertices.size() + 1);
  for_each_half_edge([&](const HalfEdge& half_edge) { ++starts[half_edge.low]; });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<HalfEdge> half_edges(starts.back());
  for_each_half_edge(
      [&](const HalfEdge& half_edge) { half_edges[--starts[half_edge.low]] = half_edge; });
  for (size_t vertex = 0; vertex < mesh.vertices.size(); ++vertex) {
    std::ranges::sort(half_edges.begin() + starts[vertex], half_edges.begin() + starts[vertex + 1],
                      {}, &HalfEdge::high);
  }
  return half_edges;
}

// Calls visit(the half-edges of one edge) for each edge.
template <class Visit>
void ForEachEdge(std::span<const HalfEdge> half_edges, const Visit& visit) {
  while (!half_edges.empty()) {
    size_t count = 1;
    while (count < half_edges.size() && half_edges[count].low == half_edges[0].low &&
           half_edges[count].high == half_edges[0].high) {
      ++count;
    }
    visit(half_edges.first(count));
    half_edges = half_edges.subspan(count);
  }
}

// Fills in the sheets and `opposes_first`, and returns each triangle's sheet.
std::vector<int32_t> GrowSheets(std::span<const int32_t> triangles,
                                std::span<const std::array<Neighbor, 3>> neighbors,
                                Topology& topology) {
  std::vector<int32_t> sheet_of(neighbors.size(), kNone);
  topology.opposes_first.resize(neighbors.size());
  for (const int32_t seed : triangles) {
    if (sheet_of[seed] != kNone) continue;
    sheet_of[seed] = static_cast<int32_t>(topology.sheets.size());
    Sheet& sheet = topology.sheets.emplace_back();
    sheet.triangles = {seed};
    for (size_t next = 0; next < sheet.triangles.size(); ++next) {
      const int32_t triangle = sheet.triangles[next];
      for (const Neighbor& neighbor : neighbors[triangle]) {
        if (neighbor.triangle == kNone) continue;
        const bool opposes = topology.opposes_first[triangle] != neighbor.opposes;
        if (sheet_of[neighbor.triangle] == kNone) {
          sheet_of[neighbor.triangle] = sheet_of[seed];
          topology.opposes_first[neighbor.triangle] = opposes;
          sheet.triangles.push_back(neighbor.triangle);
        } else if (topology.opposes_first[neighbor.triangle] != opposes) {
          sheet.orientable = sheet.closed = false;
        }
      }
    }
  }
  return sheet_of;
}

}  // namespace

Topology FindTopology(const SurfaceMesh& mesh, std::span<const double> areas) {
  Topology topology;
  const std::vector<int32_t> triangles = DistinctTriangles(mesh, topology.duplicates);
  const std::vector<HalfEdge> half_edges = SortedHalfEdges(mesh, triangles);

  std::vector<std::array<Neighbor, 3>> neighbors(mesh.triangles.size());
  ForEachEdge(half_edges, [&](std::span<const HalfEdge> edge) {
    if (edge.size() != 2) return;
    const bool opposes = edge[0].rises == edge[1].rises;
    neighbors[edge[0].triangle][edge[0].index] = {edge[1].triangle, opposes};
    neighbors[edge[1].triangle][edge[1].index] = {edge[0].triangle, opposes};
  });
  const std::vector<int32_t> sheet_of = GrowSheets(triangles, neighbors, topology);

  // A closed sheet, once oriented, runs along each edge as often one way as the other.
  DisjointSets components(topology.sheets.size());
  std::vector<int32_t> balance(topology.sheets.size());
  ForEachEdge(half_edges, [&](std::span<const HalfEdge> edge) {
    if (edge.size() == 2) return;
    (edge.size() == 1 ? topology.open_edges : topology.non_manifold_edges)
        .push_back(
            {edge[0].low, edge[0].high, std::ranges::min(edge, {}, &HalfEdge::triangle).triangle});
    for (const HalfEdge& half_edge : edge) {
      balance[sheet_of[half_edge.triangle]] +=
          half_edge.rises == topology.opposes_first[half_edge.triangle] ? 1 : -1;
      components.Join(sheet_of[half_edge.triangle], sheet_of[edge[0].triangle]);
    }
    for (const HalfEdge& half_edge : edge) {
      const int32_t sheet = sheet_of[half_edge.triangle];
      if (std::exchange(balance[sheet], 0) != 0) topology.sheets[sheet].closed = false;
    }
  });

  std::ranges::stable_sort(topology.open_edges, {}, &Edge::triangle);
  std::ranges::stable_sort(topology.non_manifold_edges, {}, &Edge::triangle);

  std::vector<bool> has_area(topology.sheets.size());
  for (const int32_t triangle : triangles) {
    if (areas[triangle] > 0) has_area[components.Find(sheet_of[triangle])] = true;
  }
  topology.components = std::count(has_area.begin(), has_area.end(), true);
  std::erase_if(topology.sheets, [&](const Sheet& sheet) {
    return std::ranges::none_of(sheet.triangles, [&](int32_t t) { return areas[t] > 0; });
  });
  return topology;
}

}  // namespace h2bem
