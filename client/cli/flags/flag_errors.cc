#include "client/cli/flags/flag_errors.h"

#include <algorithm>
#include <array>
#include <string>
#include <utility>

#include "absl/status/status.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"

namespace h2bem::client {

absl::Status InTermsOfFlags(const absl::Status& status) {
  // The fields that have a flag of the same name.
  constexpr std::array kFields = {
      "wavenumber",    "tolerance",      "device",        "eta",
      "delta",         "green_points",   "aca_epsilon",   "leaf_size",
      "regular_order", "singular_order", "package_bytes", "workers_per_device"};
  const std::string message(status.message());
  const std::string path = message.substr(0, message.find_first_of(" :"));
  const std::string field = path.substr(path.rfind('.') + 1);
  constexpr std::array kRenamed = {std::pair("terms", "--operator"),
                                   std::pair("row_space", "--space"),
                                   std::pair("column_space", "--trial-space")};
  for (const auto& [name, flag] : kRenamed) {
    if (field == name) return {status.code(), flag + message.substr(path.size())};
  }
  if (std::ranges::find(kFields, field) == kFields.end()) return status;
  return {status.code(), absl::StrCat("--", absl::StrReplaceAll(field, {{"_", "-"}}),
                                      message.substr(path.size()))};
}

absl::Status InTermsOfSolveFlags(const absl::Status& status, const char* data_flag) {
  const std::string message(status.message());
  const std::string path = message.substr(0, message.find_first_of(" :"));
  const std::array flags = {std::pair(".incident_waves", "--incident"),
                            std::pair("problem.loads[", data_flag),
                            std::pair("problem.impedances", "--impedance"),
                            std::pair("problem.conductors", "--conductors"),
                            std::pair("problem.relative_permittivity", "--permittivity"),
                            std::pair("problem.sound_speed", "--sound-speed"),
                            std::pair("problem.density", "--density"),
                            std::pair("options.residual", "--residual"),
                            std::pair("options.max_iterations", "--max-iterations"),
                            std::pair("frequencies", "--frequency"),
                            std::pair("wavenumbers", "--wavenumber"),
                            std::pair("points", "--points")};
  for (const auto& [part, flag] : flags) {
    if (absl::StrContains(path, part)) return {status.code(), flag + message.substr(path.size())};
  }
  return InTermsOfFlags(status);
}

}  // namespace h2bem::client
