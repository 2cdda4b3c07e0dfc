#include "engine/formulations/kinks.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <utility>

#include "engine/mesh/curved/edge_table.h"

namespace h2bem {
namespace {

constexpr double kTurn = 2 * std::numbers::pi;
constexpr double kZeta3 = 1.2020569031595942;
constexpr double kZeta4 = 1.0823232337111382;
// The cosine of 25°.
constexpr double kLeastSmoothCosine = 0.906;
// From this κ · radius to twice as much, the part rises to 1. So a sweep has no jump.
constexpr double kLeastDriftingPhase = 25;

struct Kink {
  // The ends of the edge come first, and then the corners across it.
  std::array<int32_t, 4> vertices;
  std::array<float, 4> weights;  // They give H J.
  std::complex<float> energy;    // It is that of H J = 1.
};

// A triangle as seen from one of its edges.
struct Flank {
  Flank(const EdgeTable& edges, int32_t side, const Vec3& start, const Vec3& chord)
      : corner(edges.From(PreviousSide(side))) {
    const Vec3 to_corner = edges.mesh().vertices[corner] - start;
    foot = Dot(to_corner, chord) / Dot(chord, chord);
    rise = to_corner - foot * chord;
    height = Norm(rise);
  }

  int32_t corner;
  double foot;  // Where the corner stands over the edge, from 0 at its start to 1 at its end.
  Vec3 rise;
  double height;
};

std::vector<Kink> FindKinks(const SurfaceMesh& mesh, const std::vector<Scalar>& alphas,
                            double unit) {
  const EdgeTable edges(mesh);
  std::vector<Kink> kinks;
  kinks.reserve(edges.size());
  for (int32_t edge = 0; edge < edges.size(); ++edge) {
    const int32_t side = edges.FirstSide(edge);
    if (edges.Twin(side) == EdgeTable::kNone) continue;
    const Vec3& start = mesh.vertices[edges.From(side)];
    const Flank left(edges, side, start, edges.Chord(side));
    const Flank right(edges, edges.Twin(side), start, edges.Chord(side));
    if (-Dot(left.rise, right.rise) <= kLeastSmoothCosine * left.height * right.height) continue;
    // Between unequal triangles, the narrower one decides.
    const double spacing = 2 * left.height * right.height / (left.height + right.height);
    const double of_left = spacing / left.height;
    const double of_right = spacing / right.height;
    const double of_end = of_left * left.foot + of_right * right.foot;
    const Scalar energy = Norm(edges.Chord(side)) / unit / std::pow(kTurn, 3) *
                          (kZeta3 + alphas[edges.From(side)] * spacing * kZeta4 / kTurn);
    kinks.push_back({{edges.From(side), edges.To(side), left.corner, right.corner},
                     {static_cast<float>(of_left + of_right - of_end), static_cast<float>(of_end),
                      static_cast<float>(-of_left), static_cast<float>(-of_right)},
                     std::complex<float>(energy)});
  }
  return kinks;
}

}  // namespace

double PartOfKinksToRemove(const Boundary& boundary, Scalar wavenumber) {
  const double phase = std::abs(wavenumber.real()) * RadiusOfArea(boundary.checked().report.area);
  return std::clamp(phase / kLeastDriftingPhase - 1, 0.0, 1.0);
}

SparseOperator KinkEnergy(const Boundary& boundary, const std::vector<double>& vertex_areas,
                          const std::vector<Scalar>& alphas, double factor) {
  SurfaceMesh with_area = {boundary.mesh().vertices, {}};
  for (size_t i = 0; i < boundary.areas().size(); ++i) {
    if (boundary.areas()[i] > 0) with_area.triangles.push_back(boundary.mesh().triangles[i]);
  }
  const double unit = boundary.radius();
  std::vector<Kink> kinks = FindKinks(with_area, alphas, unit);
  for (Kink& kink : kinks) {
    for (int i = 0; i < 4; ++i) {
      if (vertex_areas[kink.vertices[i]] == 0) kink.weights[i] = 0;
    }
  }
  const auto product = [kinks = std::move(kinks), scale = factor * unit](const MultiVector& x,
                                                                         MultiVector& y) {
    for (int64_t k = 0; k < x.count(); ++k) {
      for (const auto& [vertices, weights, energy] : kinks) {
        Scalar jump = 0;
        for (int i = 0; i < 4; ++i) jump += double{weights[i]} * x(vertices[i], k);
        jump *= scale * Scalar(energy);
        for (int i = 0; i < 4; ++i) y.Add(vertices[i], k, double{weights[i]} * jump);
      }
    }
  };
  const int64_t size = std::ssize(vertex_areas);
  return {{size, size, /*is_complex=*/true}, product};
}

}  // namespace h2bem
