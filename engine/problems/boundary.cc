#include "engine/problems/boundary.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "engine/mesh/distance.h"
#include "engine/mesh/nesting.h"

namespace h2bem {

double MeanRadius(const MeshReport& report) {
  return std::sqrt(report.area / (4 * std::numbers::pi * static_cast<double>(report.components)));
}

Boundary::Boundary(const CheckedMesh& mesh)
    : checked_(mesh),
      mass_(mesh.surface, SpaceKind::kP1),
      sheets_(FindTopology(mesh.surface, areas()).sheets),
      closed_(areas().size()) {
  for (const Sheet& sheet : sheets_) {
    for (const int32_t triangle : sheet.triangles) closed_[triangle] = sheet.closed ? 1 : 0;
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
  return {triangle, elements.empty() ? triangle : elements[triangle],
          TrianglePiece::Blend(CornersOf(mesh(), triangle), 1.0 / 3, 1.0 / 3)};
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
