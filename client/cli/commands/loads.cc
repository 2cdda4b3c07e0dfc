#include "client/cli/commands/loads.h"

#include <algorithm>
#include <map>
#include <string>
#include <utility>

#include "absl/strings/str_cat.h"
#include "client/base/errors.h"
#include "client/base/status_macros.h"
#include "client/io/npy.h"
#include "client/results/frequency_table.h"

namespace h2bem::client {
namespace {

// The alternative boundary data of one place.
struct Alternatives {
  std::string flag;
  std::vector<BoundaryData> list;
};
// The key is the group's name, so the whole surface comes first.
using Choices = std::map<std::string, Alternatives>;

absl::Status AddChoices(const std::string& flag, const std::vector<DataFlag>& given,
                        Choices& choices, bool& has_axis) {
  const bool is_velocity = flag == "--velocity";
  for (const DataFlag& data : given) {
    auto& [earlier_flag, list] = choices[data.group];
    if (!list.empty() && earlier_flag != flag) {
      return absl::InvalidArgumentError(
          absl::StrCat(earlier_flag, " and ", flag,
                       " both give data for one place; give each a group of its own"));
    }
    earlier_flag = flag;
    if (const auto* formula = std::get_if<std::string>(&data.source)) {
      list.push_back({*formula, data.group, is_velocity});
    } else if (const auto* wave = std::get_if<Wave>(&data.source)) {
      list.push_back({*wave, data.group, is_velocity});
    } else if (const auto* file = std::get_if<TablePath>(&data.source)) {
      CLIENT_ASSIGN_OR_RETURN(FrequencyTable table,
                              About(flag, LoadFrequencyTable(file->path, Tabulated::kVelocity)));
      list.push_back({.group = data.group, .is_velocity = is_velocity, .table = std::move(table)});
    } else {
      const absl::StatusOr<NpyArray> array = ReadNpy(std::get<ArrayPath>(data.source).path);
      CLIENT_RETURN_IF_ERROR(About(flag, array.status()));
      const Vectors& all = array->vectors;
      const int64_t reals = all.length * all.reals_per_entry();
      for (auto first = all.values.begin(); first != all.values.end(); first += reals) {
        list.push_back({Vectors{all.length, 1, all.is_complex, {first, first + reals}}, data.group,
                        is_velocity});
      }
      has_axis = has_axis || array->is_matrix;
    }
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<Loads> MakeLoads(const SolveArguments& arguments) {
  Loads result;
  Choices choices;
  CLIENT_RETURN_IF_ERROR(AddChoices("--dirichlet", arguments.dirichlet, choices, result.has_axis));
  // Beside a flux, the problem's own condition is Neumann's.
  if (arguments.has_flux()) {
    for (auto& [group, place] : choices) {
      for (BoundaryData& data : place.list) data.condition = Condition::kDirichlet;
    }
  }
  CLIENT_RETURN_IF_ERROR(AddChoices("--neumann", arguments.neumann, choices, result.has_axis));
  CLIENT_RETURN_IF_ERROR(AddChoices("--velocity", arguments.velocity, choices, result.has_axis));
  std::vector<size_t> counts = {1, arguments.incident.size()};
  for (const auto& [group, place] : choices) {
    counts.push_back(place.list.size());
    result.data_flags.push_back(place.flag);
  }
  const size_t count = std::ranges::max(counts);
  for (const size_t other : counts) {
    if (other <= 1 || other == count) continue;
    return absl::InvalidArgumentError(absl::StrCat("some data or waves are for ", count,
                                                   " right-hand sides, and others for ", other,
                                                   "; each must be for all, or be given once"));
  }
  result.has_axis = result.has_axis || count > 1;
  for (size_t k = 0; k < count; ++k) {
    Load& load = result.loads.emplace_back();
    for (const auto& [group, place] : choices)
      load.data.push_back(place.list[k % place.list.size()]);
    if (!arguments.incident.empty())
      load.incident = {arguments.incident[k % arguments.incident.size()]};
  }
  return result;
}

absl::StatusOr<std::vector<Impedance>> MakeImpedances(const SolveArguments& arguments) {
  std::vector<Impedance> impedances;
  for (const auto& [group, source] : arguments.impedance) {
    Impedance& impedance = impedances.emplace_back(Impedance{.group = group});
    if (const auto* file = std::get_if<TablePath>(&source)) {
      CLIENT_ASSIGN_OR_RETURN(
          impedance.table,
          About("--impedance", LoadFrequencyTable(file->path, Tabulated::kImpedance)));
    } else {
      impedance.value = std::get<std::complex<double>>(source);
    }
  }
  return impedances;
}

}  // namespace h2bem::client
