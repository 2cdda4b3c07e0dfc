#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <pugixml.hpp>
#include <utility>
#include <vector>

#include "absl/strings/str_format.h"
#include "engine/base/status_macros.h"
#include "engine/mesh/formats/mesh_builder.h"
#include "engine/mesh/formats/readers.h"
#include "engine/mesh/formats/scanner.h"
#include "engine/mesh/formats/unread.h"
#include "engine/mesh/formats/vtk_cell_types.h"
#include "engine/mesh/formats/vtu_arrays.h"

namespace h2bem {
namespace {

// Appended data need not be XML, so it is cut out.
struct Parts {
  std::string xml;
  std::string_view appended;
};

absl::StatusOr<Parts> Split(std::string_view content) {
  const size_t tag = content.find("<AppendedData");
  const size_t tag_end = content.find('>', tag);
  if (tag_end == std::string_view::npos || content[tag_end - 1] == '/') {
    return Parts{std::string(content), {}};
  }
  const size_t end = content.rfind("</AppendedData>");
  if (end == std::string_view::npos || end < tag_end) {
    Scanner bytes(content);
    bytes.SetBinary(std::endian::little);
    return bytes.ErrorAt(content.size(), "the file ends within its appended data: it is cut short");
  }
  const size_t start = std::min(content.find('_', tag_end), end - 1) + 1;
  return Parts{std::string(content.substr(0, tag_end + 1)).append(content.substr(end)),
               content.substr(start, end - start)};
}

class PieceReader {
 public:
  PieceReader(pugi::xml_node piece, VtuArrays& arrays, const Scanner& in, MeshBuilder& builder)
      : piece_(piece),
        arrays_(arrays),
        in_(in),
        builder_(builder),
        first_vertex_(builder.vertex_count()),
        first_element_(builder.elements().size()),
        first_cell_(builder.cell_count()) {}

  absl::Status Read(bool is_polygonal) {
    H2BEM_RETURN_IF_ERROR(ReadPoints());
    if (!is_polygonal) return ReadCells("Cells", std::nullopt);
    H2BEM_RETURN_IF_ERROR(ReadCells("Verts", kVtkLine));
    H2BEM_RETURN_IF_ERROR(ReadCells("Lines", kVtkLine));
    H2BEM_RETURN_IF_ERROR(ReadCells("Polys", kVtkPolygon));
    return ReadCells("Strips", kVtkStrip);
  }

  // Our own files have a triangle's further groups in "group 2", "group 3" and so on.
  absl::Status ReadGroups() {
    bool has_first = false;
    size_t arrays_left = GroupTable::kMostForAnElement;
    for (const pugi::xml_node array : piece_.child("CellData").children("DataArray")) {
      const std::string_view name = array.attribute("Name").value();
      const bool is_further = name.starts_with("group ") && ParseInteger(name.substr(6));
      if (has_first ? !is_further : !IsVtkGroupArray(name)) continue;
      if (arrays_left-- == 0) break;
      has_first = true;
      H2BEM_ASSIGN_OR_RETURN(const std::vector<double> values,
                             arrays_.Read(array, builder_.cell_count() - first_cell_));
      std::vector<int64_t> numbers;
      numbers.reserve(values.size());
      for (const double value : values) {
        const std::optional<int64_t> number = ExactInteger(value);
        if (!number) return in_.ErrorAt(PositionOf(array), "the numbers of groups must be whole");
        numbers.push_back(*number);
      }
      builder_.GroupByCell(numbers, first_element_, first_cell_);
    }
    return absl::OkStatus();
  }

 private:
  absl::StatusOr<int64_t> Count(const char* section) const {
    const std::string name = absl::StrFormat("NumberOf%s", section);
    const std::string_view text = Scanner(piece_.attribute(name.c_str()).as_string("0")).Word();
    const int64_t count = ParseInteger(text).value_or(-1);
    if (count >= 0 && count <= std::numeric_limits<int32_t>::max()) return count;
    return in_.ErrorAt(PositionOf(piece_), "%s is %s, but must be from 0 to 2^31", name,
                       Quoted(text));
  }

  // Finds a section's array. Any name will do if `name` is null.
  absl::StatusOr<pugi::xml_node> Array(const char* section, const char* name) const {
    const pugi::xml_node parent = piece_.child(section);
    const pugi::xml_node array = name == nullptr
                                     ? parent.child("DataArray")
                                     : parent.find_child_by_attribute("DataArray", "Name", name);
    if (!array.empty()) return array;
    return in_.ErrorAt(PositionOf(piece_), "the piece lacks the %s of its %s",
                       name == nullptr ? "array" : name, section);
  }

  absl::Status ReadPoints() {
    H2BEM_ASSIGN_OR_RETURN(points_, Count("Points"));
    if (points_ == 0) return absl::OkStatus();
    H2BEM_ASSIGN_OR_RETURN(const pugi::xml_node array, Array("Points", nullptr));
    const int axes = array.attribute("NumberOfComponents").as_int(3) == 2 ? 2 : 3;
    H2BEM_ASSIGN_OR_RETURN(const std::vector<double> values,
                           arrays_.Read(array, axes * points_, &builder_.digits()));
    for (size_t i = 0; i < values.size(); i += axes) {
      H2BEM_RETURN_IF_ERROR(builder_.AddVertex(
          {values[i], values[i + 1], axes == 3 ? values[i + 2] : 0}, PositionOf(array)));
    }
    return absl::OkStatus();
  }

