#include <algorithm>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "engine/base/status_macros.h"
#include "engine/mesh/formats/elements.h"
#include "engine/mesh/formats/mesh_builder.h"
#include "engine/mesh/formats/nastran_card.h"
#include "engine/mesh/formats/nastran_frames.h"
#include "engine/mesh/formats/nastran_names.h"
#include "engine/mesh/formats/node_numbers.h"
#include "engine/mesh/formats/readers.h"
#include "engine/mesh/formats/unread.h"

namespace h2bem {
namespace {

using enum Shape;

struct CardType {
  std::string_view name;
  Shape shape;
  size_t most_nodes = 0;
};

constexpr CardType kElements[] = {
    {"CTRIA3", kTriangle, 3},     {"CTRIAR", kTriangle, 3},   {"CTRIA6", kTriangle, 6},
    {"CQUAD4", kQuad, 4},         {"CQUADR", kQuad, 4},       {"CQUAD8", kQuad, 8},
    {"CQUAD", kQuad, 9},          {"CQUAD9", kQuad, 9},       {"CSHEAR", kQuad, 4},
    {"CTETRA", kTetrahedron, 10}, {"CPYRAM", kPyramid, 13},   {"CPYRA", kPyramid, 13},
    {"CPENTA", kPrism, 15},       {"CHEXA", kHexahedron, 20}, {"CBAR", kPointOrLine},
    {"CBEAM", kPointOrLine},      {"CROD", kPointOrLine},     {"CONROD", kPointOrLine},
    {"CTUBE", kPointOrLine},      {"PLOTEL", kPointOrLine}};

// Moves behind the first line for which `matches(its first word, the scanner behind that)`.
template <class Matches>
bool SkipPast(Scanner& in, const Matches& matches) {
  for (Scanner ahead = in; ahead.SeekWord();) {
    const std::string_view first = ahead.Word();
    const bool is_match = matches(first, ahead);
    ahead.SkipLine();
    if (is_match) {
      in = ahead;
      return true;
    }
  }
  return false;
}

bool BeginsBulk(std::string_view first, Scanner rest) {
  return IsKeyword(first, "begin") && IsKeyword(rest.Word().substr(0, 4), "bulk");
}

// Gmsh writes a pyramid's nodes in its own order. The third after the corners is then on the edge
// from corner 0 to the apex, and not on that from corner 2 to corner 3.
bool IsGmshPyramid(Shape shape, std::span<const int64_t> nodes, std::span<const Vec3> vertices) {
  constexpr size_t kTelling = 7;
  if (shape != kPyramid || nodes.size() <= kTelling || nodes[kTelling] == kNoNode) return false;
  const auto distance = [&](int a, int b) {
    return Norm(vertices[nodes[kTelling]] - 0.5 * (vertices[nodes[a]] + vertices[nodes[b]]));
  };
  return distance(0, 4) < distance(2, 3);
}

class NastranReader {
 public:
  NastranReader(std::string_view content, const ReadOptions& options)
      : in_(content), builder_(in_, options), frames_(in_) {}

  absl::StatusOr<MeshFile> Read() && {
    const std::string_view content = in_.rest();
    in_.HeedLineMarks();
    // A file that is meant to be included has neither BEGIN BULK nor ENDDATA.
    const bool must_end = SkipPast(in_, BeginsBulk);
    bool has_ended = false;
    for (NastranCard card; card.Read(in_);) {
      if (card.name().starts_with("ENDDATA")) {
        has_ended = true;
        // The ENDDATA of an included file ends only that file.
        if (!in_.SeekLineMark(card.position())) break;
      } else {
        H2BEM_RETURN_IF_ERROR(ReadCard(card));
      }
    }
    if (must_end && !has_ended) return in_.Unexpected("", "ENDDATA");
    // Cards may come in any order.
    H2BEM_RETURN_IF_ERROR(AddVertices());
    H2BEM_RETURN_IF_ERROR(AddElements());
    NameNastranParts(content, elements_, properties_, builder_.groups());
    LimitDigitsToFields();
    return std::move(builder_).Finish("Nastran");
  }

 private:
  struct Grid {
    Vec3 point;
    std::optional<int64_t> system;
    size_t position;
  };

  absl::Status ReadCard(const NastranCard& card) {
    const std::string& name = card.name();
    if (name == "GRID") return ReadGrid(card);
    if (const auto* type = std::ranges::find(kElements, name, &CardType::name);
        type != std::end(kElements)) {
      return ReadElement(card, *type);
    }
    if (name == "CORD2R" || name == "CORD2C" || name == "CORD2S") return frames_.Add(card);
    if (name == "GRDSET") {
      H2BEM_ASSIGN_OR_RETURN(default_system_, card.Integer(1, "a coordinate system's number", 0));
    }
    return Skip(card);
  }

