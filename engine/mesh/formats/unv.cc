// The file is a row of data sets. Each stands between two lines of "-1", and begins with its
// number.

#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/str_format.h"
#include "engine/base/status_macros.h"
#include "engine/mesh/formats/mesh_builder.h"
#include "engine/mesh/formats/node_numbers.h"
#include "engine/mesh/formats/readers.h"
#include "engine/mesh/formats/scanner.h"
#include "engine/mesh/formats/unread.h"

namespace h2bem {
namespace {

using enum Shape;

constexpr int64_t kUnits = 164;
constexpr int64_t kNodes = 2411;
constexpr int64_t kElementsDataset = 2412;
constexpr std::array<int64_t, 4> kGroups = {2435, 2452, 2467, 2477};
constexpr std::array<int64_t, 4> kOldMeshes = {15, 71, 780, 781};

// Rods, beams and pipes have one more record, of their orientation.
bool IsBeam(int64_t type) { return type <= 32; }
// Plates, membranes and shells, and elements of plane stress or strain.
bool IsSheet(int64_t type) { return type >= 41 && type <= 96; }
bool IsSolid(int64_t type) { return (type >= 101 && type <= 119) || type == 312; }

// An element's nodes run around its edges, so those between the corners come in between.
struct Layout {
  bool is_solid;
  size_t nodes;
  Shape shape;
  std::array<size_t, 8> corners;
};

constexpr Layout kLayouts[] = {{false, 3, kTriangle, {0, 1, 2}},
                               {false, 6, kTriangle, {0, 2, 4}},
                               {false, 9, kTriangle, {0, 3, 6}},
                               {false, 4, kQuad, {0, 1, 2, 3}},
                               {false, 8, kQuad, {0, 2, 4, 6}},
                               {false, 12, kQuad, {0, 3, 6, 9}},
                               {true, 4, kTetrahedron, {0, 1, 2, 3}},
                               {true, 10, kTetrahedron, {0, 2, 4, 9}},
                               {true, 5, kPyramid, {0, 1, 2, 3, 4}},
                               {true, 13, kPyramid, {0, 2, 4, 6, 12}},
                               {true, 6, kPrism, {0, 1, 2, 3, 4, 5}},
                               {true, 15, kPrism, {0, 2, 4, 9, 11, 13}},
                               {true, 8, kHexahedron, {0, 1, 2, 3, 4, 5, 6, 7}},
                               {true, 20, kHexahedron, {0, 2, 4, 6, 12, 14, 16, 18}}};
// Salome's biquadratic quad has the type of a quadratic one, and as many nodes as a cubic triangle.
constexpr Layout kQuadWithCentre = {false, 9, kQuad, {0, 2, 4, 6}};

const Layout* LayoutOf(int64_t type, size_t nodes) {
  if (IsSheet(type) && type % 10 == 5 && nodes == kQuadWithCentre.nodes) return &kQuadWithCentre;
  const auto* layout = std::ranges::find_if(kLayouts, [&](const Layout& each) {
    return each.is_solid == IsSolid(type) && each.nodes == nodes;
  });
  return layout == std::end(kLayouts) ? nullptr : layout;
}

// Moves past the line of "-1", if that comes next.
bool TakeDelimiter(Scanner& in) {
  Scanner ahead = in;
  if (ahead.NextWord() != "-1" || !ahead.Word().empty()) return false;
  ahead.SkipLine();
  in = ahead;
  return true;
}

class UnvReader {
 public:
  UnvReader(std::string_view content, const ReadOptions& options)
      : in_(content), builder_(in_, options) {
    // Without the corners between them, the other nodes run as Nastran's do.
    builder_.SetNodeOrder(NodeOrder::kNastran);
  }

  absl::StatusOr<MeshFile> Read() && {
    while (in_.SeekWord()) {
      if (!TakeDelimiter(in_)) return in_.Unexpected(in_.Word(), "-1, which begins a data set");
      H2BEM_RETURN_IF_ERROR(ReadDataSet());
    }
    return std::move(builder_).Finish("UNV");
  }

 private:
  absl::Status ReadDataSet() {
    in_.SeekWord();
    const std::string_view word = in_.Word();
    // A letter may follow, as in the binary set 58b.
    const int64_t set = ParseInteger(word).value_or(0);
    in_.SkipLine();
    if (std::ranges::count(kOldMeshes, set) > 0) {
      return in_.Error(NotRead(absl::StrFormat("UNV with the obsolete data set %d", set)));
    }
    if (set == kUnits) NoticeUnit();
    while (!TakeDelimiter(in_)) {
      if (!in_.SeekWord()) return in_.Unexpected("", "-1, which ends a data set");
      if (set == kNodes) {
        H2BEM_RETURN_IF_ERROR(ReadNode());
      } else if (set == kElementsDataset) {
        H2BEM_RETURN_IF_ERROR(ReadElement());
      } else if (std::ranges::count(kGroups, set) > 0) {
        H2BEM_RETURN_IF_ERROR(ReadGroup());
      } else {
        in_.SkipLine();
      }
    }
    return absl::OkStatus();
  }