  // Reads an array of whole numbers from 0 to below `limit`.
  absl::StatusOr<std::vector<int64_t>> ReadIndices(const char* section, const char* name,
                                                   int64_t count, int64_t limit) {
    H2BEM_ASSIGN_OR_RETURN(const pugi::xml_node array, Array(section, name));
    H2BEM_ASSIGN_OR_RETURN(const std::vector<double> values, arrays_.Read(array, count));
    std::vector<int64_t> indices;
    indices.reserve(values.size());
    for (const double value : values) {
      if (!(value >= 0 && value < static_cast<double>(limit)) || value != std::trunc(value)) {
        return in_.ErrorAt(PositionOf(array),
                           "number %d of the array \"%s\" is %.17g, but must be from 0 to %d",
                           indices.size() + 1, name, value, limit - 1);
      }
      indices.push_back(static_cast<int64_t>(value));
    }
    return indices;
  }

  // Reads a section's cells. All have `type` if it is given, and otherwise each has its own.
  absl::Status ReadCells(const char* section, std::optional<int> type) {
    H2BEM_ASSIGN_OR_RETURN(const int64_t count, Count(section));
    if (count == 0) return absl::OkStatus();
    const size_t position = PositionOf(piece_.child(section));
    H2BEM_ASSIGN_OR_RETURN(const std::vector<int64_t> ends,
                           ReadIndices(section, "offsets", count, int64_t{1} << 40));
    if (!std::ranges::is_sorted(ends)) return in_.ErrorAt(position, "the offsets must not fall");
    H2BEM_ASSIGN_OR_RETURN(std::vector<int64_t> points,
                           ReadIndices(section, "connectivity", ends.back(), points_));
    for (int64_t& point : points) point += first_vertex_;
    std::vector<int64_t> types(count, type.value_or(0));
    if (!type) {
      H2BEM_ASSIGN_OR_RETURN(types, ReadIndices(section, "types", count, 256));
    }
    for (int64_t cell = 0, begin = 0; cell < count; begin = ends[cell++]) {
      H2BEM_RETURN_IF_ERROR(AddVtkCell(types[cell],
                                       std::span(points).subspan(begin, ends[cell] - begin), in_,
                                       position, builder_));
    }
    return absl::OkStatus();
  }

  pugi::xml_node piece_;
  VtuArrays& arrays_;
  const Scanner& in_;
  MeshBuilder& builder_;
  int64_t first_vertex_;
  size_t first_element_;
  int64_t first_cell_;
  int64_t points_ = 0;
};

// As in meshio, a group's name is that of an array with its number and its dimension.
void NameGroups(pugi::xml_node field_data, VtuArrays& arrays, GroupTable& groups) {
  for (const pugi::xml_node array : field_data.children("DataArray")) {
    if (!std::string_view(array.attribute("type").value()).starts_with("Int")) continue;
    const absl::StatusOr<std::vector<double>> values = arrays.Read(array, 2);
    if (!values.ok() || !(std::abs((*values)[0]) < 0x1p53)) continue;
    if ((*values)[1] != 2 && (*values)[1] != 3) continue;
    groups.SetName(groups.Numbered(std::llround((*values)[0]), std::llround((*values)[1])),
                   array.attribute("Name").value());
  }
}

}  // namespace

bool IsVtu(std::string_view content) {
  return Scanner(content).NextWord().starts_with('<') &&
         content.find("<VTKFile") != std::string_view::npos;
}

absl::StatusOr<MeshFile> ReadVtu(std::string_view content, const ReadOptions& options) {
  const Scanner in(content);
  H2BEM_ASSIGN_OR_RETURN(Parts parts, Split(content));
  pugi::xml_document document;
  const pugi::xml_parse_result parsed = document.load_buffer_inplace(
      parts.xml.data(), parts.xml.size(),
      pugi::parse_minimal | pugi::parse_cdata | pugi::parse_escapes, pugi::encoding_utf8);
  if (!parsed) {
    return in.ErrorAt(std::min<size_t>(parsed.offset, content.size()),
                      absl::StrFormat("the XML is corrupt or cut short: %s", parsed.description()));
  }
  const pugi::xml_node file = document.child("VTKFile");
  const std::string type = file.attribute("type").value();
  if (type != "UnstructuredGrid" && type != "PolyData") {
    return in.ErrorAt(PositionOf(file), NotRead("a VTK data set of the kind " + Quoted(type)));
  }
  H2BEM_ASSIGN_OR_RETURN(VtuArrays arrays, VtuArrays::Create(file, parts.appended, in));
  MeshBuilder builder(in, options);
  for (const pugi::xml_node piece : file.child(type.c_str()).children("Piece")) {
    PieceReader reader(piece, arrays, in, builder);
    H2BEM_RETURN_IF_ERROR(reader.Read(type == "PolyData"));
    if (const absl::Status read = reader.ReadGroups(); !read.ok())
      NoticeUnreadGroups(read, builder);
  }
  NameGroups(file.child(type.c_str()).child("FieldData"), arrays, builder.groups());
  return std::move(builder).Finish(type == "PolyData" ? "VTP" : "VTU");
}

}  // namespace h2bem
