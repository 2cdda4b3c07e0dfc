// Expands the lists of FastCap and FasterCap into one mesh.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "engine/base/status_macros.h"
#include "engine/mesh/formats/fastcap_files.h"
#include "engine/mesh/formats/fastcap_notices.h"
#include "engine/mesh/formats/fastcap_panel.h"
#include "engine/mesh/formats/fastcap_parts.h"
#include "engine/mesh/formats/readers.h"
#include "engine/mesh/formats/scanner.h"
#include "engine/mesh/wording.h"

namespace h2bem {
namespace {

bool HaveSameMedia(const PanelMedia& a, const PanelMedia& b) {
  if (a.kind != b.kind) return false;
  if (Dot(a.toward_outer, b.toward_outer) < 0) return a.outer == b.inner && a.inner == b.outer;
  return a.outer == b.outer && a.inner == b.inner;
}

class FastCapReader {
 public:
  explicit FastCapReader(std::string_view content) : text_(content) { text_.HeedLineMarks(); }

  absl::StatusOr<MeshFile> Read() && {
    H2BEM_RETURN_IF_ERROR(ReadFiles());
    H2BEM_RETURN_IF_ERROR(Expand("", {}));
    if (owners_.empty()) return InvalidMesh("the file has no panels with area in its main part");
    const std::vector<int32_t> survivors = parts_.Survivors();
    for (int32_t& owner : owners_) owner = survivors[owner];
    DropRepeatedPanels();
    H2BEM_RETURN_IF_ERROR(parts_.Label(owners_, file_.labels));
    file_.format = files_.statements.size() > 1 ? "FastCap list" : "FastCap panels";
    file_.digits = files_.digits;
    file_.notices = notices_.Worded(text_);
    return std::move(file_);
  }

 private:
  // What the enclosing lines say of a file's panels.
  struct Setting {
    const FastCapStatement* line = nullptr;  // The main part has none.
    Vec3 offset = {};
    Vec3 reference = {};
    int32_t chain = FastCapParts::kTopChain;
    std::optional<int32_t> interface = std::nullopt;
    bool is_joined = false;  // Whether an earlier line began the chain.
  };

  // How far the chains of one list have come.
  struct ChainState {
    int32_t count = 0;
    int32_t chain = 0;
    bool is_open = false;
    bool has_passed_interface = false;
    std::string_view next_title;
  };

  struct Panel {
    std::array<int32_t, 4> vertices;  // They are sorted, with -1 for a repeated one.
    size_t position;
    int32_t first_triangle;
    int32_t triangle_count;
  };

  // FastCap2 gives "2D" in a title no meaning, so it only counts if the statements are not 3D.
  absl::Status ReadFiles() {
    Scanner title = text_;
    title.SeekWord();
    const size_t position = title.position();
    const bool says_2d = !IsStatementWithNumbers(title, 3) &&
                         Lower(title.RestOfLine()).find("2d") != std::string::npos;
    absl::StatusOr<FastCapFiles> files = ReadFastCapFiles(text_, notices_);
    if (says_2d && absl::IsInvalidArgument(files.status())) {
      return InvalidMesh("its title marks a 2D problem, which is not read. As a 3D file: %s",
                         files.status().message());
    }
    if (says_2d) notices_.Add("Read 3D panels, though FasterCap takes the title for 2D", position);
    H2BEM_ASSIGN_OR_RETURN(files_, std::move(files));
    return absl::OkStatus();
  }

  absl::Status Expand(std::string_view file, const Setting& setting) {
    ChainState chains;
    for (const FastCapStatement& line : files_.statements.at(file)) {
      if (line.is_panel()) {
        H2BEM_RETURN_IF_ERROR(AddPanel(line, setting));
      } else if (line.includes_file()) {
        H2BEM_RETURN_IF_ERROR(Expand(line.name, Enter(line, setting, chains)));
      } else if (line.letter == FastCapStatement::kGroupName) {
        chains.next_title = line.name;
      } else if (!setting.interface) {  // The names in an interface's file mean nothing.
        H2BEM_RETURN_IF_ERROR(parts_.Rename(setting.chain, line));
      }
    }
    return absl::OkStatus();
  }

