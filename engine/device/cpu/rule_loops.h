// The SIMD loops for one pair with rules of its own (graded_rules.h). Each lane takes one point.

#ifndef ENGINE_DEVICE_CPU_RULE_LOOPS_H_
#define ENGINE_DEVICE_CPU_RULE_LOOPS_H_

#include <array>
#include <span>

#include "engine/device/integrand.h"
#include "engine/quadrature/adaptive/adaptive_line.h"
#include "engine/quadrature/pair_entries.h"
#include "engine/quadrature/rules/graded_rules.h"

namespace h2bem {

// The nine entries of a disjoint pair by a product of two rules. For a P0 layer, the first is the
// kernel's mean.
Means<3> IntegrateByRules(const Integrand& integrand, const KernelSum<double>& sum,
                          const ShapePair<double>& pair, const PointList& row_rule,
                          const PointList& column_rule);

// The means of the three ChainPotentials on `outer`. Both sides of each have the density 1 first,
// and then the shape functions of corners 1 and 2.
using ChainMeans = std::array<LocalMatrix<double>, 3>;
ChainMeans AverageChain(const LocalTriangle<double>& outer, const PointList& rule,
                        const SourceTriangle& source, int first,
                        std::span<const double> coefficients, bool is_linear);

}  // namespace h2bem

#endif  // ENGINE_DEVICE_CPU_RULE_LOOPS_H_
