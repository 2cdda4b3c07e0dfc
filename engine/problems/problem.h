// Δu + κ²u = 0 in some of the regions into which a surface divides space, with u or t = ∂u/∂n given
// on their walls. The normal points out of the bodies, and time enters as exp(-iωt).
// proto/h2bem/v1/problem.proto describes each field.

#ifndef ENGINE_PROBLEMS_PROBLEM_H_
#define ENGINE_PROBLEMS_PROBLEM_H_

#include <algorithm>
#include <cstdint>
#include <memory>
#include <numbers>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/base/field_error.h"
#include "engine/base/status_macros.h"
#include "engine/linalg/multi_vector.h"
#include "engine/mesh/mirrors.h"
#include "engine/problems/boundary.h"
#include "engine/problems/frequency_table.h"
#include "engine/problems/wave.h"

namespace h2bem {

enum class Condition : std::uint8_t { kDirichlet, kNeumann };

struct BoundaryData {
  std::string group;  // Empty for the whole surface.
  // A formula, a wave, a number for each triangle or vertex, or one for each frequency.
  std::variant<std::string, Wave, std::vector<Scalar>, FrequencyTable> source;
  bool is_velocity = false;
  bool is_by_corner = false;  // Then the numbers are three for each triangle.
  std::optional<Condition> condition = std::nullopt;  // By default it is the problem's.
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
  // The groups that it covers. An empty name stands for the whole surface.
  virtual std::vector<std::string> groups() const = 0;
  virtual absl::Status Validate(double hertz) const = 0;
  // That multiple over iκ for each triangle, along the normal that points from the medium into the
  // wall.
  virtual absl::StatusOr<std::vector<Scalar>> Admittances(const Boundary& boundary,
                                                          double hertz) const = 0;
};

// What fills a region. What is unset is the background's.
struct Medium {
  std::variant<Vec3, std::string> where;  // A point in the region, or a group that encloses it.
  std::optional<Scalar> permittivity = std::nullopt;
  std::optional<double> conductivity = std::nullopt;
  std::optional<Scalar> sound_speed = std::nullopt;
  std::optional<Scalar> density = std::nullopt;
  std::optional<Scalar> wavenumber = std::nullopt;
};

// The media and the mirrors, which both kinds of problem have.
struct Surroundings {
  bool has_conductivities() const {
    return std::ranges::any_of(
        media, [](const Medium& medium) { return medium.conductivity.has_value(); });
  }

  // These two are the background's.
  Scalar permittivity = 1;
  double conductivity = 0;
  std::vector<Medium> media = {};  // NOLINT(readability-redundant-member-init): optional.
  Mirrors mirrors = {};
  // On a refined mesh, this takes the place of each medium's `where`. It has the index of the
  // medium on each face, as region_map.h numbers them.
  std::vector<int32_t> media_of_faces = {};  // NOLINT(readability-redundant-member-init): optional.
};

struct Problem {
  bool has_velocity() const {
    return std::ranges::any_of(loads, [](const Load& load) {
      return std::ranges::any_of(load.data, &BoundaryData::is_velocity);
    });
  }
  Condition ConditionOf(const BoundaryData& data) const {
    return data.condition.value_or(condition);
  }
  // Whether it has one condition, one medium and no mirror.
  bool is_uniform() const {
    const auto is_usual = [&](const BoundaryData& data) { return ConditionOf(data) == condition; };
    return surroundings.media.empty() && surroundings.mirrors.empty() &&
           std::ranges::all_of(
               loads, [&](const Load& load) { return std::ranges::all_of(load.data, is_usual); });
  }
  // The angular frequency and the frequency that belong to the background's wavenumber.
  double Omega(Scalar wavenumber) const { return wavenumber.real() * sound_speed; }
  double Hertz(Scalar wavenumber) const { return Omega(wavenumber) / (2 * std::numbers::pi); }

  absl::Status CheckRanges() const {
    H2BEM_RETURN_IF_ERROR(CheckPositive("problem.sound_speed", sound_speed));
    return CheckPositive("problem.density", density);
  }

  bool is_exterior = false;
  Condition condition = Condition::kDirichlet;  // It also holds on the walls without data.
  std::vector<Load> loads;
  std::vector<std::shared_ptr<const WallCondition>> walls;  // Their admittances add up.
  double sound_speed = 343;
  double density = 1.204;
  Surroundings surroundings = {};
  // A finer mesh sets this if the user's was solved without regions, since it no longer knows where
  // its surfaces cross.
  bool keeps_clear_of_regions = false;
};

// The sum of the walls' Admittances. It is empty if there are no walls.
absl::StatusOr<std::vector<Scalar>> SumAdmittances(const Boundary& boundary, const Problem& problem,
                                                   Scalar wavenumber);

struct CapacitanceProblem {
  // Each is "GROUP", "GROUP+GROUP" or "NAME=GROUP+GROUP". If there are none, each component is one.
  std::vector<std::string> conductors;
  Surroundings surroundings = {};
  // NOLINTBEGIN(readability-redundant-member-init): so callers may omit them.
  std::vector<std::string> floating = {};
  std::vector<std::string> columns = {};  // If it is empty, each conductor has one.
  // NOLINTEND(readability-redundant-member-init)
  double hertz = 0;
};

struct SolverOptions {
  absl::Status CheckRanges() const;

  std::optional<double> tolerance;
  std::optional<double> residual;
  std::optional<int> max_iterations = {};  // NOLINT(readability-redundant-member-init): optional.

  // NOLINTBEGIN(readability-redundant-member-init): so callers may omit them.
  std::optional<double> accuracy = {};
  bool no_estimate = false;
  std::optional<double> smooth_angle = {};
  std::optional<int64_t> max_refined_triangles = {};
  // No request gives this. It takes the place of DefaultTolerance, which a formulation may tighten.
  std::optional<double> usual_tolerance = {};
  // Nor this. A GPU multiplies with blocks, and multipoles would leave it idle.
  bool has_gpu = false;
  // NOLINTEND(readability-redundant-member-init)
};

}  // namespace h2bem

#endif  // ENGINE_PROBLEMS_PROBLEM_H_
