#include "engine/mesh/formats/mesh_builder.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "absl/strings/str_format.h"
#include "engine/base/status_macros.h"
#include "engine/mesh/formats/polygon.h"
#include "engine/mesh/wording.h"

namespace h2bem {
namespace {

constexpr size_t kMostItems = std::numeric_limits<int32_t>::max();

}  // namespace

absl::Status MeshBuilder::AddVertex(const Vec3& point, size_t position) {
  if (!std::isfinite(point.x) || !std::isfinite(point.y) || !std::isfinite(point.z)) {
    return scanner_.ErrorAt(position, "a vertex is %s, but coordinates must be finite",
                            PointText(point));
  }
  if (vertices_.size() == kMostItems) {
    return scanner_.ErrorAt(position, "a file may have %d vertices", kMostItems);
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
    return scanner_.ErrorAt(position, "element %d has %s, but needs %d", number,
                            Counted(std::ssize(nodes), "node"), corners);
  }
  if (groups.size() > GroupTable::kMostForAnElement) {
    return scanner_.ErrorAt(position, "element %d is in %d groups, but may be in at most %d",
                            number, groups.size(), GroupTable::kMostForAnElement);
  }
  ++(IsVolume(shape) ? volumes_ : faces_);
  if (shape == Shape::kOtherVolume && !first_polyhedron_) first_polyhedron_ = position;
  if (nodes.size() > corners) {
    const std::string_view places = MiddlePlaces(node_order_, shape, nodes.size());
    OrderCounts& counts = IsVolume(shape) ? volume_orders_ : face_orders_;
    ++(places.empty() ? counts.higher : counts.second);
    if (!places.empty()) middle_nodes_.Add(elements_.size(), places, nodes.subspan(corners));
  }
  for (const size_t group : groups) groups_.Add(group, elements_.size());
  elements_.Add({shape, number, position}, nodes.first(corners));
  return absl::OkStatus();
}

void MeshBuilder::NameFace(std::span<const int64_t> corners, size_t position, size_t group) {
  groups_.Add(group, elements_.size());
  elements_.Add({Shape::kPolygon, 0, position, /*is_label=*/true}, corners);
}

void MeshBuilder::GroupByCell(std::span<const int64_t> numbers, size_t first_element,
                              int64_t first_cell) {
  for (size_t index = first_element; index < elements_.size(); ++index) {
    const FileElement& element = elements_[index];
    const int64_t number = numbers[element.number - first_cell];
    if (number > 0) groups_.Add(groups_.Numbered(number, Dimension(element.shape)), index);
  }
}

absl::Status MeshBuilder::CheckCorners() const {
  for (size_t element = 0; element < elements_.size(); ++element) {
    for (const int64_t corner : elements_.corners(element)) {
      if (corner >= 0 && corner < vertex_count()) continue;
      return scanner_.ErrorAt(elements_[element].position,
                              "a %s refers to vertex %d, but the file has %s, numbered from %d",
                              IsVolume(elements_[element].shape) ? "volume" : "face",
                              corner + first_vertex_, Counted(vertex_count(), "vertex", "vertices"),
                              first_vertex_);
    }
  }
  return absl::OkStatus();
}

void MeshBuilder::AddTriangle(size_t element, int64_t a, int64_t b, int64_t c) {
  sources_.emplace_back(element, static_cast<int32_t>(triangles_.size()));
  triangles_.push_back({static_cast<int32_t>(a), static_cast<int32_t>(b), static_cast<int32_t>(c)});
  file_.labels.elements.push_back(elements_[element].number);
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

absl::Status MeshBuilder::SplitFace(size_t element, std::span<const int64_t> corners) {
  const auto first = static_cast<int32_t>(triangles_.size());
  H2BEM_RETURN_IF_ERROR(SplitPolygon(element, corners));
  if (middle_nodes_.empty()) return absl::OkStatus();
  if (std::optional<CurvedElement> curved = middle_nodes_.CurvedFace(
          element, elements_.corners(element), corners, vertices_, rounding_)) {
    curved->first_triangle = first;
    curved->triangle_count = static_cast<int32_t>(triangles_.size()) - first;
    file_.labels.curved.push_back(*curved);
  }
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
    } else if (!IsVolume(elements_[element].shape) && !elements_[element].is_label) {
      H2BEM_RETURN_IF_ERROR(SplitFace(element, corners));
    }
  }
  Notice(volumes_, "Skipped", "volume element", ": only surface elements are used");
  NoticeFlattened(face_orders_);
  return absl::OkStatus();
}

VolumeBoundary MeshBuilder::Boundary() const {
  const Rounding rounding(vertices_, file_.digits, 1);
  return FindBoundary(elements_, vertices_, options_.has_first_rules ? nullptr : &rounding);
}

