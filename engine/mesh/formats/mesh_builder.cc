#include "engine/mesh/formats/mesh_builder.h"

#include <cmath>
#include <limits>
#include <utility>

#include "absl/strings/str_format.h"
#include "engine/base/status_macros.h"
#include "engine/mesh/formats/boundary.h"
#include "engine/mesh/formats/polygon.h"
#include "engine/mesh/wording.h"

namespace h2bem {
namespace {

constexpr size_t kMostItems = std::numeric_limits<int32_t>::max();

}  // namespace

absl::Status MeshBuilder::AddVertex(const Vec3& point, size_t position) {
  if (!std::isfinite(point.x) || !std::isfinite(point.y) || !std::isfinite(point.z)) {
    return scanner_.ErrorAt(
        position,
        absl::StrFormat("a vertex is %s, but coordinates must be finite", PointText(point)));
  }
  if (vertices_.size() == kMostItems) {
    return scanner_.ErrorAt(position, absl::StrFormat("a file may have %d vertices", kMostItems));
  }
  vertices_.push_back(point);
  return absl::OkStatus();
}

absl::Status MeshBuilder::Add(Shape shape, std::span<const int64_t> nodes, size_t position,
                              std::span<const size_t> groups) {
  const int64_t number = next_number_;
  if (number < std::numeric_limits<int64_t>::max()) ++next_number_;
  const bool is_free = shape == Shape::kPolygon || shape == Shape::kStrip;
  if (is_free && nodes.empty()) return scanner_.ErrorAt(position, "a face has no corners");
  if (shape == Shape::kPointOrLine || (is_free && nodes.size() < 3)) {
    ++points_and_lines_;
    return absl::OkStatus();
  }
  const size_t corners = is_free ? nodes.size() : CornerCount(shape);
  if (nodes.size() < corners) {
    return scanner_.ErrorAt(position, absl::StrFormat("element %d has %s, but needs %d", number,
                                                      Counted(std::ssize(nodes), "node"), corners));
  }
  if (groups.size() > GroupTable::kMostForAnElement) {
    return scanner_.ErrorAt(
        position, absl::StrFormat("element %d is in %d groups, but may be in at most %d", number,
                                  groups.size(), GroupTable::kMostForAnElement));
  }
  if (IsVolume(shape)) ++volumes_;
  if (nodes.size() > corners) ++(IsVolume(shape) ? curved_volumes_ : curved_faces_);
  for (const size_t group : groups) groups_.Add(group, elements_.size());
  elements_.Add({shape, number, position}, nodes.first(corners));
  return absl::OkStatus();
}

absl::Status MeshBuilder::CheckCorners() const {
  for (size_t element = 0; element < elements_.size(); ++element) {
    for (const int64_t corner : elements_.corners(element)) {
      if (corner >= 0 && corner < vertex_count()) continue;
      return scanner_.ErrorAt(
          elements_[element].position,
          absl::StrFormat("a %s refers to vertex %d, but the file has %s, numbered from %d",
                          IsVolume(elements_[element].shape) ? "volume" : "face",
                          corner + first_vertex_, Counted(vertex_count(), "vertex", "vertices"),
                          first_vertex_));
    }
  }
  return absl::OkStatus();
}

void MeshBuilder::AddTriangle(size_t element, int64_t a, int64_t b, int64_t c) {
  triangles_.push_back({static_cast<int32_t>(a), static_cast<int32_t>(b), static_cast<int32_t>(c)});
  element_of_triangle_.push_back(element);
}

absl::Status MeshBuilder::SplitPolygon(size_t element, std::span<const int64_t> corners) {
  std::vector<Vec3> points;
  if (corners.size() > 3) {
    ++polygons_;
    points.reserve(corners.size());
    for (const int64_t corner : corners) points.push_back(vertices_[corner]);
  }
  if (points.empty() || FanCovers(points)) {
    for (size_t i = 2; i < corners.size(); ++i) {
      AddTriangle(element, corners[0], corners[i - 1], corners[i]);
    }
    return absl::OkStatus();
  }
  const absl::StatusOr<std::vector<Triangle>> ears = ClipEars(points);
  if (!ears.ok()) {
    return scanner_.ErrorAt(elements_[element].position, std::string(ears.status().message()));
  }
  for (const auto& [a, b, c] : *ears) AddTriangle(element, corners[a], corners[b], corners[c]);
  ++non_convex_polygons_;
  return absl::OkStatus();
}

absl::Status MeshBuilder::SplitSurfaceElements() {
  for (size_t element = 0; element < elements_.size(); ++element) {
    const std::span<const int64_t> corners = elements_.corners(element);
    if (elements_[element].shape == Shape::kStrip) {
      for (size_t i = 2; i < corners.size(); ++i) {
        const size_t odd = i % 2;  // Every other triangle of a strip runs backward.
        AddTriangle(element, corners[i - 2 + odd], corners[i - 1 - odd], corners[i]);
      }
    } else if (!IsVolume(elements_[element].shape)) {
      H2BEM_RETURN_IF_ERROR(SplitPolygon(element, corners));
    }
  }
  Notice(volumes_, "Skipped", "volume element", ": only surface elements are used");
  Notice(curved_faces_, "Flattened", "higher-order element", ": only the corners are used");
  return absl::OkStatus();
}

absl::Status MeshBuilder::SplitBoundary() {
  for (size_t element = 0; element < elements_.size(); ++element) {
    if (elements_[element].shape != Shape::kOtherVolume) continue;
    return scanner_.ErrorAt(
        elements_[element].position,
        "this volume mesh has no surface elements, and its boundary is only "
        "found for tetrahedra, pyramids, prisms and hexahedra: save its surface");
  }
  for (const auto& [element, corners] : FindBoundary(elements_, vertices_)) {
    H2BEM_RETURN_IF_ERROR(SplitPolygon(element, corners));
  }
  Notice(volumes_, "Took the boundary of", "volume element", ": there are no surface elements");
  Notice(curved_volumes_, "Flattened", "higher-order element", ": only the corners are used");
  return absl::OkStatus();
}

void MeshBuilder::Notice(int64_t count, const char* verb, const char* noun, const char* rest) {
  if (count > 0) AddNotice(absl::StrFormat("%s %s%s.", verb, Counted(count, noun), rest));
}

absl::StatusOr<MeshFile> MeshBuilder::Finish(std::string format) && {
  H2BEM_RETURN_IF_ERROR(CheckCorners());
  Notice(points_and_lines_, "Skipped", "point or line element", "");
  const bool has_surface = elements_.size() > static_cast<size_t>(volumes_);
  H2BEM_RETURN_IF_ERROR(has_surface ? SplitSurfaceElements() : SplitBoundary());
  if (triangles_.empty()) return scanner_.Error("the file has no triangles, quads or polygons");
  if (triangles_.size() > kMostItems) {
    return scanner_.Error(absl::StrFormat("a file may have %d triangles", kMostItems));
  }
  Notice(polygons_, "Split", "polygon", " into triangles");
  Notice(non_convex_polygons_, "Split", "non-convex polygon",
         " along inner diagonals, not as a fan from the first corner");

  MeshFile file;
  file.surface = {std::move(vertices_), std::move(triangles_)};
  file.labels.elements.reserve(element_of_triangle_.size());
  for (const size_t element : element_of_triangle_) {
    file.labels.elements.push_back(elements_[element].number);
  }
  file.labels.groups = std::move(groups_).Finish(element_of_triangle_);
  file.format = std::move(format);
  file.notices = std::move(notices_);
  return file;
}

absl::Status ReadVertex(Scanner& in, MeshBuilder& builder, BinaryType type) {
  const size_t position = in.position();
  Vec3 point = {};
  for (int axis = 0; axis < 3; ++axis) {
    H2BEM_ASSIGN_OR_RETURN(point[axis], in.Number(type, "a coordinate"));
  }
  return builder.AddVertex(point, position);
}

}  // namespace h2bem