  // The second record begins with the number of the file's units in a metre.
  void NoticeUnit() {
    Scanner ahead = in_;
    ahead.SkipLine();
    const double per_metre = ParseReal(ahead.NextWord()).value_or(1);
    if (per_metre == 1 || !(per_metre > 0)) return;
    builder_.AddNotice(absl::StrFormat(
        "The file says that its unit is %g m. That is applied only if it is given as the unit.",
        1 / per_metre));
  }

  // The values may run over several lines.
  absl::Status ReadIntegers(std::span<int64_t> values, std::string_view what) {
    for (int64_t& value : values) {
      in_.SeekWord();
      H2BEM_ASSIGN_OR_RETURN(value, in_.Integer(what));
    }
    return absl::OkStatus();
  }

  absl::Status ReadNode() {
    std::array<int64_t, 4> record = {};
    H2BEM_RETURN_IF_ERROR(ReadIntegers(record, "a node's number, systems and colour"));
    H2BEM_RETURN_IF_ERROR(nodes_.Append(record[0], in_, in_.position()));
    in_.SeekWord();
    H2BEM_RETURN_IF_ERROR(ReadVertex(in_, builder_));
    return in_.EndLine();
  }

  absl::Status ReadElement() {
    const size_t position = in_.position();
    std::array<int64_t, 5> record = {};
    H2BEM_RETURN_IF_ERROR(ReadIntegers(record, "an element's number, type, tables and colour"));
    const int64_t number = record[0];
    const int64_t type = record[1];
    H2BEM_ASSIGN_OR_RETURN(const int64_t count, in_.Count("the number of an element's nodes"));
    std::vector<int64_t> nodes(count + (IsBeam(type) ? 3 : 0));
    H2BEM_RETURN_IF_ERROR(ReadIntegers(nodes, "a node's number"));
    H2BEM_RETURN_IF_ERROR(in_.EndLine());
    if (!IsSheet(type) && !IsSolid(type)) return builder_.Add(kPointOrLine, {}, position);

    const Layout* layout = LayoutOf(type, nodes.size());
    if (layout == nullptr) {
      return in_.ErrorAt(position, "element %d has the type %d with %d nodes, which is not read",
                         number, type, count);
    }
    const FileElement element = {layout->shape, number, position};
    const auto corners = std::span(layout->corners).first(CornerCount(layout->shape));
    std::vector<int64_t> vertices;
    vertices.reserve(nodes.size());
    for (const size_t corner : corners) {
      H2BEM_ASSIGN_OR_RETURN(vertices.emplace_back(), nodes_.VertexOf(nodes[corner], element, in_));
    }
    for (size_t i = 0; vertices.size() < nodes.size(); ++i) {
      if (std::ranges::count(corners, i) == 0)
        vertices.push_back(nodes_.Find(nodes[i]).value_or(kNoNode));
    }
    elements_[number] = builder_.elements().size();
    builder_.SetNumber(number);
    return builder_.Add(layout->shape, vertices, position);
  }

  absl::Status ReadGroup() {
    constexpr int64_t kElementMember = 8;
    std::array<int64_t, 7> record = {};
    H2BEM_RETURN_IF_ERROR(ReadIntegers(record, "a group's number and its active sets"));
    H2BEM_ASSIGN_OR_RETURN(const int64_t count, in_.Count("the number of a group's members"));
    in_.SkipLine();
    const std::string_view name = in_.RestOfLine();
    GroupTable& groups = builder_.groups();
    std::optional<size_t> group;
    for (int64_t i = 0; i < count; ++i) {
      std::array<int64_t, 4> member = {};
      H2BEM_RETURN_IF_ERROR(ReadIntegers(member, "a member of a group"));
      const auto element = elements_.find(member[1]);
      if (member[0] != kElementMember || element == elements_.end()) continue;
      if (!group) {
        // Gmsh numbers the groups of each dimension apart.
        group = groups.Numbered(record[0], Dimension(builder_.elements()[element->second].shape));
        groups.SetName(*group, name);
      }
      groups.Add(*group, element->second);
    }
    return absl::OkStatus();
  }

  Scanner in_;
  MeshBuilder builder_;
  NodeNumbers nodes_;
  absl::flat_hash_map<int64_t, size_t> elements_;  // The builder's index for each number.
};

}  // namespace

bool IsUnv(std::string_view content) {
  Scanner in(content);
  return TakeDelimiter(in) && ParseInteger(in.NextWord()).has_value() && in.Word().empty();
}

absl::StatusOr<MeshFile> ReadUnv(std::string_view content, const ReadOptions& options) {
  return UnvReader(content, options).Read();
}

}  // namespace h2bem
