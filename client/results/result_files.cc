#include "client/results/result_files.h"

#include <string>
#include <utility>
#include <vector>

#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "client/base/bytes.h"
#include "client/base/status_macros.h"
#include "client/io/npy_header.h"
#include "client/results/quoting.h"

namespace h2bem::client {
namespace {

absl::Status FlushIfLong(std::string& buffer, OutputFile& file) {
  constexpr size_t kBufferBytes = size_t{1} << 20;
  if (buffer.size() < kBufferBytes) return absl::OkStatus();
  absl::Status status = file.Write(buffer);
  buffer.clear();
  return status;
}

// These two give the step's columns of a CSV file, with a comma after each cell.
std::string StepHeader(const Axes& axes) {
  if (axes.step_name.empty()) return "";
  const char* solved = axes.is_solved.empty() ? "" : "solved,";
  if (axes.complex_steps.empty()) return absl::StrCat(axes.step_name, ",", solved);
  return absl::StrCat(axes.step_name, "_real,", axes.step_name, "_imag,", solved);
}

std::string StepCells(const Axes& axes, size_t step) {
  if (axes.step_name.empty()) return "";
  const char* solved = "";
  if (!axes.is_solved.empty()) solved = axes.is_solved[step] ? "1," : "0,";
  if (axes.complex_steps.empty()) return absl::StrCat(NumberText(axes.steps[step]), ",", solved);
  const std::complex<double> value = axes.complex_steps[step];
  return absl::StrCat(NumberText(value.real()), ",", NumberText(value.imag()), ",", solved);
}

std::string CsvHeader(const Axes& axes, const std::vector<const Quantity*>& columns) {
  std::string text = absl::StrCat(StepHeader(axes), axes.has_loads ? "load," : "", "x,y,z");
  for (const Quantity* quantity : columns) {
    for (int component = 0; component < quantity->components; ++component) {
      const std::string name =
          quantity->name + (quantity->components > 1 ? std::string({'_', "xyz"[component]}) : "");
      text += quantity->is_complex()
                  ? absl::StrCat(",", CsvName(name + "_real"), ",", CsvName(name + "_imag"))
                  : "," + CsvName(name);
    }
  }
  return text + "\n";
}

Point PlaceOf(const MeshArrays& places, bool is_on_triangles, int64_t index) {
  if (!is_on_triangles) return places.vertices[index];
  Point centroid = {};
  for (const int32_t vertex : places.triangles[index]) {
    for (int axis = 0; axis < 3; ++axis) centroid[axis] += places.vertices[vertex][axis] / 3;
  }
  return centroid;
}

void AppendCells(const Quantity& quantity, size_t step, int64_t load, int64_t place,
                 std::string& row) {
  for (int component = 0; component < quantity.components; ++component) {
    const std::complex<double> value = quantity.at(step, load, place, component);
    absl::StrAppend(&row, ",", NumberText(value.real()));
    if (quantity.is_complex()) absl::StrAppend(&row, ",", NumberText(value.imag()));
  }
}

// VTK reads the length and the content as one run of Base64.
std::string DataArray(const char* type, const std::string& name, int components,
                      std::string_view bytes) {
  std::string data;
  AppendNumber<uint64_t>(bytes.size(), data);
  data += bytes;
  return absl::StrCat("<DataArray type=\"", type, "\" Name=\"", XmlText(name),
                      "\" NumberOfComponents=\"", components, R"(" format="binary">)",
                      absl::Base64Escape(data), "</DataArray>\n");
}

absl::Status WriteArrays(const Axes& axes, const Quantity& quantity, size_t step, int64_t load,
                         OutputFile& file) {
  std::string suffix;
  if (!axes.step_name.empty())
    absl::StrAppend(&suffix, " step ", step, " ", axes.step_name, " ", axes.steps[step]);
  if (!axes.is_solved.empty() && !axes.is_solved[step]) suffix += " interpolated";
  if (quantity.loads() > 1) absl::StrAppend(&suffix, " load ", load);
  const auto write = [&](const char* part, const auto& take) {
    std::vector<double> numbers(quantity.steps[step].length);
    for (int64_t i = 0; i < std::ssize(numbers); ++i)
      numbers[i] = take(quantity.steps[step].at(i, load));
    return file.Write(
        DataArray("Float64", quantity.name + part + suffix, quantity.components, AsBytes(numbers)));
  };
  CLIENT_RETURN_IF_ERROR(
      write(quantity.is_complex() ? "_real" : "", [](auto z) { return z.real(); }));
  if (!quantity.is_complex()) return absl::OkStatus();
  CLIENT_RETURN_IF_ERROR(write("_imag", [](auto z) { return z.imag(); }));
  return write("_abs", [](auto z) { return std::abs(z); });
}

absl::Status WriteData(const Results& results, bool is_on_triangles, OutputFile& file) {
  const char* tag = is_on_triangles ? "CellData" : "PointData";
  CLIENT_RETURN_IF_ERROR(file.Write(absl::StrCat("<", tag, ">\n")));
  for (const Quantity& quantity : results.quantities) {
    if (quantity.is_on_triangles != is_on_triangles) continue;
    for (size_t step = 0; step < quantity.steps.size(); ++step) {
      if (quantity.steps[step].values.empty()) continue;
      for (int64_t load = 0; load < quantity.loads(); ++load) {
        CLIENT_RETURN_IF_ERROR(WriteArrays(results.axes, quantity, step, load, file));
      }
    }
  }
  return file.Write(absl::StrCat("</", tag, ">\n"));
}

// The triangles, or else each point as a cell of its own.
std::string CellsXml(const MeshArrays& places, size_t count) {
  constexpr uint8_t kVertex = 1;
  constexpr uint8_t kTriangle = 5;
  const bool has_triangles = !places.triangles.empty();
  std::vector<int32_t> points;
  std::vector<int64_t> ends;
  for (size_t i = 0; i < count; ++i) {
    if (has_triangles) {
      points.insert(points.end(), places.triangles[i].begin(), places.triangles[i].end());
    } else {
      points.push_back(static_cast<int32_t>(i));
    }
    ends.push_back(std::ssize(points));
  }
  return absl::StrCat("<Cells>\n", DataArray("Int32", "connectivity", 1, AsBytes(points)),
                      DataArray("Int64", "offsets", 1, AsBytes(ends)),
                      DataArray("UInt8", "types", 1,
                                AsBytes(std::vector(count, has_triangles ? kTriangle : kVertex))),
                      "</Cells>\n");
}

std::string NpyHeaderOf(const Axes& axes, const Quantity& quantity) {
  std::vector<int64_t> shape;
  if (!axes.step_name.empty()) shape.push_back(std::ssize(quantity.steps));
  shape.push_back(quantity.places());
  if (axes.has_loads) shape.push_back(quantity.loads());
  if (quantity.components > 1) shape.push_back(quantity.components);
  return EncodeNpyHeader({.dtype = quantity.is_complex() ? "<c16" : "<f8", .shape = shape});
}

absl::Status WriteNpySteps(const Quantity& quantity, size_t first_step, OutputFile& file) {
  const bool is_complex = quantity.is_complex();
  std::string buffer;
  for (size_t step = first_step; step < quantity.steps.size(); ++step) {
    for (int64_t place = 0; place < quantity.places(); ++place) {
      for (int64_t i = 0; i < quantity.loads() * quantity.components; ++i) {
        const std::complex<double> value = quantity.at(step, i / quantity.components, place,
                                                       static_cast<int>(i % quantity.components));
        AppendNumber(value.real(), buffer);
        if (is_complex) AppendNumber(value.imag(), buffer);
      }
      CLIENT_RETURN_IF_ERROR(FlushIfLong(buffer, file));
    }
  }
  return file.Write(buffer);
}

std::vector<const Quantity*> CsvColumns(const Results& results) {
  std::vector<const Quantity*> columns;
  for (const Quantity& quantity : results.quantities) {
    if (quantity.is_on_triangles == results.quantities.front().is_on_triangles)
      columns.push_back(&quantity);
  }
  return columns;
}

absl::Status WriteCsvSteps(const Results& results, size_t first_step, OutputFile& file) {
  const Axes& axes = results.axes;
  const Quantity& first = results.quantities.front();
  const std::vector<const Quantity*> columns = CsvColumns(results);
  std::string buffer;
  for (size_t step = first_step; step < first.steps.size(); ++step) {
    for (int64_t load = 0; load < first.loads(); ++load) {
      const std::string lead =
          absl::StrCat(StepCells(axes, step), axes.has_loads ? absl::StrCat(load, ",") : "");
      for (int64_t place = 0; place < first.places(); ++place) {
        const auto [x, y, z] = PlaceOf(results.places, first.is_on_triangles, place);
        absl::StrAppend(&buffer, lead, NumberText(x), ",", NumberText(y), ",", NumberText(z));
        for (const Quantity* quantity : columns) AppendCells(*quantity, step, load, place, buffer);
        buffer += '\n';
        CLIENT_RETURN_IF_ERROR(FlushIfLong(buffer, file));
      }
    }
  }
  return file.Write(buffer);
}

}  // namespace

