#include "engine/mesh/formats/boundary.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <tuple>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "engine/mesh/box_tree.h"
#include "engine/mesh/disjoint_sets.h"

namespace h2bem {
namespace {

// A triangle repeats its last corner.
using Face = std::array<int32_t, 4>;

std::span<const Face> FacesOf(Shape shape) {
  static constexpr Face kTetrahedron[] = {{0, 2, 1, 1}, {0, 1, 3, 3}, {1, 2, 3, 3}, {2, 0, 3, 3}};
  static constexpr Face kPyramid[] = {
      {0, 3, 2, 1}, {0, 1, 4, 4}, {1, 2, 4, 4}, {2, 3, 4, 4}, {3, 0, 4, 4}};
  static constexpr Face kPrism[] = {
      {0, 2, 1, 1}, {3, 4, 5, 5}, {0, 1, 4, 3}, {1, 2, 5, 4}, {2, 0, 3, 5}};
  static constexpr Face kHexahedron[] = {{0, 3, 2, 1}, {4, 5, 6, 7}, {0, 1, 5, 4},
                                         {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 0, 4, 7}};
  if (shape == Shape::kTetrahedron) return kTetrahedron;
  if (shape == Shape::kPyramid) return kPyramid;
  if (shape == Shape::kPrism) return kPrism;
  return kHexahedron;
}

// Lists a face's corners once each, since some tools write any shape as a collapsed hexahedron.
void ListCorners(std::span<const int64_t> of_element, const Face& face,
                 std::span<const int32_t> same, std::vector<int64_t>& corners) {
  corners.clear();
  for (const int32_t i : face) {
    const int64_t vertex = same[of_element[i]];
    if (std::ranges::count(corners, vertex) == 0) corners.push_back(vertex);
  }
}

// Whether its faces, as FacesOf lists them, enclose a negative volume.
bool IsMirrored(Shape shape, std::span<const int64_t> corners, std::span<const Vec3> vertices) {
  const auto arm = [&](int32_t i) { return vertices[corners[i]] - vertices[corners[0]]; };
  double volume = 0;
  for (const auto& [a, b, c, d] : FacesOf(shape)) {
    volume += Dot(arm(a) + arm(b) + arm(c) + arm(d), Cross(arm(c) - arm(a), arm(d) - arm(b)));
  }
  return volume < 0;
}

// The faces that belong to one volume alone. `same` has the vertex that each vertex stands for.
std::vector<BoundaryFace> LoneFaces(const ElementList& volumes, std::span<const Vec3> vertices,
                                    std::span<const int32_t> same) {
  constexpr size_t kMostFaces = 6;
  // Each face's sorted corners, and kMostFaces · element + face.
  std::vector<std::pair<Face, size_t>> all;
  std::vector<int64_t> corners;
  for (size_t element = 0; element < volumes.size(); ++element) {
    if (!IsVolume(volumes[element].shape)) continue;
    const std::span<const Face> faces = FacesOf(volumes[element].shape);
    for (size_t face = 0; face < faces.size(); ++face) {
      ListCorners(volumes.corners(element), faces[face], same, corners);
      if (corners.size() < 3) continue;
      Face key = {-1, -1, -1, -1};
      std::ranges::transform(corners, key.begin(),
                             [](int64_t corner) { return static_cast<int32_t>(corner); });
      std::ranges::sort(key);
      all.emplace_back(key, kMostFaces * element + face);
    }
  }
  std::ranges::sort(all);

  std::vector<size_t> alone;
  for (size_t i = 0; i < all.size(); ++i) {
    const bool is_shared = (i > 0 && all[i - 1].first == all[i].first) ||
                           (i + 1 < all.size() && all[i + 1].first == all[i].first);
    if (!is_shared) alone.push_back(all[i].second);
  }
  std::ranges::sort(alone);

  std::vector<BoundaryFace> boundary;
  boundary.reserve(alone.size());
  for (const size_t code : alone) {
    const size_t element = code / kMostFaces;
    const Shape shape = volumes[element].shape;
    ListCorners(volumes.corners(element), FacesOf(shape)[code % kMostFaces], same, corners);
    if (IsMirrored(shape, volumes.corners(element), vertices)) {
      std::reverse(corners.begin() + 1, corners.end());
    }
    boundary.push_back({element, corners});
  }
  return boundary;
}

// Whether no two volumes share a node, as in the output of a discontinuous method.
bool ShareNoNode(const ElementList& elements, size_t vertex_count) {
  std::vector<size_t> users(vertex_count, elements.size());
  for (size_t element = 0; element < elements.size(); ++element) {
    if (!IsVolume(elements[element].shape)) continue;
    for (const int64_t vertex : elements.corners(element)) {
      if (std::exchange(users[vertex], element) < element) return false;
    }
  }
  return true;
}

// Joins the corners that are equal but for rounding, which stays far below their edges.
void JoinRoundedCopies(std::span<const BoundaryFace> faces, std::span<const Vec3> vertices,
                       const Rounding& rounding, DisjointSets& places) {
  constexpr double kOfAnEdge = 1e-6;
  constexpr double kMostOfAnEdge = 0.01;
  const bool has_digits = rounding.evidence() == Rounding::Evidence::kCertain;
  std::vector<double> reaches(vertices.size(), Box::kInfinity);
  for (const BoundaryFace& face : faces) {
    const Vec3* previous = &vertices[face.corners.back()];
    for (const int64_t vertex : face.corners) {
      const Vec3& point = vertices[vertex];
      const double edge = Norm(point - *std::exchange(previous, &point));
      if (edge == 0) continue;
      const double printed = has_digits ? rounding.Reach(LargestCoordinate(point) + edge) : 0;
      double& reach = reaches[places.Find(static_cast<int32_t>(vertex))];
      reach = std::min(reach, std::clamp(printed, kOfAnEdge * edge, kMostOfAnEdge * edge));
    }
  }
  std::vector<BoxTree::Item> items;
  for (int64_t i = 0; i < std::ssize(vertices); ++i) {
    if (reaches[i] < Box::kInfinity)
      items.push_back({Box{vertices[i], vertices[i]}.Enlarged(reaches[i] / 2), i});
  }
  BoxTree(std::move(items)).ForEachOverlap([&](int64_t a, int64_t b) {
    places.Join(static_cast<int32_t>(a), static_cast<int32_t>(b));
  });
}

// Returns for each vertex the first one at its place.
std::vector<int32_t> FirstCopies(const ElementList& elements, std::span<const BoundaryFace> faces,
                                 std::span<const Vec3> vertices, const Rounding& rounding) {
  DisjointSets places(vertices.size());
  absl::flat_hash_map<std::tuple<double, double, double>, int32_t> first_at;
  for (int32_t i = 0; i < places.size(); ++i) {
    const auto [x, y, z] = vertices[i];
    places.Join(i, first_at.try_emplace({x, y, z}, i).first->second);
  }
  // If the volumes do share nodes, a gap between two bodies is meant, however narrow it is.
  if (ShareNoNode(elements, vertices.size())) JoinRoundedCopies(faces, vertices, rounding, places);
  return places.FindAll();
}

// Calls visit(sorted corners) for a triangle, or for the four triangles on a quad's corners.
template <class Visit>
void ForEachTriple(std::span<const int64_t> corners, std::span<const int32_t> same,
                   const Visit& visit) {
  if (corners.size() > 4) return;
  for (size_t first = 0; first < (corners.size() == 4 ? 4 : 1); ++first) {
    std::array<int32_t, 3> triple = {};
    for (size_t i = 0; i < 3; ++i) triple[i] = same[corners[(first + i) % corners.size()]];
    std::ranges::sort(triple);
    visit(triple);
  }
}

// An element covers a face if they have three corners in common.
void FindCovers(const ElementList& elements, std::span<const int32_t> same,
                std::vector<BoundaryFace>& faces) {
  using Triple = std::array<int32_t, 3>;
  absl::flat_hash_map<Triple, size_t> face_with;
  for (size_t face = 0; face < faces.size(); ++face) {
    ForEachTriple(faces[face].corners, same, [&](const Triple& key) { face_with[key] = face; });
  }
  for (size_t element = 0; element < elements.size(); ++element) {
    if (IsVolume(elements[element].shape)) continue;
    ForEachTriple(elements.corners(element), same, [&](const Triple& key) {
      const auto face = face_with.find(key);
      if (face == face_with.end()) return;
      std::vector<size_t>& covers = faces[face->second].covers;
      if (covers.empty() || covers.back() != element) covers.push_back(element);
    });
  }
}

}  // namespace

VolumeBoundary FindBoundary(const ElementList& elements, std::span<const Vec3> vertices,
                            const Rounding* rounding) {
  std::vector<int32_t> same(vertices.size());
  std::iota(same.begin(), same.end(), 0);
  VolumeBoundary boundary = {LoneFaces(elements, vertices, same)};
  if (rounding != nullptr) {
    std::vector<int32_t> copies = FirstCopies(elements, boundary.faces, vertices, *rounding);
    if (copies != same) {
      same = std::move(copies);
      std::vector<BoundaryFace> faces = LoneFaces(elements, vertices, same);
      if (faces.size() < boundary.faces.size()) boundary = {std::move(faces), true};
    }
  }
  FindCovers(elements, same, boundary.faces);
  return boundary;
}

}  // namespace h2bem
