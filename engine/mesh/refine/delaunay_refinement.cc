#include "engine/mesh/refine/delaunay_refinement.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <functional>
#include <optional>
#include <tuple>
#include <vector>

namespace h2bem {
namespace {

// The wanted length of edges grows by this much for each unit of distance from the fixed edges.
constexpr double kSizeGrowth = 0.25;
// With circumradii up to this multiple of a length, the mean edge has about that length.
constexpr double kRadiusPerSize = 0.75;
// This is sin 28°. Below 30°, a circumradius exceeds the shortest side, so refinement ends.
constexpr double kGoodSine = 0.47;

using LatticeVector = std::complex<double>;

LatticeVector LatticeOffset(const LatticePoint& from, const LatticePoint& to) {
  return {static_cast<double>(to[0] - from[0]), static_cast<double>(to[1] - from[1])};
}

LatticePoint LatticeShifted(const LatticePoint& p, LatticeVector by) {
  return {p[0] + std::llround(by.real()), p[1] + std::llround(by.imag())};
}

double LatticeDistance(const LatticePoint& a, const LatticePoint& b) {
  return std::sqrt(std::norm(LatticeOffset(a, b)));
}

class CellRefiner {
 public:
  explicit CellRefiner(ConstrainedDelaunay& mesh) : mesh_(mesh), sizes_(mesh.vertex_count()) {
    LatticePoint low = {kLatticeReach, kLatticeReach};
    LatticePoint high = {-kLatticeReach, -kLatticeReach};
    std::vector<int> counts(sizes_.size());
    for (int32_t edge = 0; edge < mesh.edge_count(); ++edge) {
      if (!mesh.fixed(edge) || mesh.cell(edge) < 0) continue;
      largest_size_ = std::max(largest_size_, Length(edge));
      // A vertex starts with the mean length of its fixed edges.
      for (const int32_t end : {mesh.from(edge), mesh.to(edge)}) {
        sizes_[end] += (Length(edge) - sizes_[end]) / ++counts[end];
      }
      for (const int axis : {0, 1}) {
        low[axis] = std::min(low[axis], Start(edge)[axis]);
        high[axis] = std::max(high[axis], Start(edge)[axis]);
      }
    }
    largest_size_ = std::max(largest_size_, LatticeDistance(low, high) / 60);
  }

  // Tries the circumcentre of each large or thin triangle, from the largest circle down. Returns
  // whether any was inserted.
  bool InsertCircumcentres() {
    std::vector<std::tuple<double, int32_t, Triangle>> poor;
    for (const int32_t edge : mesh_.TrianglesInCells()) {
      const auto [a, b, c] = mesh_.Corners(edge);
      const double radius = std::sqrt(std::norm(ToCircumcentre(edge)));
      const bool large = radius > kRadiusPerSize * (sizes_[a] + sizes_[b] + sizes_[c]) / 3;
      if (large || LeastSine(edge, mesh_.point(c)) < kGoodSine) {
        poor.emplace_back(radius, edge, Triangle{a, b, c});
      }
    }
    std::ranges::sort(poor, std::greater());
    const int32_t before = mesh_.vertex_count();
    for (const auto& [radius, edge, corners] : poor) {
      // A centre that is farther away lies outside all cells.
      if (radius > 3 * kLatticeReach || mesh_.Corners(edge) != corners) continue;
      TryInsert(LatticeShifted(Start(edge), ToCircumcentre(edge)), edge, radius);
    }
    return mesh_.vertex_count() > before;
  }

  // Moves the vertex to the mean of its neighbours if that opens the least angle around it, and
  // searches with shrinking steps if that angle stays poor.
  void Smooth(int32_t vertex) {
    std::vector<int32_t> rim = mesh_.Spokes(vertex);
    LatticeVector to_mean = 0;
    double step = largest_size_;
    for (int32_t& edge : rim) {
      to_mean += LatticeOffset(Start(edge), End(edge)) / static_cast<double>(rim.size());
      step = std::min(step, Length(edge) / 4);
      edge = mesh_.next(edge);
    }
    double best = 0;
    const auto try_shift = [&](LatticeVector shift) {
      const LatticePoint p = LatticeShifted(mesh_.point(vertex), shift);
      double sine = 1;
      for (const int32_t edge : rim) sine = std::min(sine, LeastSine(edge, p));
      if (sine <= best) return;
      best = sine;
      mesh_.Move(vertex, p);
    };
    try_shift(0);
    try_shift(to_mean);
    // Successive steps turn by the golden angle.
    for (int i = 0; i < 24 && best < 1.1 * kGoodSine; ++i) {
      try_shift(std::polar(step * std::pow(0.9, i), 2.4 * i));
    }
  }