  // Any other card is ignored, unless it could stand for a part of the mesh.
  absl::Status Skip(const NastranCard& card) {
    const std::string& name = card.name();
    if (name.starts_with("INCLUDE")) {
      return card.Error(kIncludeNotSent);
    }
    // An included file may begin the bulk data again.
    if (name == "BEGIN BU" && card.Text(0) == "lk") return absl::OkStatus();
    if (name.starts_with("BEGIN")) return card.Error("parts and superelements are not read");
    if (name.starts_with('=')) return card.Error("cards that are replicated by = are not read");
    if (name.starts_with('#')) return absl::OkStatus();
    const std::string_view word = Scanner(name).Word();
    const bool is_misaligned = word != name && (word.starts_with("GRID") || word.starts_with('C'));
    if (word.empty() || !absl::ascii_isalpha(word.front()) || is_misaligned) {
      return card.Error("expected a card's name in the first 8 columns, found " + Quoted(name));
    }
    if (name.starts_with('C') && !name.starts_with("CORD")) builder_.SkipElement(name);
    return absl::OkStatus();
  }

  absl::Status ReadGrid(const NastranCard& card) {
    H2BEM_ASSIGN_OR_RETURN(const int64_t number, card.Integer(0, "a grid point's number"));
    Grid grid = {{}, std::nullopt, card.position()};
    if (!card.IsBlank(1)) {
      H2BEM_ASSIGN_OR_RETURN(grid.system, card.Integer(1, "a coordinate system's number"));
    }
    H2BEM_ASSIGN_OR_RETURN(grid.point, card.Point(2));
    grids_.push_back(grid);
    for (size_t field = 2; field < 5; ++field) {
      const std::string text = card.Text(field);
      builder_.digits().Include(text);
      widest_coordinate_ = std::max(widest_coordinate_, text.size());
    }
    return numbers_.Append(number, in_, card.position());
  }

  absl::Status ReadElement(const NastranCard& card, const CardType& type) {
    if (type.shape == kPointOrLine) return builder_.Add(type.shape, {}, card.position());
    H2BEM_ASSIGN_OR_RETURN(const int64_t number, card.Integer(0, "an element's number"));
    H2BEM_ASSIGN_OR_RETURN(properties_.emplace_back(), card.Integer(1, "a property's number", 0));
    nodes_.clear();
    for (size_t i = 0; i < type.most_nodes; ++i) {
      // A node on an edge may be blank or 0.
      const bool is_corner = std::cmp_less(i, CornerCount(type.shape));
      H2BEM_ASSIGN_OR_RETURN(const int64_t node,
                             card.Integer(2 + i, "a grid point's number",
                                          is_corner ? std::nullopt : std::optional<int64_t>(0)));
      nodes_.push_back(node);
    }
    const auto is_blank = [](int64_t node) { return node == 0; };
    if (std::all_of(nodes_.begin() + CornerCount(type.shape), nodes_.end(), is_blank))
      nodes_.resize(CornerCount(type.shape));
    elements_.Add({type.shape, number, card.position()}, nodes_);
    return absl::OkStatus();
  }

  // A small field has fewer digits for a negative number, such as -1.23456 or -0.12345.
  void LimitDigitsToFields() {
    constexpr size_t kSmallField = 8;
    if (widest_coordinate_ != kSmallField) return;
    PrintedDigits& digits = builder_.digits();
    digits.significant = std::min(digits.significant, 6);
    digits.decimals = std::min(digits.decimals, 5);
  }

  absl::Status AddVertices() {
    for (const Grid& grid : grids_) {
      H2BEM_ASSIGN_OR_RETURN(
          const Vec3 point,
          frames_.ToBasic(grid.system.value_or(default_system_), grid.point, grid.position));
      H2BEM_RETURN_IF_ERROR(builder_.AddVertex(point, grid.position));
    }
    return absl::OkStatus();
  }

  absl::Status AddElements() {
    for (size_t index = 0; index < elements_.size(); ++index) {
      const FileElement& element = elements_[index];
      nodes_.clear();
      for (const int64_t node : elements_.corners(index)) {
        if (node == 0 && std::ssize(nodes_) >= CornerCount(element.shape)) {
          nodes_.push_back(kNoNode);
          continue;
        }
        H2BEM_ASSIGN_OR_RETURN(nodes_.emplace_back(), numbers_.VertexOf(node, element, in_));
      }
      if (properties_[index] != 0) {
        builder_.groups().Add(builder_.groups().Numbered(properties_[index]), index);
      }
      builder_.SetNumber(element.number);
      builder_.SetNodeOrder(IsGmshPyramid(element.shape, nodes_, builder_.vertices())
                                ? NodeOrder::kGmsh
                                : NodeOrder::kNastran);
      H2BEM_RETURN_IF_ERROR(builder_.Add(element.shape, nodes_, element.position));
    }
    return absl::OkStatus();
  }

  Scanner in_;
  MeshBuilder builder_;
  NastranFrames frames_;
  int64_t default_system_ = 0;
  NodeNumbers numbers_{"grid point"};
  std::vector<Grid> grids_;
  size_t widest_coordinate_ = 0;
  ElementList elements_;             // Their corners are the numbers of grid points.
  std::vector<int64_t> properties_;  // The property of each of those elements, or 0.
  std::vector<int64_t> nodes_;
};

}  // namespace

bool IsNastran(std::string_view content) {
  Scanner in(content);
  return SkipPast(in, [](std::string_view first, const Scanner& rest) {
    return IsKeyword(first.substr(0, first.find_first_of("*,")), "grid") || BeginsBulk(first, rest);
  });
}

absl::StatusOr<MeshFile> ReadNastran(std::string_view content, const ReadOptions& options) {
  return NastranReader(content, options).Read();
}

}  // namespace h2bem
