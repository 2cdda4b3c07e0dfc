#ifndef ENGINE_QUADRATURE_RULES_GAUSS_H_
#define ENGINE_QUADRATURE_RULES_GAUSS_H_

#include <vector>

namespace h2bem {

struct GaussPoint {
  double position;
  double weight;
};

// The n points in (0, 1) that are exact up to degree 2n - 1 for the density (power + 1) t^power.
// Their weights sum to 1.
std::vector<GaussPoint> GaussRule(int n, int power = 0);

// The same, found once for each n up to kMostKeptOrder and each power up to 1.
inline constexpr int kMostKeptOrder = 64;
const std::vector<GaussPoint>& KeptGaussRule(int n, int power = 0);

}  // namespace h2bem

#endif  // ENGINE_QUADRATURE_RULES_GAUSS_H_
