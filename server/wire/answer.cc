#include "server/wire/answer.h"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "engine/base/field_error.h"
#include "engine/base/status_macros.h"
#include "engine/potentials/field.h"
#include "server/wire/problem.h"

namespace h2bem::server {
namespace {

absl::StatusOr<std::vector<Vec3>> ParseSample(const char* field, const std::string& bytes) {
  constexpr size_t kMost = 10'000;
  if (bytes.empty()) return std::vector<Vec3>();
  if (bytes.size() > kMost * sizeof(Vec3))
    return FieldError(field, " has ", bytes.size() / sizeof(Vec3),
                      " entries, but may have at most ", kMost, ". A sample is enough");
  return ParsePoints(field, bytes);
}

}  // namespace

absl::StatusOr<AnswerSpec> ParseAnswer(const v1::Answer& proto, const Boundary& boundary) {
  H2BEM_ASSIGN_OR_RETURN(std::vector<Vec3> points, ParseSample("answer.points", proto.points()));
  H2BEM_ASSIGN_OR_RETURN(std::vector<Vec3> directions,
                         ParseSample("answer.directions", proto.directions()));
  H2BEM_RETURN_IF_ERROR(WithinField("answer", CheckPoints(boundary, points)));
  H2BEM_RETURN_IF_ERROR(WithinField("answer", CheckDirections(directions)));
  return AnswerSpec{std::move(points), proto.scattered(), proto.gradient(), std::move(directions),
                    proto.total()};
}

std::vector<bool> EstimatedSteps(const v1::SolveRequest& request) {
  std::vector<std::pair<double, size_t>> steps;
  for (const double frequency : request.frequencies()) steps.emplace_back(frequency, steps.size());
  for (const v1::Complex& wavenumber : request.wavenumbers())
    steps.emplace_back(std::hypot(wavenumber.real(), wavenumber.imaginary()), steps.size());
  const v1::SolverOptions& options = request.options();
  std::vector<bool> is_estimated(std::max<size_t>(steps.size(), 1), !options.no_estimate());
  if (options.has_accuracy() || request.part_of_sweep()) return is_estimated;
  std::ranges::sort(steps);
  for (size_t rank = 1; rank + 1 < steps.size(); ++rank) {
    if (rank != steps.size() / 2) is_estimated[steps[rank].second] = false;
  }
  return is_estimated;
}

}  // namespace h2bem::server
