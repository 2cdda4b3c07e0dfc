#include "engine/formulations/system_plan.h"

#include <utility>

namespace h2bem {

LinearEquation SingleLayerEquation(const SolveSetting& setting, const std::vector<double>& areas) {
  std::vector<int8_t> signs(areas.size());
  for (size_t i = 0; i < areas.size(); ++i)
    signs[i] = areas[i] == setting.boundary().areas()[i] ? 1 : 0;
  const Space space(SpaceKind::kP0, std::move(signs));
  return {setting.Operator(Term::kSingleLayer, space, space),
          setting.has_waves() ? Method::kGmres : Method::kCg,
          {SpaceKind::kP0, Condition::kDirichlet, areas},
          InverseFactorPlan{&setting.boundary().mesh(), areas, setting.decay()}};
}

int64_t VectorBytes(const Boundary& boundary, int64_t vectors, bool is_complex) {
  return vectors * std::ssize(boundary.areas()) * (is_complex ? 2 : 1) * int64_t{sizeof(double)};
}

}  // namespace h2bem
