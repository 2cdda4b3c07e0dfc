// Δu + κ²u = 0 on one side of a surface, with u or t = ∂u/∂n given on it. The normal points outward
// on both sides, and time enters as exp(-iωt). proto/h2bem/v1/problem.proto describes each field.

#ifndef ENGINE_PROBLEMS_PROBLEM_H_
#define ENGINE_PROBLEMS_PROBLEM_H_

#include <algorithm>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/base/field_error.h"
#include "engine/base/status_macros.h"
#include "engine/linalg/multi_vector.h"
#include "engine/problems/boundary.h"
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

// A condition under which a wall yields to the field: it adds a multiple of u to ∂u/∂n.
class WallCondition {
 public:
  virtual ~WallCondition() = default;

  // The path of the request's field that gives it.
  virtual const char* field() const = 0;
  virtual absl::Status Validate(const Boundary& boundary) const = 0;
  // That multiple for each triangle, along the normal that points from the medium into the wall.
  virtual absl::StatusOr<std::vector<Scalar>> Admittances(const Boundary& boundary,
                                                          Scalar wavenumber) const = 0;
};

struct Problem {
  bool has_velocity() const {
    return std::ranges::any_of(loads, [](const Load& load) {
      return std::ranges::any_of(load.data, &BoundaryData::is_velocity);
    });
  }

  absl::Status CheckRanges() const {
    H2BEM_RETURN_IF_ERROR(CheckPositive("problem.sound_speed", sound_speed));
    return CheckPositive("problem.density", density);
  }

  bool is_exterior = false;
  Condition condition = Condition::kDirichlet;
  std::vector<Load> loads;
  std::vector<std::shared_ptr<const WallCondition>> walls;  // Their admittances add up.
  double sound_speed = 343;
  double density = 1.204;
};

struct CapacitanceProblem {
  std::vector<std::string> conductors;  // Names of groups. If empty, each component is one.
  double relative_permittivity = 1;
};

struct SolverOptions {
  absl::Status CheckRanges() const {
    H2BEM_RETURN_IF_ERROR(CheckRange("options.tolerance", tolerance, 1e-8, 1e-2));
    H2BEM_RETURN_IF_ERROR(CheckRange("options.residual", residual, 1e-14, 0.1));
    return CheckRange<double>("options.max_iterations", max_iterations, 1, 100'000);
  }

  std::optional<double> tolerance;
  std::optional<double> residual;
  int max_iterations = 500;
};

}  // namespace h2bem

#endif  // ENGINE_PROBLEMS_PROBLEM_H_