absl::Status MeshBuilder::SplitBoundary() {
  if (first_polyhedron_) {
    return scanner_.ErrorAt(*first_polyhedron_,
                            "this volume mesh %s, and its boundary is only found for tetrahedra, "
                            "pyramids, prisms and hexahedra: save its surface",
                            faces_ == 0 ? "has no surface elements" : "has other polyhedra");
  }
  const VolumeBoundary boundary = Boundary();
  if (boundary.has_matched_copies) NoteNewRule();
  std::vector<bool> is_on_boundary(elements_.size());
  for (const auto& [element, corners, covers] : boundary.faces) {
    const auto first = static_cast<int32_t>(triangles_.size());
    H2BEM_RETURN_IF_ERROR(SplitFace(element, corners));
    for (const size_t cover : covers) {
      is_on_boundary[cover] = !elements_[cover].is_label;
      for (int32_t i = first; i < std::ssize(triangles_); ++i) sources_.emplace_back(cover, i);
    }
  }
  Notice(volumes_, "Took the boundary of", "volume element",
         faces_ == 0 ? ": there are no surface elements" : "");
  Notice(faces_ - std::ranges::count(is_on_boundary, true), "Skipped", "surface element",
         " off that boundary");
  NoticeFlattened(volume_orders_);
  return absl::OkStatus();
}

std::optional<Finding> MeshBuilder::OmittedBoundary() const {
  if (volumes_ == 0 || first_polyhedron_) return std::nullopt;
  Finding omitted = {FindingKind::kOmittedBoundary, 0, true, "", {}};
  const std::vector<BoundaryFace> faces = Boundary().faces;
  for (const auto& [element, corners, covers] : faces) {
    if (std::ranges::any_of(covers, [&](size_t each) { return !elements_[each].is_label; }))
      continue;
    if (++omitted.count > static_cast<int64_t>(Finding::kMostPlaces)) continue;
    Vec3 sum = {};
    for (const int64_t corner : corners) sum = sum + vertices_[corner];
    omitted.places.push_back(
        {-1, elements_[element].number, (1 / static_cast<double>(corners.size())) * sum});
  }
  if (omitted.count == 0) return std::nullopt;
  omitted.message = absl::StrFormat(
      "Kept only the file's surface elements, which leave out %d of the %d faces on its volume's "
      "boundary, such as that at %s. For the whole boundary with its groups, give "
      "--surface=boundary, or surface=\"boundary\" in Python. --surface=elements confirms this "
      "choice.",
      omitted.count, faces.size(), PlaceText(omitted.places.front()));
  return omitted;
}

void MeshBuilder::Notice(int64_t count, const char* verb, const char* noun, std::string_view rest) {
  if (count > 0) AddNotice(absl::StrFormat("%s %s%s.", verb, Counted(count, noun), rest));
}

void MeshBuilder::NoticeFlattened(const OrderCounts& counts) {
  Notice(counts.second, "Flattened", "second-order element",
         ": only the corners are used, unless the mesh is refined");
  Notice(counts.higher, "Flattened", "higher-order element",
         ": only the corners are used, even if the mesh is refined");
}

absl::StatusOr<MeshFile> MeshBuilder::Finish(std::string format) && {
  H2BEM_RETURN_IF_ERROR(CheckCorners());
  if (!middle_nodes_.empty()) rounding_ = Rounding(vertices_, file_.digits, 1);
  Notice(other_elements_, "Skipped", "element", " of another kind, such as " + Quoted(other_kind_));
  Notice(points_and_lines_, "Skipped", "point or line element", "");
  if (faces_ == 0 || (volumes_ > 0 && options_.surface == SurfaceChoice::kBoundary)) {
    H2BEM_RETURN_IF_ERROR(SplitBoundary());
  } else {
    H2BEM_RETURN_IF_ERROR(SplitSurfaceElements());
    if (options_.surface == SurfaceChoice::kDefault) file_.omitted_boundary = OmittedBoundary();
  }
  if (triangles_.empty()) return scanner_.Error("the file has no triangles, quads or polygons");
  if (triangles_.size() > kMostItems) {
    return scanner_.Error("a file may have %d triangles", kMostItems);
  }
  Notice(polygons_, "Split", "polygon", " into triangles");
  Notice(non_convex_polygons_, "Split", "non-convex polygon",
         " along inner diagonals, not as a fan from the first corner");

  file_.surface = {std::move(vertices_), std::move(triangles_)};
  file_.labels.groups = std::move(groups_).Finish(std::move(sources_));
  file_.labels.curved.shrink_to_fit();
  file_.format = std::move(format);
  return std::move(file_);
}

absl::StatusOr<double> ReadCoordinate(Scanner& in, MeshBuilder& builder, BinaryType type) {
  H2BEM_ASSIGN_OR_RETURN(const double value, in.Number(type, "a coordinate"));
  if (!in.binary()) builder.digits().Include(in.last_word());
  return value;
}

absl::Status ReadVertex(Scanner& in, MeshBuilder& builder, BinaryType type) {
  const size_t position = in.position();
  Vec3 point = {};
  for (int axis = 0; axis < 3; ++axis) {
    H2BEM_ASSIGN_OR_RETURN(point[axis], ReadCoordinate(in, builder, type));
  }
  return builder.AddVertex(point, position);
}

}  // namespace h2bem
