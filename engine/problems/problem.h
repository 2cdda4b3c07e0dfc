// Δu + κ²u = 0 on one side of a surface, with u or t = ∂u/∂n given on it. The normal points outward
// on both sides, and time enters as exp(-iωt). proto/h2bem/v1/problem.proto describes each field.

#ifndef ENGINE_PROBLEMS_PROBLEM_H_
#define ENGINE_PROBLEMS_PROBLEM_H_

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "engine/linalg/multi_vector.h"
#include "engine/problems/wave.h"

namespace h2bem {

enum class Condition : std::uint8_t { kDirichlet, kNeumann };

struct BoundaryData {
  std::string group;  // Empty for the whole surface.
  // A formula, a wave, or a number for each triangle or vertex.
  std::variant<std::string, Wave, std::vector<Scalar>> source;
  bool is_velocity = false;
  bool is_by_corner = false;  // Then the numbers are three for each triangle.
};

// One right-hand side.
struct Load {
  std::vector<BoundaryData> data;
  std::vector<Wave> incident;
};

struct Impedance {
  std::string group;
  Scalar value;  // Its unit is ρc.
};

struct Problem {
  bool has_velocity() const {
    return std::ranges::any_of(loads, [](const Load& load) {
      return std::ranges::any_of(load.data, &BoundaryData::is_velocity);
    });
  }

  bool is_exterior = false;
  Condition condition = Condition::kDirichlet;
  std::vector<Load> loads;
  std::vector<Impedance> impedances;
  double sound_speed = 343;
  double density = 1.204;
};

struct CapacitanceProblem {
  std::vector<std::string> conductors;  // Names of groups. If empty, each component is one.
  double relative_permittivity = 1;
};

struct SolverOptions {
  std::optional<double> tolerance;
  std::optional<double> residual;
  int max_iterations = 500;
};

}  // namespace h2bem

#endif  // ENGINE_PROBLEMS_PROBLEM_H_
