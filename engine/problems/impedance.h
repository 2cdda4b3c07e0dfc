// A wall of the impedance ζ ρc yields to the pressure u: ∂u/∂n = iκ u / ζ, with n into the wall.

#ifndef ENGINE_PROBLEMS_IMPEDANCE_H_
#define ENGINE_PROBLEMS_IMPEDANCE_H_

#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "engine/problems/problem.h"

namespace h2bem {

struct Impedance {
  std::string group;
  std::variant<Scalar, FrequencyTable> value;  // This is ζ.
};

class ImpedanceWalls : public WallCondition {
 public:
  explicit ImpedanceWalls(std::vector<Impedance> impedances) : impedances_(std::move(impedances)) {}

  const char* field() const override { return "problem.impedances"; }
  std::vector<std::string> groups() const override;
  absl::Status Validate(double hertz) const override;
  absl::StatusOr<std::vector<Scalar>> Admittances(const Boundary& boundary,
                                                  double hertz) const override;

 private:
  std::vector<Impedance> impedances_;
};

}  // namespace h2bem

#endif  // ENGINE_PROBLEMS_IMPEDANCE_H_
