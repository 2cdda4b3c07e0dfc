#include "engine/formulations/system_plan.h"

namespace h2bem {

LinearEquation SingleLayerEquation(const SolveSetting& setting, const std::vector<double>& areas) {
  return {setting.Operator(Term::kSingleLayer, SpaceKind::kP0, SpaceKind::kP0),
          setting.has_waves() ? Method::kGmres : Method::kCg,
          {SpaceKind::kP0, Condition::kDirichlet, areas},
          InverseFactorPlan{&setting.boundary().mesh(), areas, setting.decay()}};
}

int64_t VectorBytes(const Boundary& boundary, int64_t vectors, bool is_complex) {
  return vectors * std::ssize(boundary.areas()) * (is_complex ? 2 : 1) * int64_t{sizeof(double)};
}

}  // namespace h2bem
