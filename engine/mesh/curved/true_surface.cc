#include "engine/mesh/curved/true_surface.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>

#include "engine/mesh/curved/directions.h"
#include "engine/mesh/curved/edge_curves.h"
#include "engine/mesh/curved/element_patch.h"
#include "engine/mesh/curved/smoothing.h"
#include "engine/mesh/distance.h"
#include "engine/mesh/triangle_measures.h"

namespace h2bem {
namespace {

// The curved element of each triangle of `surface`, or null.
std::vector<const CurvedElement*> ElementsOfTriangles(const CheckedMesh& mesh) {
  std::vector<const CurvedElement*> elements(mesh.surface.triangles.size());
  for (const CurvedElement& element : mesh.labels.curved)
    std::fill_n(elements.begin() + element.first_triangle, element.triangle_count, &element);
  return elements;
}

// Three different vertices in a line have no interior that could follow their edges.
void StraightenIfDistinct(const Triangle& triangle, EdgeCurves& curves) {
  const auto [a, b, c] = triangle;
  if (a == b || b == c || c == a) return;
  for (int i = 0; i < 3; ++i) curves.Set(triangle[i], triangle[(i + 1) % 3], {});
}

// Where two elements disagree on an edge, the first that curves it counts.
void OfferEdges(const Triangle& triangle, const SurfacePatch& patch, EdgeCurves& curves) {
  for (int i = 0; i < 3; ++i) {
    const int32_t from = triangle[i];
    const int32_t to = triangle[(i + 1) % 3];
    if (curves.Get(from, to).IsStraight()) curves.Set(from, to, patch.edges[i]);
  }
}

}  // namespace

TrueSurface::TrueSurface(const CheckedMesh& mesh, std::optional<double> smooth_angle,
                         std::span<const Plane> mirrors)
    : mesh_(mesh), mirrors_(mirrors.begin(), mirrors.end()) {
  if (mesh.labels.is_sphere) {
    // The radial projection keeps to a plane through the centre by itself.
    std::erase_if(mirrors_, [](const Plane& plane) { return plane.position == 0; });
    if (!mirrors_.empty()) contacts_ = FindMirrorContacts(mesh, mirrors_);
  } else if (smooth_angle || !mesh.labels.curved.empty()) {
    contacts_ = FindMirrorContacts(mesh, mirrors_);
    MakePatches(smooth_angle);
  }
}

void TrueSurface::MakePatches(std::optional<double> smooth_angle) {
  const SurfaceMesh& flat = mesh_.conforming();
  const auto count = static_cast<int32_t>(flat.triangles.size());
  const std::vector<const CurvedElement*> elements = ElementsOfTriangles(mesh_);
  patch_indices_.assign(count, kFlat);
  EdgeCurves curves;
  std::vector<Triangle> faceted;
  std::vector<Triangle> without_area;
  for (int32_t i = 0; i < count; ++i) {
    const CurvedElement* element = elements[mesh_.SourceTriangle(i)];
    if (TriangleArea(flat, i) == 0) {
      without_area.push_back(flat.triangles[i]);
    } else if (element == nullptr) {
      faceted.push_back(flat.triangles[i]);
    } else {
      patch_indices_[i] = static_cast<int32_t>(patches_.size());
      patches_.push_back(ElementPatch(mesh_, i, *element));
      OfferEdges(flat.triangles[i], patches_.back(), curves);
    }
  }
  for (const Triangle& triangle : without_area) StraightenIfDistinct(triangle, curves);
  if (smooth_angle) {
    AddSmoothCurves(
        ContinuedThroughMirrors({flat.vertices, std::move(faceted)}, contacts_, mirrors_),
        mesh_.rounding, *smooth_angle, curves);
  }

  for (int32_t i = 0; i < count; ++i) {
    const Triangle& triangle = flat.triangles[i];
    int32_t& index = patch_indices_[i];
    SurfacePatch patch = index == kFlat ? SurfacePatch() : patches_[index];
    for (int j = 0; j < 3; ++j) patch.edges[j] = curves.Get(triangle[j], triangle[(j + 1) % 3]);
    KeepInMirrors(triangle, patch);
    if (patch.IsFlat()) {
      index = kFlat;
    } else if (index == kFlat) {
      index = static_cast<int32_t>(patches_.size());
      patches_.push_back(patch);
    } else {
      patches_[index] = patch;
    }
  }
}

void TrueSurface::KeepInMirrors(const Triangle& triangle, SurfacePatch& patch) const {
  for (size_t bit = 0; bit < mirrors_.size(); ++bit) {
    const auto touches = [&](int i) { return (contacts_[triangle[i % 3]] >> bit & 1) != 0; };
    const auto flatten = [&](std::span<Vec3> terms) {
      for (Vec3& term : terms) term[mirrors_[bit].axis] = 0;
    };
    for (int i = 0; i < 3; ++i) {
      if (touches(i) && touches(i + 1)) flatten(patch.edges[i].terms);
    }
    if (touches(0) && touches(1) && touches(2)) flatten(patch.interior);
  }
}

bool TrueSurface::IsCurved(int32_t triangle) const {
  return mesh_.labels.is_sphere || (!patch_indices_.empty() && patch_indices_[triangle] != kFlat);
}

Vec3 TrueSurface::Lift(int32_t triangle, const Vec3& point) const {
  if (!IsCurved(triangle)) return point;
  const Corners corners = CornersOf(mesh_.conforming(), triangle);
  if (std::ranges::count(corners, point) > 0) return point;
  if (mesh_.labels.is_sphere) return OntoSphere(triangle, point);
  return point + patches_[patch_indices_[triangle]].Displacement(BarycentricOf(corners, point));
}

// An edge in a mirror off the centre goes to the circle in that plane, and draws its triangle
// along.
Vec3 TrueSurface::OntoSphere(int32_t triangle, const Vec3& point) const {
  const double radius = mesh_.scale;
  const Triangle& vertices = mesh_.conforming().triangles[triangle];
  const Corners corners = CornersOf(mesh_.conforming(), triangle);
  Vec3 drawn = point;
  for (size_t bit = 0; bit < mirrors_.size(); ++bit) {
    const int axis = mirrors_[bit].axis;
    const Barycentric at = BarycentricOf(corners, point);
    for (int i = 0; i < 3; ++i) {
      const int j = (i + 1) % 3;
      const double weight = at[i] + at[j];
      if (((contacts_[vertices[i]] & contacts_[vertices[j]]) >> bit & 1) == 0 || weight == 0)
        continue;
      Vec3 arm = corners[i] + (at[j] / weight) * (corners[j] - corners[i]);
      const double height = std::exchange(arm[axis], 0);
      const Vec3 to_circle = std::sqrt(radius * radius - height * height) * UnitOrZero(arm) - arm;
      if (at[(i + 2) % 3] == 0) return point + to_circle;
      drawn = drawn + weight * to_circle;
    }
  }
  return radius * UnitOrZero(drawn);
}

}  // namespace h2bem
