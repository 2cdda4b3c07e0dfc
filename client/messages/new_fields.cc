#include "client/messages/new_fields.h"

#include <algorithm>

namespace h2bem::client {
namespace {

// Both kinds of problem have these fields.
template <class Problem>
std::vector<std::string_view> MediaAndMirrorsOf(const Problem& problem) {
  std::vector<std::string_view> fields;
  if (!problem.media().empty()) fields.emplace_back("media");
  if (!problem.symmetry_planes().empty()) fields.emplace_back("planes of symmetry");
  if (problem.has_half_space()) fields.emplace_back("a half space");
  if (problem.conductivity() != 0) fields.emplace_back("a conductivity");
  return fields;
}

std::vector<std::string_view> FieldsOfRevision1(const v1::Problem& problem) {
  bool has_condition = false;
  bool has_table = std::ranges::any_of(problem.impedances(), &v1::Impedance::has_table);
  for (const v1::Load& load : problem.loads()) {
    for (const v1::BoundaryData& data : load.data()) {
      has_condition |= data.condition() != v1::Problem::CONDITION_UNSPECIFIED;
      has_table |= data.has_table();
    }
  }
  std::vector<std::string_view> fields = MediaAndMirrorsOf(problem);
  if (problem.has_relative_permittivity()) fields.emplace_back("a permittivity");
  if (has_condition) fields.emplace_back("mixed data");
  if (has_table) fields.emplace_back("a table over the frequency");
  return fields;
}

std::vector<std::string_view> FieldsOfRevision1(const v1::CapacitanceProblem& problem) {
  std::vector<std::string_view> fields = MediaAndMirrorsOf(problem);
  if (!problem.floating().empty()) fields.emplace_back("floating conductors");
  if (!problem.columns().empty()) fields.emplace_back("chosen columns");
  if (problem.imaginary_permittivity() != 0) fields.emplace_back("losses");
  if (problem.frequency() != 0) fields.emplace_back("a frequency");
  return fields;
}

template <class Request>
std::vector<NewField> NewFieldsOfRequest(const Request& request) {
  std::vector<NewField> fields;
  for (const std::string_view name : FieldsOfRevision1(request.problem()))
    fields.push_back({name, 1});
  if (request.options().has_accuracy()) fields.push_back({"an accuracy", 2});
  if (request.options().has_smooth_angle()) fields.push_back({"a smooth surface", 2});
  return fields;
}

}  // namespace

std::vector<NewField> NewFieldsOf(const v1::SolveRequest& request) {
  std::vector<NewField> fields = NewFieldsOfRequest(request);
  if (request.has_adaptive()) fields.push_back({"an adaptive sweep", 3});
  return fields;
}

std::vector<NewField> NewFieldsOfSweepJob(const v1::SolveRequest& request) {
  std::vector<NewField> fields = NewFieldsOf(request);
  if (!request.has_adaptive()) fields.push_back({"a sweep as one job", 3});
  return fields;
}

std::vector<NewField> NewFieldsOf(const v1::ComputeCapacitanceRequest& request) {
  return NewFieldsOfRequest(request);
}

}  // namespace h2bem::client
