// Meshes as text. Each coordinate has the fewest digits that read back exactly.

#include <algorithm>
#include <array>
#include <charconv>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"
#include "engine/mesh/formats/group_table.h"
#include "engine/mesh/formats/mesh_file.h"
#include "engine/mesh/formats/scanner.h"
#include "engine/mesh/wording.h"

namespace h2bem {
namespace {

template <class... Numbers>
void AppendLine(std::string& text, Numbers... numbers) {
  const auto append = [&](auto number) {
    std::array<char, 32> digits{};
    text.append(digits.data(), std::to_chars(digits.begin(), digits.end(), number).ptr);
    text += ' ';
  };
  (append(numbers), ...);
  text.back() = '\n';
}

// Pairs each triangle with each of its groups' numbers, in order, or with 0 if it is in no group.
std::vector<std::pair<int32_t, int64_t>> Memberships(const SurfaceMesh& mesh,
                                                     const MeshLabels& labels) {
  std::vector<std::pair<int32_t, int64_t>> memberships;
  std::vector<bool> has_group(mesh.triangles.size());
  for (const MeshGroup& group : labels.groups) {
    for (const int32_t triangle : group.triangles) {
      memberships.emplace_back(triangle, group.number);
      has_group[triangle] = true;
    }
  }
  for (int32_t triangle = 0; triangle < std::ssize(has_group); ++triangle) {
    if (!has_group[triangle]) memberships.emplace_back(triangle, 0);
  }
  std::ranges::sort(memberships);
  return memberships;
}

template <class AppendValues>
void AppendVtuArray(std::string& text, const std::string& attributes,
                    const AppendValues& append_values) {
  absl::StrAppendFormat(&text, "<DataArray %s format=\"ascii\">\n", attributes);
  append_values();
  text += "</DataArray>\n";
}

// Each triangle's lowest group is in "group", its next in "group 2", and so on. 0 is none.
void AppendVtuGroups(std::string& text, const SurfaceMesh& mesh, const MeshLabels& labels) {
  std::vector<std::vector<int64_t>> arrays;
  size_t depth = 0;
  int32_t previous = -1;
  for (const auto& [triangle, group] : Memberships(mesh, labels)) {
    depth = std::exchange(previous, triangle) == triangle ? depth + 1 : 0;
    if (depth >= GroupTable::kMostForAnElement) continue;
    if (depth == arrays.size()) arrays.emplace_back(mesh.triangles.size());
    arrays[depth][triangle] = group;
  }
  for (size_t i = 0; i < arrays.size(); ++i) {
    const std::string name = i == 0 ? "group" : absl::StrFormat("group %d", i + 1);
    AppendVtuArray(text, absl::StrFormat(R"(type="Int64" Name="%s")", name), [&] {
      for (const int64_t group : arrays[i]) AppendLine(text, group);
    });
  }
}

// A group's name becomes the name of an array that holds its number and its dimension.
void AppendVtuGroupNames(std::string& text, const MeshLabels& labels) {
  text += "<FieldData>\n";
  for (const MeshGroup& group : labels.groups) {
    const std::string name = absl::StrReplaceAll(
        group.name, {{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}, {"\"", "&quot;"}});
    AppendVtuArray(text, absl::StrFormat(R"(type="Int64" Name="%s" NumberOfTuples="2")", name),
                   [&] { AppendLine(text, group.number, 2); });
  }
  text += "</FieldData>\n";
}

// Writes version 2.2, which keeps the triangles' order, and includes the groups.
std::string WriteGmsh(const SurfaceMesh& mesh, const MeshLabels& labels) {
  std::string text = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n";
  if (!labels.groups.empty()) {
    absl::StrAppendFormat(&text, "$PhysicalNames\n%d\n", labels.groups.size());
    for (const MeshGroup& group : labels.groups) {
      absl::StrAppendFormat(&text, "2 %d \"%s\"\n", group.number,
                            absl::StrReplaceAll(group.name, {{"\"", "'"}}));
    }
    text += "$EndPhysicalNames\n";
  }
  text += "$Nodes\n";
  AppendLine(text, mesh.vertices.size());
  int64_t node = 0;
  for (const auto& [x, y, z] : mesh.vertices) AppendLine(text, ++node, x, y, z);
  text += "$EndNodes\n$Elements\n";
  const auto memberships = Memberships(mesh, labels);
  AppendLine(text, memberships.size());
  int64_t element = 0;
  int32_t previous = -1;
  int64_t surface = 0;
  // Type 2, a triangle, with two tags. Gmsh gives groups to whole surfaces, so each needs its own.
  for (const auto& [triangle, group] : memberships) {
    const bool is_first_group = std::exchange(previous, triangle) != triangle;
    if (is_first_group) surface = std::clamp<int64_t>(group, 0, INT32_MAX - 1) + 1;
    const auto& [a, b, c] = mesh.triangles[triangle];
    AppendLine(text, ++element, 2, 2, group, surface, a + 1, b + 1, c + 1);
  }
  return text + "$EndElements\n";
}

// Writes each triangle's element and groups as cell data.
std::string WriteVtu(const SurfaceMesh& mesh, const MeshLabels& labels) {
  std::string text =
      "<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"0.1\">\n"
      "<UnstructuredGrid>\n";
  if (!labels.groups.empty()) AppendVtuGroupNames(text, labels);
  absl::StrAppendFormat(&text, "<Piece NumberOfPoints=\"%d\" NumberOfCells=\"%d\">\n<Points>\n",
                        mesh.vertices.size(), mesh.triangles.size());
  AppendVtuArray(text, R"(type="Float64" NumberOfComponents="3")", [&] {
    for (const Vec3& vertex : mesh.vertices) AppendLine(text, vertex.x, vertex.y, vertex.z);
  });
  text += "</Points>\n<Cells>\n";
  AppendVtuArray(text, R"(type="Int32" Name="connectivity")", [&] {
    for (const Triangle& t : mesh.triangles) AppendLine(text, t[0], t[1], t[2]);
  });
  AppendVtuArray(text, R"(type="Int64" Name="offsets")", [&] {
    for (size_t i = 1; i <= mesh.triangles.size(); ++i) AppendLine(text, 3 * i);
  });
  AppendVtuArray(text, R"(type="UInt8" Name="types")", [&] {
    for (size_t i = 0; i < mesh.triangles.size(); ++i) text += "5\n";
  });
  text += "</Cells>\n<CellData>\n";
  if (!labels.elements.empty()) {
    AppendVtuArray(text, R"(type="Int64" Name="element")", [&] {
      for (const int64_t element : labels.elements) AppendLine(text, element);
    });
  }
  if (!labels.groups.empty()) AppendVtuGroups(text, mesh, labels);
  return text + "</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n";
}

// Writes ASCII, since binary STL has only single precision.
std::string WriteStl(const SurfaceMesh& mesh) {
  std::string text = "solid mesh\n";
  for (const Triangle& triangle : mesh.triangles) {
    const Vec3& first = mesh.vertices[triangle[0]];
    Vec3 normal = Cross(mesh.vertices[triangle[1]] - first, mesh.vertices[triangle[2]] - first);
    if (Norm(normal) > 0) normal = (1 / Norm(normal)) * normal;
    text += "facet normal ";
    AppendLine(text, static_cast<float>(normal.x), static_cast<float>(normal.y),
               static_cast<float>(normal.z));
    text += "outer loop\n";
    for (const int32_t vertex : triangle) {
      text += "vertex ";
      AppendLine(text, mesh.vertices[vertex].x, mesh.vertices[vertex].y, mesh.vertices[vertex].z);
    }
    text += "endloop\nendfacet\n";
  }
  return text + "endsolid mesh\n";
}

std::string WriteOff(const SurfaceMesh& mesh) {
  std::string text = "OFF\n";
  AppendLine(text, mesh.vertices.size(), mesh.triangles.size(), 0);
  for (const auto& [x, y, z] : mesh.vertices) AppendLine(text, x, y, z);
  for (const auto& [a, b, c] : mesh.triangles) AppendLine(text, 3, a, b, c);
  return text;
}

}  // namespace

absl::StatusOr<std::string> WriteMeshFile(std::string_view name, const SurfaceMesh& mesh,
                                          const MeshLabels& labels) {
  const std::string lower = Lower(name);
  if (lower.ends_with(".msh")) return WriteGmsh(mesh, labels);
  if (lower.ends_with(".vtu")) return WriteVtu(mesh, labels);
  if (lower.ends_with(".stl")) return WriteStl(mesh);
  if (lower.ends_with(".off")) return WriteOff(mesh);
  return InvalidMesh(
      "%s: the name must end in .msh, .vtu, .stl or .off, the formats that are written", name);
}

}  // namespace h2bem
