// What every reader does with the vertices and elements that it finds.

#ifndef ENGINE_MESH_FORMATS_MESH_BUILDER_H_
#define ENGINE_MESH_FORMATS_MESH_BUILDER_H_

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "engine/base/vec3.h"
#include "engine/mesh/formats/boundary.h"
#include "engine/mesh/formats/elements.h"
#include "engine/mesh/formats/group_table.h"
#include "engine/mesh/formats/mesh_file.h"
#include "engine/mesh/formats/middle_nodes.h"
#include "engine/mesh/formats/node_order.h"
#include "engine/mesh/formats/scanner.h"

namespace h2bem {

// Turns a file's elements into triangles, in order, and words the notices. Each `position` is
// where the item stands in the scanner's content. The scanner must outlive the builder.
class MeshBuilder {
 public:
  // `first_vertex` is what the format calls vertex 0, for messages.
  explicit MeshBuilder(const Scanner& scanner, int first_vertex = 0)
      : scanner_(scanner), first_vertex_(first_vertex) {}
  // A format that can have volumes uses this constructor.
  MeshBuilder(const Scanner& scanner, const ReadOptions& options)
      : scanner_(scanner), options_(options) {}

  const ReadOptions& options() const { return options_; }
  // Notes that the file gives other triangles than it would with ReadOptions::has_first_rules.
  void NoteNewRule() { file_.differs_from_first_rules = true; }

  absl::Status AddVertex(const Vec3& point, size_t position);
  std::span<const Vec3> vertices() const { return vertices_; }
  int64_t vertex_count() const { return std::ssize(vertices_); }

  // The digits of the coordinates that were read as text.
  PrintedDigits& digits() { return file_.digits; }

  // Sets the next element's number. Without this, elements count from 0.
  void SetNumber(int64_t number) { next_number_ = number; }

  // Sets the order of the nodes that follow the corners, for all further elements.
  void SetNodeOrder(NodeOrder order) { node_order_ = order; }

  // `nodes` are zero-based, and their vertices may be added later. A polygon or strip of one or two
  // is a point or a line, which is skipped. A node other than a corner may be kNoNode.
  absl::Status Add(Shape shape, std::span<const int64_t> nodes, size_t position,
                   std::span<const size_t> groups = {});

  // Counts an element of a kind that is not read, for a notice.
  void SkipElement(std::string_view kind) {
    if (other_elements_++ == 0) other_kind_ = kind;
  }

  // Puts a volume's face into a group, without making it a surface element.
  void NameFace(std::span<const int64_t> corners, size_t position, size_t group);
  // Gives each element from `first_element` on the group of its cell, unless that is 0 or less. The
  // cells count as the elements do without SetNumber, from `first_cell`.
  void GroupByCell(std::span<const int64_t> numbers, size_t first_element, int64_t first_cell);
  int64_t cell_count() const { return next_number_; }

  // The elements so far, without the points and lines.
  const ElementList& elements() const { return elements_; }
  GroupTable& groups() { return groups_; }

  void AddNotice(std::string notice) { file_.notices.push_back(std::move(notice)); }

  absl::StatusOr<MeshFile> Finish(std::string format) &&;

 private:
  struct OrderCounts {
    int64_t second = 0;
    int64_t higher = 0;
  };

  absl::Status CheckCorners() const;
  absl::Status SplitSurfaceElements();
  absl::Status SplitBoundary();
  VolumeBoundary Boundary() const;
  std::optional<Finding> OmittedBoundary() const;
  absl::Status SplitPolygon(size_t element, std::span<const int64_t> corners);
  absl::Status SplitFace(size_t element, std::span<const int64_t> corners);
  void AddTriangle(size_t element, int64_t a, int64_t b, int64_t c);
  void Notice(int64_t count, const char* verb, const char* noun, std::string_view rest);
  void NoticeFlattened(const OrderCounts& counts);

  const Scanner& scanner_;
  int first_vertex_ = 0;
  ReadOptions options_;
  MeshFile file_;  // Finish gives it the vertices, the triangles and the groups.
  std::vector<Vec3> vertices_;
  ElementList elements_;
  GroupTable groups_;
  int64_t next_number_ = 0;
  NodeOrder node_order_ = NodeOrder::kUnknown;
  MiddleNodes middle_nodes_;
  Rounding rounding_;  // Finish sets it if there are middle nodes.

  int64_t other_elements_ = 0;
  std::string other_kind_;  // The kind of the first of those.
  int64_t points_and_lines_ = 0;
  int64_t faces_ = 0;
  int64_t volumes_ = 0;
  std::optional<size_t> first_polyhedron_;  // Its position in the file.
  OrderCounts face_orders_;
  OrderCounts volume_orders_;
  int64_t polygons_ = 0;
  int64_t non_convex_polygons_ = 0;

  std::vector<Triangle> triangles_;
  std::vector<std::pair<size_t, int32_t>> sources_;  // See GroupTable::Finish.
};

// The next word of the scanner's line, or its next bytes as `type`.
absl::StatusOr<double> ReadCoordinate(Scanner& in, MeshBuilder& builder, BinaryType type);

// Adds the vertex whose coordinates come next on the scanner's line, or in its bytes as `type`.
absl::Status ReadVertex(Scanner& in, MeshBuilder& builder,
                        BinaryType type = {BinaryType::Kind::kReal, 8});

}  // namespace h2bem

#endif  // ENGINE_MESH_FORMATS_MESH_BUILDER_H_
