#include "engine/problems/boundary.h"

#include <algorithm>
#include <utility>

#include "engine/mesh/distance.h"
#include "engine/mesh/nesting.h"

namespace h2bem {

Boundary::Boundary(const CheckedMesh& mesh)
    : checked_(mesh),
      mass_(mesh.conforming(), SpaceKind::kP1),
      closed_(areas().size()),
      sheet_of_triangle_(areas().size(), kNoSheet),
      sheet_of_vertex_(mesh.surface.vertices.size(), kNoSheet) {
  Topology topology = mesh.topology ? *mesh.topology : FindTopology(mesh.conforming(), areas());
  sheets_ = std::move(topology.sheets);
  open_edges_ = std::move(topology.open_edges);
  duplicates_ = std::move(topology.duplicates);
  sheet_areas_.resize(sheets_.size());
  for (int32_t index = 0; index < std::ssize(sheets_); ++index) {
    const Sheet& sheet = sheets_[index];
    for (const int32_t triangle : sheet.triangles) {
      closed_[triangle] = sheet.closed ? 1 : 0;
      sheet_of_triangle_[triangle] = index;
      sheet_areas_[index] += areas()[triangle];
      for (const int32_t vertex : mesh.conforming().triangles[triangle]) {
        if (sheet.closed || sheet_of_vertex_[vertex] == kNoSheet) sheet_of_vertex_[vertex] = index;
      }
    }
  }
}

TrianglePiece Boundary::Piece(int64_t triangle) const {
  const auto [a, b, c] = CornersOf(mesh(), triangle);
  return {MakeShape(a, b, c), areas()[triangle]};
}

bool Boundary::has_bodies() const { return std::ranges::any_of(sheets_, &Sheet::closed); }
bool Boundary::has_screens() const { return !std::ranges::all_of(sheets_, &Sheet::closed); }

MeshPlace Boundary::Place(int32_t triangle) const {
  const std::vector<int64_t>& elements = checked_.labels.elements;
  const int32_t source = checked_.SourceTriangle(triangle);
  const auto [x, y, z] = TrianglePiece::Blend(CornersOf(mesh(), triangle), 1.0 / 3, 1.0 / 3);
  const double scale = checked_.scale;
  return {source, elements.empty() ? source : elements[source], {x / scale, y / scale, z / scale}};
}

MultiVector Boundary::OnSourceTriangles(MultiVector values) const {
  const size_t count = checked_.surface.triangles.size();
  if (count == areas().size()) return values;
  std::vector<double> source_areas(count);
  for (int32_t i = 0; i < std::ssize(areas()); ++i)
    source_areas[checked_.SourceTriangle(i)] += areas()[i];
  MultiVector integrals(static_cast<int64_t>(count), values.count(), values.is_complex());
  for (int64_t k = 0; k < values.count(); ++k) {
    for (int32_t i = 0; i < values.rows(); ++i)
      integrals.Add(checked_.SourceTriangle(i), k, areas()[i] * values(i, k));
  }
  return ScaleRows(Reciprocals(std::move(source_areas)), std::move(integrals));
}

// A region lies within a sheet and around those just inside that. It is solid at even depths.
std::vector<std::vector<int32_t>> Boundary::BoundedRegions(bool is_exterior) const {
  const std::vector<std::vector<size_t>> around = FindSurroundings(mesh(), sheets_);
  std::vector<std::vector<int32_t>> regions(sheets_.size());
  for (size_t sheet = 0; sheet < sheets_.size(); ++sheet) {
    if (!sheets_[sheet].closed) continue;
    size_t outer = sheet;
    if ((around[sheet].size() % 2 == 1) != is_exterior) {
      if (around[sheet].empty()) continue;
      outer =
          std::ranges::max(around[sheet], {}, [&](size_t other) { return around[other].size(); });
    }
    const std::vector<int32_t>& triangles = sheets_[sheet].triangles;
    regions[outer].insert(regions[outer].end(), triangles.begin(), triangles.end());
  }
  std::erase_if(regions, [](const std::vector<int32_t>& region) { return region.empty(); });
  return regions;
}

}  // namespace h2bem