 private:
  const LatticePoint& Start(int32_t edge) const { return mesh_.point(mesh_.from(edge)); }
  const LatticePoint& End(int32_t edge) const { return mesh_.point(mesh_.to(edge)); }
  double Length(int32_t edge) const { return LatticeDistance(Start(edge), End(edge)); }
  double TwiceArea(int32_t edge, const LatticePoint& p) const {
    return static_cast<double>(TwiceLatticeArea(Start(edge), End(edge), p));
  }

  // The sine of the least angle in the triangle of the edge and p, negative if that is clockwise.
  double LeastSine(int32_t edge, const LatticePoint& p) const {
    const double a = std::norm(LatticeOffset(Start(edge), End(edge)));
    const double b = std::norm(LatticeOffset(Start(edge), p));
    const double c = std::norm(LatticeOffset(End(edge), p));
    return TwiceArea(edge, p) / std::sqrt(std::max({a * b, b * c, c * a, 1.0}));
  }

  // The vector from the start of the edge to the circumcentre of its triangle.
  LatticeVector ToCircumcentre(int32_t edge) const {
    const LatticePoint& apex = mesh_.point(mesh_.apex(edge));
    const LatticeVector u = LatticeOffset(Start(edge), End(edge));
    const LatticeVector v = LatticeOffset(Start(edge), apex);
    return (std::norm(u) * v - std::norm(v) * u) * LatticeVector(0, -0.5 / TwiceArea(edge, apex));
  }

  // Whether p is so near to the edge that their triangle is flat, or thin and no better than the
  // present one. More points could not mend that, since they would have to be nearer still.
  bool Crowds(int32_t edge, const LatticePoint& p) const {
    const double a = LatticeDistance(Start(edge), p);
    const double b = LatticeDistance(End(edge), p);
    const double length = Length(edge);
    if (std::min(a, b) >= length) return false;
    const bool above_120_degrees = length * length > a * a + b * b + a * b;
    const double present = LeastSine(edge, mesh_.point(mesh_.apex(edge)));
    return above_120_degrees || LeastSine(edge, p) < std::min(kGoodSine, present);
  }

  void TryInsert(const LatticePoint& p, int32_t near_edge, double radius) {
    const std::optional<int32_t> holder = mesh_.Locate(p, near_edge);
    if (!holder) return;
    double size = largest_size_;
    for (const int32_t edge : mesh_.CavityRim(p, *holder)) {
      const double distance = LatticeDistance(Start(edge), p);
      // Within a few steps of the lattice, rounding would decide the shapes.
      if (distance < std::max(radius / 2, 16.0) || (mesh_.fixed(edge) && Crowds(edge, p))) return;
      size = std::min(size, sizes_[mesh_.from(edge)] + kSizeGrowth * distance);
    }
    mesh_.Insert(p, *holder);
    sizes_.push_back(size);
  }

  ConstrainedDelaunay& mesh_;
  std::vector<double> sizes_;  // The wanted length of the edges at each vertex.
  double largest_size_ = 0;
};

}  // namespace

void RefineCells(ConstrainedDelaunay& mesh) {
  const int32_t first_new = mesh.vertex_count();
  CellRefiner refiner(mesh);
  // Smoothing can make room for points that were refused before.
  for (int round = 0; round < 2; ++round) {
    while (refiner.InsertCircumcentres()) {
    }
    for (int sweep = 0; sweep < 3; ++sweep) {
      for (int32_t v = first_new; v < mesh.vertex_count(); ++v) refiner.Smooth(v);
      mesh.RestoreDelaunay();
    }
  }
}

}  // namespace h2bem
