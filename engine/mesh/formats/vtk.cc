#include <utility>

#include "engine/base/status_macros.h"
#include "engine/mesh/formats/mesh_builder.h"
#include "engine/mesh/formats/readers.h"
#include "engine/mesh/formats/scanner.h"
#include "engine/mesh/formats/unread.h"
#include "engine/mesh/formats/vtk_arrays.h"
#include "engine/mesh/formats/vtk_cell_types.h"

namespace h2bem {
namespace {

class VtkReader {
 public:
  VtkReader(std::string_view content, const ReadOptions& options)
      : in_(content), builder_(in_, options) {}

  absl::StatusOr<MeshFile> Read() && {
    H2BEM_RETURN_IF_ERROR(ReadHeader());
    while (in_.SeekWord()) {
      const Scanner at_keyword = in_;
      const std::string_view word = in_.Word();
      const std::string keyword = Lower(word);
      if (keyword == "point_data" || keyword == "cell_data") {
        ReadGroups(at_keyword);
        break;  // Only values follow.
      }
      H2BEM_RETURN_IF_ERROR(ReadSection(keyword, word));
    }
    if (untyped_.size() > 0)
      return in_.Error("the CELLS have no CELL_TYPES: the file is cut short");
    return std::move(builder_).Finish(in_.binary() ? "legacy VTK binary" : "legacy VTK ASCII");
  }

 private:
  absl::Status ReadHeader() {
    in_.SeekWord();
    in_.SkipLine();
    // The title may be blank, and may itself start with "ASCII".
    Scanner untitled = in_;
    const bool encoding_first = IsEncoding(untitled.NextWord()) && untitled.Word().empty();
    if (!encoding_first || Lower(untitled.NextWord()) != "dataset") {
      in_.SeekWord();
      in_.SkipLine();
    }
    const std::string_view encoding = in_.NextWord();
    if (!IsEncoding(encoding)) return in_.Unexpected(encoding, "ASCII or BINARY");
    const std::string_view keyword = in_.NextWord();
    if (Lower(keyword) != "dataset") return in_.Unexpected(keyword, "DATASET");
    H2BEM_ASSIGN_OR_RETURN(const std::string_view kind, in_.RequiredWord("the kind of data set"));
    if (Lower(kind) != "polydata" && Lower(kind) != "unstructured_grid") {
      return in_.Error(NotRead("a VTK data set of the kind " + Quoted(kind)));
    }
    if (Lower(encoding) == "binary") in_.SetBinary(std::endian::big);
    return absl::OkStatus();
  }

  void ReadGroups(const Scanner& at_data) {
    const auto numbers = ReadVtkGroups(at_data, builder_.cell_count());
    if (!numbers.ok()) NoticeUnreadGroups(numbers.status(), builder_);
    if (numbers.ok() && !numbers->empty()) builder_.GroupByCell(*numbers, 0, 0);
  }

  static bool IsEncoding(std::string_view word) {
    return Lower(word) == "ascii" || Lower(word) == "binary";
  }

  absl::Status ReadSection(std::string_view keyword, std::string_view as_written) {
    if (keyword == "points") return ReadVtkPoints(in_, builder_);
    if (keyword == "field") return SkipVtkField(in_);
    if (keyword == "polygons") return ReadCellsOfType(kVtkPolygon);
    if (keyword == "triangle_strips") return ReadCellsOfType(kVtkStrip);
    if (keyword == "vertices" || keyword == "lines") return ReadCellsOfType(kVtkLine);
    if (keyword == "cell_types") return ReadCellTypes();
    if (keyword == "cells" && untyped_.size() == 0) {
      H2BEM_ASSIGN_OR_RETURN(untyped_, ReadVtkCells(in_));
      return absl::OkStatus();
    }
    return in_.Unexpected(as_written, "the next section, such as POLYGONS or CELL_TYPES");
  }

  absl::Status ReadCellsOfType(int code) {
    H2BEM_ASSIGN_OR_RETURN(const VtkCells cells, ReadVtkCells(in_));
    for (size_t i = 0; i < cells.size(); ++i) {
      H2BEM_RETURN_IF_ERROR(AddVtkCell(code, cells[i], in_, cells.positions[i], builder_));
    }
    return absl::OkStatus();
  }

  absl::Status ReadCellTypes() {
    const size_t position = in_.position();
    H2BEM_ASSIGN_OR_RETURN(const std::vector<int64_t> codes, ReadVtkCellTypes(in_));
    const VtkCells cells = std::exchange(untyped_, {});
    if (codes.size() != cells.size()) {
      return in_.ErrorAt(position, "there are %d CELL_TYPES for %d CELLS", codes.size(),
                         cells.size());
    }
    for (size_t i = 0; i < cells.size(); ++i) {
      H2BEM_RETURN_IF_ERROR(AddVtkCell(codes[i], cells[i], in_, cells.positions[i], builder_));
    }
    return absl::OkStatus();
  }

  Scanner in_;
  MeshBuilder builder_;
  VtkCells untyped_;  // CELLS that wait for their CELL_TYPES.
};

}  // namespace

bool IsVtk(std::string_view content) {
  Scanner in(content);
  return in.NextWord() == "#" && Lower(in.Word()) == "vtk" && Lower(in.Word()) == "datafile";
}

absl::StatusOr<MeshFile> ReadVtk(std::string_view content, const ReadOptions& options) {
  return VtkReader(content, options).Read();
}

}  // namespace h2bem
