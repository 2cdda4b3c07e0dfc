#include "engine/assembly/conserve_charge.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <variant>

namespace h2bem {

void ConserveCharge(AnyInterpolation& interpolation, double most) {
  const auto conserve = [&]<class Real>(Interpolation<Real>& typed) {
    const int64_t rank = std::ssize(typed.pivots);
    const int64_t inputs = rank > 0 ? std::ssize(typed.weights) / rank : 0;
    for (int64_t input = 0; input < inputs; ++input) {
      Real* weights = &typed.weights[input];
      if (weights[0] == 0 && rank > 1 && weights[inputs] == 0) continue;  // This skips most pivots.
      double missing = 1;
      // The smallest weight has the finest digits.
      int64_t smallest = 0;
      Real least = std::abs(weights[0]);
      for (int64_t k = 0; k < rank * inputs; k += inputs) {
        missing -= weights[k];
        smallest = std::abs(weights[k]) < least ? k : smallest;
        least = std::min(least, std::abs(weights[k]));
      }
      if (std::abs(missing) <= most) weights[smallest] += static_cast<Real>(missing);
    }
  };
  std::visit(conserve, interpolation);
}

}  // namespace h2bem
