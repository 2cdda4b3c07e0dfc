#include "engine/mesh/curved/fold_limit.h"

#include <algorithm>
#include <cstdint>

namespace h2bem {
namespace {

// The largest factor up to 1 for the two curves at a corner. They leave it along a + f bend_a and
// b + g bend_b. The Jacobian there, projected onto the flat triangle, is bilinear in f and g. So a
// bound that holds for each alone and for both also holds if a neighbour shrinks one further.
double LargestSafeFactor(const Vec3& a, const Vec3& bend_a, const Vec3& b, const Vec3& bend_b) {
  constexpr double kLeastJacobian = 0.1;
  // Two edges of one smooth rim open their corner to 180°, where the Jacobian is rightly 0.
  constexpr double kLeastJacobianIfOpening = -0.05;
  constexpr double kNoticeableClosing = 0.01;
  constexpr int kBisections = 20;
  const Vec3 normal = Cross(a, b);
  const auto ratio = [&](const Vec3& u, const Vec3& v) {
    return Dot(Cross(u, v), normal) / Dot(normal, normal);
  };
  const bool is_closing = std::max(ratio(a, bend_a), ratio(bend_b, b)) > kNoticeableClosing;
  const auto is_safe = [&](double factor) {
    const Vec3 u = a + factor * bend_a;
    const Vec3 v = b + factor * bend_b;
    return std::min({ratio(u, b), ratio(a, v), ratio(u, v)}) >=
           (is_closing ? kLeastJacobian : kLeastJacobianIfOpening);
  };
  if (is_safe(1)) return 1;
  double safe = 0;
  double step = 0.5;
  for (int i = 0; i < kBisections; ++i, step /= 2) {
    if (is_safe(safe + step)) safe += step;
  }
  return safe;
}

}  // namespace

void LimitFolds(const EdgeTable& edges, std::vector<EdgeCurve>& curves) {
  std::vector<double> factors(curves.size(), 1);
  for (int32_t corner = 0; corner < edges.side_count(); ++corner) {
    const int32_t vertex = edges.From(corner);
    const auto bend = [&](int32_t edge) {
      return curves[edge].At(edges.From(edges.FirstSide(edge)) == vertex ? -1 : 1);
    };
    const int32_t a = edges.EdgeOf(corner);
    const int32_t b = edges.EdgeOf(PreviousSide(corner));
    const double factor =
        LargestSafeFactor(edges.ChordFrom(a, vertex), bend(a), edges.ChordFrom(b, vertex), bend(b));
    for (const int32_t edge : {a, b}) factors[edge] = std::min(factors[edge], factor);
  }
  for (int32_t edge = 0; edge < edges.size(); ++edge) {
    for (Vec3& term : curves[edge].terms) term = factors[edge] * term;
  }
}

}  // namespace h2bem