  Setting Enter(const FastCapStatement& line, const Setting& outer, ChainState& chains) {
    NoteMedia(line);
    Setting inner = {&line, DecimalSum(outer.offset, line.offset)};
    if (line.reference) inner.reference = DecimalSum(*line.reference, outer.offset);
    if (line.letter == FastCapStatement::kInterface) {
      inner.interface = parts_.NewInterface(line, std::exchange(chains.next_title, {}));
      inner.chain = parts_.ChainOf(*inner.interface);
      chains.has_passed_interface = true;
      return inner;
    }
    if (!chains.is_open) {
      chains.chain =
          parts_.Chain(outer.chain, chains.count++, std::exchange(chains.next_title, {}));
    } else if (chains.has_passed_interface) {
      notices_.Add(
          "Kept a + in force across a D line, as FasterCap does. FastCap2 would not join "
          "these conductors",
          line.position);
    }
    if (outer.is_joined) {
      notices_.Add("Joined the groups of two lists in their order, since a + joins those lists",
                   line.position);
    }
    inner.chain = chains.chain;
    inner.is_joined = outer.is_joined || chains.is_open;
    chains.is_open = line.joins_next;
    chains.has_passed_interface = false;
    return inner;
  }

  void NoteMedia(const FastCapStatement& line) {
    constexpr double kLeastContrastOfFasterCap = 1e-3;
    if (line.outer.imag() < 0 || line.inner.imag() < 0) {
      notices_.Add("Took a permittivity with +j for a gain. A loss is written as 3.9-j0.02",
                   line.position);
    }
    if (line.letter == FastCapStatement::kThinConductors) {
      notices_.Add("Read a B line, which FastCap2 does not solve and FasterCap skips",
                   line.position);
    } else if (line.letter == FastCapStatement::kInterface &&
               std::abs(line.outer - line.inner) <
                   kLeastContrastOfFasterCap * std::abs(line.outer)) {
      notices_.Add("Kept an interface whose permittivities are within 0.1%, which FasterCap skips",
                   line.position);
    }
  }

  // Returns 1 if the normals point to the outer medium, and -1 if not.
  absl::StatusOr<int> OuterSide(const FastCapStatement& panel, const PanelShape& shape,
                                const Setting& setting) {
    const Vec3 point =
        panel.reference ? DecimalSum(*panel.reference, setting.offset) : setting.reference;
    const int side = shape.SideOf(point);
    if (side == 0) {
      return text_.ErrorAt(
          panel.position,
          "the reference point %s from %s lies in this panel's plane, and so on "
          "neither side",
          PointText(point),
          text_.PlaceAt(panel.reference ? panel.position : setting.line->position));
    }
    if (side != shape.SideOf(setting.reference)) {
      notices_.Add(
          "Followed a panel's own reference point, as FasterCap does. FastCap2 would "
          "ignore it",
          panel.position);
    }
    return setting.line->is_reference_inside ? -side : side;
  }

  int32_t VertexAt(const Vec3& point) {
    std::vector<Vec3>& vertices = file_.surface.vertices;
    const auto [entry, is_new] =
        vertex_at_.try_emplace({point.x, point.y, point.z}, static_cast<int32_t>(vertices.size()));
    if (is_new) vertices.push_back(point);
    return entry->second;
  }