absl::Status WriteNpy(const Axes& axes, const Quantity& quantity, OutputFile& file) {
  CLIENT_RETURN_IF_ERROR(file.Write(NpyHeaderOf(axes, quantity)));
  return WriteNpySteps(quantity, 0, file);
}

absl::Status WriteCsv(const Results& results, OutputFile& file) {
  CLIENT_RETURN_IF_ERROR(file.Write(CsvLayout(results)));
  return WriteCsvSteps(results, 0, file);
}

absl::Status AppendToNpy(const Axes& axes, const Quantity& quantity, OutputFile& file) {
  // The header comes last, so that it never counts a step that is not there.
  CLIENT_RETURN_IF_ERROR(WriteNpySteps(quantity, quantity.steps.size() - 1, file));
  return file.WriteAtStart(NpyHeaderOf(axes, quantity));
}

absl::Status AppendToCsv(const Results& results, OutputFile& file) {
  return WriteCsvSteps(results, results.quantities.front().steps.size() - 1, file);
}

std::string NpyLayout(const Axes& axes, const Quantity& quantity) {
  return absl::StrCat(NpyHeaderOf(axes, quantity).size(), quantity.is_complex() ? "c" : "f");
}

std::string CsvLayout(const Results& results) {
  return CsvHeader(results.axes, CsvColumns(results));
}

absl::Status WriteVtu(const Results& results, OutputFile& file) {
  const MeshArrays& places = results.places;
  const size_t cells = places.triangles.empty() ? places.vertices.size() : places.triangles.size();
  CLIENT_RETURN_IF_ERROR(file.Write(
      absl::StrCat("<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" "
                   "byte_order=\"LittleEndian\" "
                   "header_type=\"UInt64\">\n<UnstructuredGrid>\n<Piece NumberOfPoints=\"",
                   places.vertices.size(), "\" NumberOfCells=\"", cells, "\">\n<Points>\n",
                   DataArray("Float64", "Points", 3, AsBytes(places.vertices)), "</Points>\n",
                   CellsXml(places, cells))));
  CLIENT_RETURN_IF_ERROR(WriteData(results, /*is_on_triangles=*/false, file));
  CLIENT_RETURN_IF_ERROR(WriteData(results, /*is_on_triangles=*/true, file));
  return file.Write("</Piece>\n</UnstructuredGrid>\n</VTKFile>\n");
}

}  // namespace h2bem::client
