#include "engine/assembly/multipole_part.h"

#include <algorithm>
#include <memory>
#include <span>
#include <vector>

#include "engine/assembly/tuning/multipole_settings.h"
#include "engine/assembly/wave_part.h"
#include "engine/base/threads.h"

namespace h2bem {
namespace {

// The pieces must be zeros, which add nothing in the lanes that have none.
template <class Real>
void FillGroup(const FunctionSpace& space, const ScaledSurface& surface, const WaveGrid& grid,
               const Cell& cell, const CellRules& rules, FunctionGroup& group, Real* pieces) {
  const Vec3 center = Cast<double>(cell) + Vec3{0.5, 0.5, 0.5};
  const double scale = surface.unit / grid.width;
  double radius = 0;
  for (int lane = 0; lane < kMaxLanes && group.unknowns[lane] != FunctionGroup::kNoUnknown;
       ++lane) {
    Real* out = pieces + lane;
    for (const auto& [triangle, corners] : space.support(group.unknowns[lane])) {
      const TriangleShape& shape = surface.shapes[triangle];
      const auto& [a, b, c] = shape.corners;
      const auto put = [&](PieceQuantity quantity, const Vec3& value) {
        for (int axis = 0; axis < 3; ++axis)
          out[int64_t{3 * quantity + axis} * kMaxLanes] = static_cast<Real>(value[axis]);
      };
      put(kFirstCorner, grid.InCells(surface.unit * a) - center);
      put(kToSecondCorner, scale * (b - a));
      put(kToThirdCorner, scale * (c - a));
      put(kPieceNormal, shape.normal);
      put(kAreaTimesValues,
          (scale * scale * Norm(Cross(b - a, c - a)) / 2) *
              Cast<double>(Vector3<int>{corners & 1, corners >> 1 & 1, corners >> 2}));
      radius = std::max(radius, shape.radius);
      out += kPieceReals;
    }
  }
  group.rule = rules.LevelFor(radius);
}

MultipoleSide MakeMultipoleSide(const AssemblySide& side, const std::vector<Cell>& cells,
                                const ScaledSurface& surface, const WaveSettings& settings) {
  const FunctionSpace& space = *side.space;
  const auto pieces_of = [&](int32_t unknown) { return std::ssize(space.support(unknown)); };
  MultipoleSide result = {space.size(), {0}, {}, {}};
  int64_t pieces = 0;
  std::vector<int32_t> unknowns;
  for (const int32_t cluster : ClustersOfCells(side, cells)) {
    unknowns.clear();
    if (cluster != kNoCluster) {
      const std::span<const int32_t> numbers = side.unknowns(cluster).numbers;
      unknowns.assign(numbers.begin(), numbers.end());
    }
    // A group takes as long as its function with the most triangles.
    if (space.kind() != SpaceKind::kP0) std::ranges::sort(unknowns, {}, pieces_of);
    for (size_t first = 0; first < unknowns.size(); first += kMaxLanes) {
      FunctionGroup group = {{}, pieces, 0, 0};
      group.unknowns.fill(FunctionGroup::kNoUnknown);
      for (size_t i = first; i < std::min(first + kMaxLanes, unknowns.size()); ++i) {
        group.unknowns[i - first] = unknowns[i];
        group.pieces = std::max(group.pieces, static_cast<int32_t>(pieces_of(unknowns[i])));
      }
      pieces += group.pieces;
      result.groups.push_back(group);
    }
    result.starts.push_back(std::ssize(result.groups));
  }
  const WaveGrid& grid = settings.grid;
  result.pieces = Reals(pieces * kPieceReals, grid.least_precision);
  const CellRules rules(side, surface, settings);
  WithReal(grid.least_precision, [&]<class Real>(Real) {
    ParallelForRanges(std::ssize(cells), 64, [&](int64_t begin, int64_t end) {
      for (int64_t cell = begin; cell < end; ++cell) {
        for (int64_t index = result.starts[cell]; index < result.starts[cell + 1]; ++index) {
          FunctionGroup& group = result.groups[index];
          Real* out =
              reinterpret_cast<Real*>(result.pieces.data()) + group.first_piece * kPieceReals;
          std::fill_n(out, group.pieces * kPieceReals, 0);
          FillGroup(space, surface, grid, cells[cell], rules, group, out);
        }
      }
    });
  });
  return result;
}

}  // namespace

MultipoleParts MakeMultipoleParts(const AssemblyOptions& options, const AssemblySide& rows,
                                  const AssemblySide& columns, const ScaledSurface& surface,
                                  const WaveSettings& settings) {
  MultipoleParts parts = {settings.grid, options.weights, CellsOfBoth(rows, columns),
                          nullptr,       nullptr,         KeepsMoments(options)};
  const auto make = [&](const AssemblySide& side) {
    return std::make_shared<const MultipoleSide>(
        MakeMultipoleSide(side, parts.cells, surface, settings));
  };
  parts.rows = make(rows);
  parts.columns = rows.space == columns.space ? parts.rows : make(columns);
  return parts;
}

}  // namespace h2bem
