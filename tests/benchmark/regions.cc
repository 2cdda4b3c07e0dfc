#include "tests/benchmark/regions.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>
#include <vector>

#include "absl/strings/str_format.h"
#include "engine/base/status_macros.h"
#include "engine/base/stopwatch.h"
#include "engine/testing/test_regions.h"

namespace h2bem {
namespace {

struct RegionCase {
  const char* name;
  Parts parts;
  std::function<absl::StatusOr<Solution>(Body&)> solve;
  double seconds = Box::kInfinity;
  SolveSummary summary = {};
};

// The first case is the one that the others are held against. A time includes the mesh's check.
absl::Status Compare(std::vector<RegionCase> cases, int rounds) {
  for (int round = 0; round < rounds; ++round) {
    for (RegionCase& each : cases) {
      Stopwatch stopwatch;
      H2BEM_ASSIGN_OR_RETURN(const Solution solution, each.solve(*BodyOf(each.parts)));
      each.seconds = std::min(each.seconds, stopwatch.Lap());
      each.summary = solution.summary;
      if (!solution.summary.krylov.converged)
        return absl::DataLossError("a solve did not converge");
    }
  }
  for (const RegionCase& each : cases) {
    absl::PrintF(
        "%-34s %9d %6d %9.2f %6.2f %7.3f\n", each.name, each.summary.unknowns,
        each.summary.krylov.iterations, each.seconds, each.seconds / cases.front().seconds,
        static_cast<double>(each.summary.bytes) / static_cast<double>(cases.front().summary.bytes));
  }
  return absl::OkStatus();
}

Parts EighthOf(int divisions) {
  return {{"ball",
           Where(Ball(divisions), [](const Vec3& x) { return std::min({x.x, x.y, x.z}) > 0; })}};
}

}  // namespace

absl::Status PrintRegions(int divisions, int rounds) {
  const Surroundings symmetric = {.mirrors = {{{0}, {1}, {2}}, {}}};
  absl::PrintF("%-34s %9s %6s %9s %6s %7s\n", "problem", "unknowns", "steps", "seconds", "time",
               "memory");

  const auto capacitance = [](const Surroundings& surroundings) {
    return [=](Body& body) { return body.Capacitance({{"ball"}, surroundings}); };
  };
  const int each = static_cast<int>(std::ceil(divisions / std::numbers::sqrt2));
  const Parts coated = {{"ball", Ball(each)}, {"coat", Ball(each, 2)}};
  H2BEM_RETURN_IF_ERROR(
      Compare({{"capacitance of a bare ball", {{"ball", Ball(divisions)}}, capacitance({})},
               {"  coated, permittivity 4", coated, capacitance({.media = {{"coat", 4}}})},
               {"  coated, permittivity 1e4", coated, capacitance({.media = {{"coat", 1e4}}})},
               {"  an eighth", EighthOf(divisions), capacitance(symmetric)}},
              rounds));

  const auto scattering = [](const Surroundings& surroundings, const Vec3& direction) {
    Problem problem = Scattering(Condition::kNeumann, {Wave::kPlane, direction});
    problem.surroundings = surroundings;
    return [=](Body& body) { return body.TrySolve(problem, 3); };
  };
  const int coarse = std::max(divisions / 3, 4);
  const Parts ball = {{"ball", Ball(coarse)}};
  const Surroundings bone = {
      .media = {{.where = "ball", .sound_speed = 1.9 * 343, .density = 1.85 * 1.204}}};
  return Compare(
      {{"a rigid ball in a plane wave", ball, scattering({}, {0, 0, 1})},
       {"  penetrable", ball, scattering(bone, {0, 0, 1})},
       {"  an eighth, wave along an axis", EighthOf(coarse), scattering(symmetric, {0, 0, 1})},
       {"  an eighth, oblique wave", EighthOf(coarse), scattering(symmetric, {1, 2, 3})}},
      rounds);
}

}  // namespace h2bem