  absl::Status AddPanel(const FastCapStatement& line, const Setting& setting) {
    const int64_t element = element_count_++;
    const int32_t owner =
        setting.interface ? *setting.interface : parts_.Conductor(setting.chain, line);
    std::array<Vec3, 4> corners = line.corners;
    for (Vec3& corner : corners) corner = DecimalSum(corner, setting.offset);
    const std::optional<PanelShape> shape = SplitPanel(corners);
    if (!shape)
      return text_.ErrorAt(line.position,
                           "the panel's edges cross: check the order of its corners");
    if (shape->triangles.empty()) {
      notices_.Add("Dropped a panel without area", line.position);
      return absl::OkStatus();
    }
    if (shape->is_warped()) {
      notices_.Add("Split a warped quadrilateral, as FasterCap does. FastCap2 would flatten it",
                   line.position);
    }

    PanelMedia media;
    int side = 0;
    if (setting.line != nullptr) {
      media = {PanelMedia::kOneSide, setting.line->outer, setting.line->inner};
      if (setting.line->is_between_media()) {
        media.kind = PanelMedia::kBetween;
        H2BEM_ASSIGN_OR_RETURN(side, OuterSide(line, *shape, setting));
      }
    }
    Panel panel = {{-1, -1, -1, -1},
                   line.position,
                   static_cast<int32_t>(owners_.size()),
                   static_cast<int32_t>(shape->triangles.size())};
    for (int i = 0; i < panel.triangle_count; ++i) {
      Triangle triangle = shape->triangles[i];
      for (int32_t& corner : triangle) {
        panel.vertices[corner] = VertexAt(corners[corner]);
        corner = panel.vertices[corner];
      }
      media.toward_outer = static_cast<double>(side) * shape->normals[i];
      file_.surface.triangles.push_back(triangle);
      file_.labels.elements.push_back(element);
      file_.labels.panels.push_back(media);
      owners_.push_back(owner);
    }
    std::ranges::sort(panel.vertices);
    panels_.push_back(panel);
    return absl::OkStatus();
  }

  // A copy in another conductor or between other media contradicts the first, so it stays for the
  // check to find.
  void DropRepeatedPanels() {
    constexpr int32_t kAnyInterface = -1;
    MeshLabels& labels = file_.labels;
    absl::flat_hash_map<std::pair<std::array<int32_t, 4>, int32_t>, int32_t> first_at;
    int32_t kept = 0;
    for (const auto& [vertices, position, first, count] : panels_) {
      const int32_t owner = parts_.is_interface(owners_[first]) ? kAnyInterface : owners_[first];
      const auto [entry, is_new] = first_at.try_emplace({vertices, owner}, kept);
      if (!is_new && HaveSameMedia(labels.panels[entry->second], labels.panels[first])) {
        notices_.Add("Dropped a repeated panel, as FastCap2 does", position);
        continue;
      }
      for (int32_t i = first; i < first + count; ++i, ++kept) {
        file_.surface.triangles[kept] = file_.surface.triangles[i];
        labels.elements[kept] = labels.elements[i];
        labels.panels[kept] = labels.panels[i];
        owners_[kept] = owners_[i];
      }
    }
    file_.surface.triangles.resize(kept);
    labels.elements.resize(kept);
    labels.panels.resize(kept);
    owners_.resize(kept);
  }

  Scanner text_;
  FastCapNotices notices_;
  FastCapParts parts_{text_, notices_};
  FastCapFiles files_;
  MeshFile file_;
  absl::flat_hash_map<std::tuple<double, double, double>, int32_t> vertex_at_;
  std::vector<Panel> panels_;
  std::vector<int32_t> owners_;  // The part of each triangle.
  int64_t element_count_ = 0;
};

}  // namespace

bool IsFastCap(std::string_view content) {
  // A title, names and faulty lines may come before the first panel or file.
  constexpr int kMostLines = 20;
  Scanner in(content);
  const int numbers = Scanner(in).NextWord() == "0" ? 1 : 3;
  for (int lines = 0; lines < kMostLines && in.SeekWord(); in.SkipLine()) {
    if (IsStatementWithNumbers(in, numbers)) return true;
    if (!BeginsFastCapComment(in.rest())) ++lines;
  }
  return false;
}

absl::StatusOr<MeshFile> ReadFastCap(std::string_view content) {
  return FastCapReader(content).Read();
}

}  // namespace h2bem
