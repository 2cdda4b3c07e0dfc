#include "engine/mesh/formats/vtk_arrays.h"

#include <algorithm>
#include <string>
#include <string_view>
#include <utility>

#include "engine/base/status_macros.h"
#include "engine/mesh/formats/vtk_cell_types.h"

namespace h2bem {
namespace {

using enum BinaryType::Kind;

constexpr BinaryType kByte = {kUnsigned, 1};
constexpr BinaryType kInt = {kSigned, 4};

constexpr std::pair<std::string_view, BinaryType> kVtkNumberTypes[] = {
    {"float", {kReal, 4}},
    {"double", {kReal, 8}},
    {"char", {kSigned, 1}},
    {"signed_char", {kSigned, 1}},
    {"unsigned_char", kByte},
    {"short", {kSigned, 2}},
    {"unsigned_short", {kUnsigned, 2}},
    {"int", kInt},
    {"unsigned_int", {kUnsigned, 4}},
    {"long", {kSigned, 8}},
    {"unsigned_long", {kUnsigned, 8}},
    {"vtkidtype", kInt},
    {"vtktypeint8", {kSigned, 1}},
    {"vtktypeuint8", kByte},
    {"vtktypeint16", {kSigned, 2}},
    {"vtktypeuint16", {kUnsigned, 2}},
    {"vtktypeint32", kInt},
    {"vtktypeuint32", {kUnsigned, 4}},
    {"vtktypeint64", {kSigned, 8}},
    {"vtktypeuint64", {kUnsigned, 8}},
};

// Binary values start on the next line, and text wherever it likes.
void StartValues(Scanner& in) {
  if (in.binary()) in.SkipLine();
}

absl::StatusOr<BinaryType> ReadType(Scanner& in) {
  const std::string word = Lower(in.Word());
  StartValues(in);
  if (const auto type = FindNamed(kVtkNumberTypes, word)) return *type;
  return in.Unexpected(word, "a type such as float or int");
}

// Moves past an array's METADATA, if it has any: up to the next line that starts an array.
void SkipMetadata(Scanner& in) {
  if (Lower(Scanner(in).NextWord()) != "metadata") return;
  in.NextWord();
  for (; in.SeekWord(); in.SkipLine()) {
    Scanner line = in;
    const std::string first = Lower(line.Word());
    // A line of one word is a component's name or a string.
    const bool describes = first == "information" || first == "name" || first == "data";
    if (first == "null_array" || (!describes && !line.Word().empty())) return;
    // A field array, too, may be called "name" or "data".
    if (describes && ParseInteger(line.Word()) && ParseInteger(line.Word())) {
      const std::string_view type = line.Word();
      if (!type.empty() && !ParseReal(type)) return;
    }
  }
}

absl::Status ReadIntegers(Scanner& in, BinaryType type, int64_t count, std::string_view what,
                          std::vector<int64_t>& values) {
  for (int64_t i = 0; i < count; ++i) {
    if (!in.binary()) in.SeekWord();
    H2BEM_ASSIGN_OR_RETURN(values.emplace_back(), in.WholeNumber(type, what));
  }
  return absl::OkStatus();
}

absl::StatusOr<VtkCells> ReadCountedCells(Scanner& in, int64_t count, int64_t size) {
  VtkCells cells;
  int64_t left = size;
  for (int64_t cell = 0; cell < count; ++cell) {
    H2BEM_RETURN_IF_ERROR(in.SeekRecord(cell, count, "cells"));
    cells.positions.push_back(in.position());
    H2BEM_ASSIGN_OR_RETURN(const int64_t length, in.WholeNumber(kInt, "a cell's length"));
    if (length < 0 || length >= left) {
      return in.Error(
          "a cell has %d points, which does not fit the %d numbers announced for all cells", length,
          size);
    }
    left -= 1 + length;
    H2BEM_RETURN_IF_ERROR(ReadIntegers(in, kInt, length, "a point's index", cells.points));
    cells.offsets.push_back(std::ssize(cells.points));
  }
  if (left == 0) return cells;
  return in.Error("the %d cells take %d numbers, but %d are announced", count, size - left, size);
}

absl::StatusOr<VtkCells> ReadOffsetCells(Scanner& in, int64_t count, int64_t size) {
  VtkCells cells;
  in.NextWord();
  H2BEM_ASSIGN_OR_RETURN(const BinaryType offset_type, ReadType(in));
  if (count > 0) cells.offsets.clear();
  H2BEM_RETURN_IF_ERROR(ReadIntegers(in, offset_type, count, "an offset", cells.offsets));
  if (cells.offsets.front() != 0 || cells.offsets.back() != size ||
      !std::ranges::is_sorted(cells.offsets)) {
    return in.Error("the OFFSETS must rise from 0 to %d", size);
  }
  SkipMetadata(in);
  const std::string_view keyword = in.NextWord();
  if (Lower(keyword) != "connectivity") return in.Unexpected(keyword, "CONNECTIVITY");
  H2BEM_ASSIGN_OR_RETURN(const BinaryType type, ReadType(in));
  for (int64_t cell = 0; cell + 1 < count; ++cell) {
    H2BEM_RETURN_IF_ERROR(in.SeekRecord(cell, count - 1, "cells"));
    cells.positions.push_back(in.position());
    const int64_t length = cells.offsets[cell + 1] - cells.offsets[cell];
    H2BEM_RETURN_IF_ERROR(ReadIntegers(in, type, length, "a point's index", cells.points));
  }
  SkipMetadata(in);
  return cells;
}

absl::Status SkipString(Scanner& in) {
  if (!in.binary()) {
    in.SkipLine();
    return absl::OkStatus();
  }
  // The top two bits tell whether the length takes 1, 2, 4 or 8 bytes.
  H2BEM_ASSIGN_OR_RETURN(const int64_t first, in.WholeNumber(kByte, "a string's length"));
  uint64_t length = first & 0x3f;
  for (int i = 1; i < 8 >> (first >> 6); ++i) {
    H2BEM_ASSIGN_OR_RETURN(const int64_t next, in.WholeNumber(kByte, "a string's length"));
    length = length << 8 | next;
  }
  return in.SkipBytes(length, "a string");
}

absl::Status SkipFieldArray(Scanner& in) {
  H2BEM_ASSIGN_OR_RETURN(const int64_t components, in.Count("the number of an array's components"));
  H2BEM_ASSIGN_OR_RETURN(const int64_t tuples, in.Count("the number of an array's tuples"));
  if (components > 0 && tuples > std::ssize(in.rest()) / components) {
    return in.Error("a FIELD array is longer than the rest of the file");
  }
  const int64_t count = components * tuples;
  const std::string type_name = Lower(Scanner(in).Word());
  if (type_name == "string" || type_name == "utf8_string") {
    in.SkipLine();
    for (int64_t i = 0; i < count; ++i) H2BEM_RETURN_IF_ERROR(SkipString(in));
    return absl::OkStatus();
  }
  BinaryType type = kByte;
  if (type_name == "bit") {
    in.SkipLine();
    if (in.binary()) return in.SkipBytes((count + 7) / 8, "an array of bits");
  } else {
    H2BEM_ASSIGN_OR_RETURN(type, ReadType(in));
  }
  for (int64_t i = 0; i < count; ++i) {
    H2BEM_RETURN_IF_ERROR(in.SeekRecord(i, count, "FIELD values"));
    H2BEM_RETURN_IF_ERROR(in.SkipNumber(type, "a FIELD value"));
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status ReadVtkPoints(Scanner& in, MeshBuilder& builder) {
  H2BEM_ASSIGN_OR_RETURN(const int64_t count, in.Count("the number of points"));
  H2BEM_ASSIGN_OR_RETURN(const BinaryType type, ReadType(in));
  for (int64_t i = 0; i < count; ++i) {
    Vec3 point = {};
    for (int axis = 0; axis < 3; ++axis) {
      H2BEM_RETURN_IF_ERROR(in.SeekRecord(i, count, "points"));
      H2BEM_ASSIGN_OR_RETURN(point[axis], ReadCoordinate(in, builder, type));
    }
    H2BEM_RETURN_IF_ERROR(builder.AddVertex(point, in.position() - 1));
  }
  SkipMetadata(in);
  return absl::OkStatus();
}

absl::StatusOr<VtkCells> ReadVtkCells(Scanner& in) {
  H2BEM_ASSIGN_OR_RETURN(const int64_t count, in.Count("the number of cells"));
  H2BEM_ASSIGN_OR_RETURN(const int64_t size, in.Count("the size of the cells' list"));
  StartValues(in);
  const bool has_offsets = Lower(Scanner(in).NextWord()) == "offsets";
  return has_offsets ? ReadOffsetCells(in, count, size) : ReadCountedCells(in, count, size);
}

absl::StatusOr<std::vector<int64_t>> ReadVtkCellTypes(Scanner& in) {
  H2BEM_ASSIGN_OR_RETURN(const int64_t count, in.Count("the number of cell types"));
  StartValues(in);
  std::vector<int64_t> types;
  H2BEM_RETURN_IF_ERROR(ReadIntegers(in, kInt, count, "a cell's type", types));
  return types;
}

absl::StatusOr<std::vector<int64_t>> ReadVtkGroups(Scanner in, int64_t cells) {
  // Each array begins with a line of text, also between binary values. So the others are passed
  // over by lines, whatever their kind.
  for (bool is_of_cells = false; in.SeekWord(); in.SkipLine()) {
    const std::string_view first = in.Word();
    if (IsKeyword(first, "point_data") || IsKeyword(first, "cell_data"))
      is_of_cells = IsKeyword(first, "cell_data") && ParseInteger(in.Word()) == cells;
    if (!is_of_cells) continue;
    const bool is_scalars = IsKeyword(first, "scalars");
    if (!IsVtkGroupArray(is_scalars ? in.Word() : first)) continue;
    // In a FIELD, its numbers of components and of tuples come before its type.
    if (!is_scalars && (in.Word() != "1" || ParseInteger(in.Word()) != cells)) continue;
    H2BEM_ASSIGN_OR_RETURN(const BinaryType type, ReadType(in));
    if (is_scalars && !in.binary()) in.SkipLine();
    if (Scanner ahead = in; is_scalars && IsKeyword(ahead.NextWord(), "lookup_table")) {
      ahead.SkipLine();
      in = ahead;
    }
    std::vector<int64_t> numbers;
    H2BEM_RETURN_IF_ERROR(ReadIntegers(in, type, cells, "a group's number", numbers));
    return numbers;
  }
  return std::vector<int64_t>();
}

absl::Status SkipVtkField(Scanner& in) {
  in.Word();  // This skips the FIELD's name.
  H2BEM_ASSIGN_OR_RETURN(const int64_t arrays, in.Count("the number of a FIELD's arrays"));
  for (int64_t array = 0; array < arrays; ++array) {
    if (in.NextWord() == "NULL_ARRAY") continue;
    H2BEM_RETURN_IF_ERROR(SkipFieldArray(in));
    SkipMetadata(in);
  }
  return absl::OkStatus();
}

}  // namespace h2bem
