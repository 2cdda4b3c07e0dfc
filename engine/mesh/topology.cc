#include "engine/mesh/topology.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <tuple>
#include <utility>

#include "engine/mesh/disjoint_sets.h"

namespace h2bem {
namespace {

constexpr int32_t kNone = -1;

// One triangle's use of an edge, among those of the edge's lower vertex.
struct HalfEdge {
  int32_t high;
  int32_t triangle;
};

struct Neighbor {
  int32_t triangle = kNone;
  bool opposes = false;
};

// Items in the order of their vertices, by a counting sort. That leaves only a few to compare.
template <class Item>
class ByVertex {
 public:
  // for_each(add) must call add(vertex, item) for the same items each time.
  template <class ForEach>
  ByVertex(size_t vertices, const ForEach& for_each) : starts_(vertices + 1) {
    for_each([&](int32_t vertex, const Item& /*item*/) { ++starts_[vertex]; });
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    items_.resize(starts_.back());
    for_each([&](int32_t vertex, const Item& item) { items_[--starts_[vertex]] = item; });
  }

  int32_t vertices() const { return static_cast<int32_t>(starts_.size() - 1); }
  std::span<Item> of(int32_t vertex) {
    return {items_.data() + starts_[vertex], items_.data() + starts_[vertex + 1]};
  }

 private:
  std::vector<int64_t> starts_;
  std::vector<Item> items_;
};

[[gnu::always_inline]] inline std::tuple<int32_t, int32_t, int32_t> Sorted(
    const Triangle& triangle) {
  const auto& [a, b, c] = triangle;
  const int32_t low = std::min(a, b);
  const int32_t high = std::max(a, b);
  return {std::min(low, c), std::clamp(c, low, high), std::max(high, c)};
}

// The triangles that take part in sheets.
std::vector<int32_t> DistinctTriangles(const SurfaceMesh& mesh,
                                       std::vector<Duplicate>& duplicates) {
  ByVertex<int32_t> by_lowest(mesh.vertices.size(), [&](const auto& add) {
    for (int32_t triangle = 0; triangle < std::ssize(mesh.triangles); ++triangle) {
      const auto [low, middle, high] = Sorted(mesh.triangles[triangle]);
      if (low != middle && middle != high) add(low, triangle);
    }
  });
  const auto others_of = [&](int32_t triangle) {
    const auto [low, middle, high] = Sorted(mesh.triangles[triangle]);
    return int64_t{middle} << 32 | high;
  };
  std::vector<char> is_distinct(mesh.triangles.size());
  for (int32_t vertex = 0; vertex < by_lowest.vertices(); ++vertex) {
    const std::span<int32_t> triangles = by_lowest.of(vertex);
    std::ranges::sort(triangles, {},
                      [&](int32_t triangle) { return std::pair(others_of(triangle), triangle); });
    int32_t original = kNone;
    for (const int32_t triangle : triangles) {
      if (original != kNone && others_of(triangle) == others_of(original)) {
        duplicates.push_back({triangle, original});
      } else {
        is_distinct[original = triangle] = 1;
      }
    }
  }
  std::ranges::sort(duplicates, {}, &Duplicate::triangle);
  return IndicesWhere(is_distinct.size(), [&](int32_t i) { return is_distinct[i] != 0; });
}

// Calls visit(lower vertex, the half-edges of one edge) for each edge.
template <class Visit>
void ForEachEdge(const SurfaceMesh& mesh, std::span<const int32_t> triangles, const Visit& visit) {
  ByVertex<HalfEdge> half_edges(mesh.vertices.size(), [&](const auto& add) {
    for (const int32_t triangle : triangles) {
      const auto [low, middle, high] = Sorted(mesh.triangles[triangle]);
      add(low, {middle, triangle});
      add(low, {high, triangle});
      add(middle, {high, triangle});
    }
  });
  for (int32_t low = 0; low < half_edges.vertices(); ++low) {
    std::span<HalfEdge> rest = half_edges.of(low);
    std::ranges::sort(rest, {}, &HalfEdge::high);
    while (!rest.empty()) {
      size_t count = 1;
      while (count < rest.size() && rest[count].high == rest[0].high) ++count;
      visit(low, std::span<const HalfEdge>(rest.first(count)));
      rest = rest.subspan(count);
    }
  }
}

// How a triangle runs along one of its edges.
struct Passage {
  Passage(const Triangle& triangle, int32_t low, int32_t high) {
    const auto is_off = [&](int corner) {
      return static_cast<int>(triangle[corner] != low) & static_cast<int>(triangle[corner] != high);
    };
    edge = is_off(0) + 2 * is_off(1);
    rises = triangle[edge] == low;
  }

  int edge;    // Edge i leads from corner i to the next.
  bool rises;  // It runs from the lower vertex to the higher.
};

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

  std::vector<std::array<Neighbor, 3>> neighbors(mesh.triangles.size());
  // These are the edges that do not have two triangles, and for each whether its triangles rise.
  std::vector<std::vector<std::pair<int32_t, bool>>> borders;
  ForEachEdge(mesh, triangles, [&](int32_t low, std::span<const HalfEdge> edge) {
    const auto passage_of = [&](const HalfEdge& half) {
      return Passage(mesh.triangles[half.triangle], low, half.high);
    };
    if (edge.size() == 2) {
      const Passage first = passage_of(edge[0]);
      const Passage second = passage_of(edge[1]);
      const bool opposes = first.rises == second.rises;
      neighbors[edge[0].triangle][first.edge] = {edge[1].triangle, opposes};
      neighbors[edge[1].triangle][second.edge] = {edge[0].triangle, opposes};
      return;
    }
    (edge.size() == 1 ? topology.open_edges : topology.non_manifold_edges)
        .push_back({low, edge[0].high, std::ranges::min(edge, {}, &HalfEdge::triangle).triangle});
    auto& border = borders.emplace_back();
    for (const HalfEdge& half : edge) border.emplace_back(half.triangle, passage_of(half).rises);
  });
  const std::vector<int32_t> sheet_of = GrowSheets(triangles, neighbors, topology);

  // A closed sheet, once oriented, runs along each edge as often one way as the other.
  DisjointSets components(topology.sheets.size());
  std::vector<int32_t> balance(topology.sheets.size());
  for (const auto& border : borders) {
    for (const auto& [triangle, rises] : border) {
      balance[sheet_of[triangle]] += rises == topology.opposes_first[triangle] ? 1 : -1;
      components.Join(sheet_of[triangle], sheet_of[border.front().first]);
    }
    for (const auto& [triangle, rises] : border) {
      const int32_t sheet = sheet_of[triangle];
      if (std::exchange(balance[sheet], 0) != 0) topology.sheets[sheet].closed = false;
    }
  }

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
