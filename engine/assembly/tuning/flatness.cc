#include "engine/assembly/tuning/flatness.h"

#include <algorithm>
#include <cmath>

#include "engine/base/box.h"

namespace h2bem {
namespace {

struct Piece {
  Vec3 center;
  double diameter = 0;
  Box normals;
};

std::vector<Piece> PiecesOf(const AssemblySide& side, const ScaledSurface& surface) {
  const ClusterTree& tree = side.stored->tree;
  std::vector<Piece> pieces(tree.clusters.size());
  VisitUpward(tree, [&](int32_t index) {
    const Cluster& cluster = tree.clusters[index];
    Piece& piece = pieces[index];
    piece.center = cluster.box.center();
    piece.diameter = cluster.box.diameter();
    if (!cluster.is_leaf()) {
      for (const int32_t child : cluster.children) piece.normals.Include(pieces[child].normals);
      return;
    }
    for (const int32_t unknown : side.unknowns(index).numbers) {
      for (const SupportPiece& part : side.space->support(unknown)) {
        piece.normals.Include(surface.shapes[part.triangle].normal);
      }
    }
  });
  return pieces;
}

// An estimate of the largest |n(y) · (x - y)| / |x - y| in a block. It is reduced for a distant
// block: the nearest ones are a diameter and a half away, and a basis serves the others better.
double Obliquity(const Piece& row, const Piece& column) {
  const Vec3 apart = row.center - column.center;
  const double inverse_distance = 1 / Norm(apart);
  const auto squared = [](const Vec3& vector) { return Dot(vector, vector); };
  const double height = Dot(apart, column.normals.center()) * inverse_distance;
  return std::sqrt(height * height + squared(row.normals.extent()) +
                   squared(column.normals.extent()) +
                   squared(row.normals.center() - column.normals.center())) *
         std::min(1.0, 1.5 * row.diameter * inverse_distance);
}

}  // namespace

std::vector<float> EpsilonFactorsForFlatness(const BlockTree& blocks, const ScaledSurface& surface,
                                             const AssemblySide& rows,
                                             const AssemblySide& columns) {
  // The usual ε is fitted to coarse meshes and to edges, which have about this obliquity.
  constexpr double kUsual = 1.3;
  constexpr double kMost = 6;
  const ClusterTree& tree = rows.stored->tree;
  const std::vector<Piece> row_pieces = PiecesOf(rows, surface);
  const std::vector<Piece> column_pieces =
      rows.space == columns.space ? row_pieces : PiecesOf(columns, surface);
  std::vector<double> inherited(tree.clusters.size());
  std::vector<float> epsilon_factors(tree.clusters.size());
  VisitDownward(tree, [&](int32_t row) {
    double obliquity = inherited[row];
    for (const int32_t column : blocks.rows[row].far) {
      obliquity = std::max(obliquity, Obliquity(row_pieces[row], column_pieces[column]));
    }
    epsilon_factors[row] =
        static_cast<float>(kUsual / std::clamp(obliquity, kUsual / kMost, kUsual));
    if (tree.clusters[row].is_leaf()) return;
    // A basis serves its ancestors' blocks too, which lie further away with each step.
    for (const int32_t child : tree.clusters[row].children) inherited[child] = obliquity / 2;
  });
  return epsilon_factors;
}

}  // namespace h2bem
