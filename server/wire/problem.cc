#include "server/wire/problem.h"

#include <cmath>
#include <cstring>
#include <memory>
#include <numbers>
#include <string>
#include <utility>

#include "absl/strings/str_cat.h"
#include "engine/base/field_error.h"
#include "engine/base/status_macros.h"
#include "engine/problems/impedance.h"
#include "server/base/errors.h"
#include "server/wire/common.h"
#include "server/wire/surroundings.h"
#include "server/wire/wire.h"

namespace h2bem::server {
namespace {

absl::StatusOr<Wave> ParseWave(const v1::Wave& proto, const std::string& field) {
  if (proto.kind_case() == v1::Wave::KIND_NOT_SET) {
    return InvalidField(field, "empty", "it must be a point_source or a plane_wave");
  }
  const v1::Point& vector = proto.has_plane_wave() ? proto.plane_wave() : proto.point_source();
  return Wave{proto.has_plane_wave() ? Wave::kPlane : Wave::kPointSource, ParsePoint(vector)};
}

absl::StatusOr<std::vector<Scalar>> ParseValues(const v1::SurfaceValues& proto,
                                                const std::string& field) {
  const v1::ScalarType type = proto.scalar_type();
  const bool is_complex = type == v1::SCALAR_TYPE_COMPLEX128;
  if (!is_complex && type != v1::SCALAR_TYPE_FLOAT64 && type != v1::SCALAR_TYPE_UNSPECIFIED) {
    return InvalidField(field + ".scalar_type", type,
                        "it must be unset, SCALAR_TYPE_FLOAT64 or SCALAR_TYPE_COMPLEX128");
  }
  const size_t size = is_complex ? sizeof(Scalar) : sizeof(double);
  const std::string& bytes = proto.values();
  if (bytes.size() % size != 0) {
    return InvalidField(field + ".values", absl::StrCat(bytes.size(), " bytes long"),
                        absl::StrCat("each number has ", size));
  }
  std::vector<Scalar> values(bytes.size() / size);
  for (size_t i = 0; i < values.size(); ++i)
    std::memcpy(reinterpret_cast<double*>(&values[i]), &bytes[i * size], size);
  return values;
}

FrequencyTable ParseTable(const v1::FrequencyTable& proto) {
  FrequencyTable table = {{proto.frequencies().begin(), proto.frequencies().end()}, {}};
  for (const v1::Complex& value : proto.values()) table.values.push_back(ParseComplex(value));
  return table;
}

absl::StatusOr<Condition> ParseCondition(v1::Problem::Condition condition,
                                         const std::string& field) {
  if (condition == v1::Problem::CONDITION_DIRICHLET) return Condition::kDirichlet;
  if (condition == v1::Problem::CONDITION_NEUMANN) return Condition::kNeumann;
  return InvalidField(field, condition, "it must be CONDITION_DIRICHLET or CONDITION_NEUMANN");
}

absl::StatusOr<BoundaryData> ParseData(const v1::BoundaryData& proto, const std::string& field) {
  BoundaryData data = {proto.group(), proto.formula(), proto.velocity(),
                       proto.values().by_corner()};
  if (proto.has_wave()) {
    H2BEM_ASSIGN_OR_RETURN(data.source, ParseWave(proto.wave(), field + ".wave"));
  } else if (proto.has_values()) {
    H2BEM_ASSIGN_OR_RETURN(data.source, ParseValues(proto.values(), field + ".values"));
  } else if (proto.has_table()) {
    data.source = ParseTable(proto.table());
  } else if (!proto.has_formula()) {
    return InvalidField(field, "empty", "it must have a formula, a wave or values, or a table");
  }
  if (proto.condition() != v1::Problem::CONDITION_UNSPECIFIED) {
    H2BEM_ASSIGN_OR_RETURN(data.condition, ParseCondition(proto.condition(), field + ".condition"));
  }
  return data;
}

absl::StatusOr<Load> ParseLoad(const v1::Load& proto, const std::string& field) {
  Load load;
  for (const v1::BoundaryData& given : proto.data()) {
    H2BEM_ASSIGN_OR_RETURN(BoundaryData data,
                           ParseData(given, absl::StrCat(field, ".data[", load.data.size(), "]")));
    load.data.push_back(std::move(data));
  }
  for (const v1::Wave& given : proto.incident_waves()) {
    H2BEM_ASSIGN_OR_RETURN(
        const Wave wave,
        ParseWave(given, absl::StrCat(field, ".incident_waves[", load.incident.size(), "]")));
    load.incident.push_back(wave);
  }
  return load;
}

}  // namespace

absl::StatusOr<Problem> ParseProblem(const v1::Problem& proto) {
  Problem problem;
  problem.condition = Condition::kNeumann;
  if (proto.condition() != v1::Problem::CONDITION_UNSPECIFIED || proto.media().empty()) {
    H2BEM_ASSIGN_OR_RETURN(problem.condition,
                           ParseCondition(proto.condition(), "problem.condition"));
  }
  if (!v1::Problem::Side_IsValid(proto.side())) {
    return InvalidField("problem.side", proto.side(),
                        "it must be unset, SIDE_INTERIOR or SIDE_EXTERIOR");
  }
  H2BEM_ASSIGN_OR_RETURN(problem.surroundings, ParseSurroundings(proto));
  problem.is_exterior = proto.side() == v1::Problem::SIDE_EXTERIOR ||
                        (proto.side() == v1::Problem::SIDE_UNSPECIFIED && proto.has_half_space());
  for (const v1::Load& given : proto.loads()) {
    H2BEM_ASSIGN_OR_RETURN(
        Load load, ParseLoad(given, absl::StrCat("problem.loads[", problem.loads.size(), "]")));
    if (proto.side() == v1::Problem::SIDE_UNSPECIFIED && !load.incident.empty())
      problem.is_exterior = true;
    problem.loads.push_back(std::move(load));
  }
  std::vector<Impedance> impedances;
  for (const v1::Impedance& given : proto.impedances()) {
    if (given.has_value() && given.has_table()) {
      return InvalidField(absl::StrCat("problem.impedances[", impedances.size(), "].table"),
                          "given", "it must be unset, since there is a value");
    }
    impedances.push_back({given.group(), ParseComplex(given.value())});
    if (given.has_table()) impedances.back().value = ParseTable(given.table());
  }
  if (!impedances.empty()) problem.walls.push_back(std::make_shared<ImpedanceWalls>(impedances));
  if (proto.has_sound_speed()) problem.sound_speed = proto.sound_speed();
  if (proto.has_density()) problem.density = proto.density();
  return problem;
}

absl::StatusOr<CapacitanceProblem> ParseCapacitanceProblem(const v1::CapacitanceProblem& proto) {
  H2BEM_ASSIGN_OR_RETURN(Surroundings surroundings, ParseSurroundings(proto));
  return CapacitanceProblem{{proto.conductors().begin(), proto.conductors().end()},
                            std::move(surroundings),
                            {proto.floating().begin(), proto.floating().end()},
                            {proto.columns().begin(), proto.columns().end()},
                            proto.frequency()};
}

SolverOptions ParseSolverOptions(const v1::SolverOptions& proto) {
  SolverOptions options;
  if (proto.has_tolerance()) options.tolerance = proto.tolerance();
  if (proto.has_residual()) options.residual = proto.residual();
  if (proto.has_max_iterations()) options.max_iterations = proto.max_iterations();
  if (proto.has_accuracy()) options.accuracy = proto.accuracy();
  options.no_estimate = proto.no_estimate();
  if (proto.has_smooth_angle()) options.smooth_angle = proto.smooth_angle();
  if (proto.has_max_refined_triangles())
    options.max_refined_triangles = proto.max_refined_triangles();
  return options;
}

absl::StatusOr<Sweep> ParseSweep(const v1::SolveRequest& request, double sound_speed) {
  constexpr int kMostSteps = 1000;
  H2BEM_RETURN_IF_ERROR(CheckPositive("problem.sound_speed", sound_speed));
  if (!request.wavenumbers().empty() && !request.frequencies().empty()) {
    return InvalidField("frequencies", "given", "it must be empty, since there are wavenumbers");
  }
  if (const int steps = request.wavenumbers_size() + request.frequencies_size();
      steps > kMostSteps) {
    return InvalidField(request.frequencies().empty() ? "wavenumbers" : "frequencies",
                        absl::StrCat(steps, " long"),
                        absl::StrCat("a sweep has at most ", kMostSteps, " steps"));
  }
  const double per_hertz = 2 * std::numbers::pi / sound_speed;
  Sweep sweep;
  for (const v1::Complex& given : request.wavenumbers()) {
    sweep.wavenumbers.push_back(ParseComplex(given));
    sweep.frequencies.push_back(given.real() / per_hertz);
  }
  for (const double frequency : request.frequencies()) {
    if (!std::isfinite(frequency) || frequency < 0) {
      return WithFieldPath(
          InvalidField("frequencies", frequency, "each must be finite and not negative"),
          absl::StrCat("frequencies[", sweep.frequencies.size(), "]"));
    }
    sweep.wavenumbers.emplace_back(per_hertz * std::abs(frequency));
    sweep.frequencies.push_back(frequency);
  }
  return sweep.wavenumbers.empty() ? Sweep{{0}, {0}} : sweep;
}

absl::StatusOr<std::vector<Vec3>> ParsePoints(absl::string_view field, absl::string_view bytes) {
  if (bytes.empty() || bytes.size() % sizeof(Vec3) != 0) {
    return InvalidField(field, absl::StrCat(bytes.size(), " bytes long"),
                        "it must have 24 for each, and at least one");
  }
  return FromBytes<Vec3>(bytes);
}

}  // namespace h2bem::server
