#include "client/cli/flags/flag_errors.h"

#include <algorithm>
#include <initializer_list>
#include <string>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"
#include "client/base/field_path.h"

namespace h2bem::client {
namespace {

// Empty if the field has no flag.
std::string FlagOf(std::string path, const char* data_flag) {
  // The first row that begins the path counts. After "--" comes the rest of the path, so a new
  // option needs no row if its flag has its name.
  const std::initializer_list<std::pair<std::string, std::string>> flags = {
      {"options.", "--"},
      {"spec.expert_options.", "--"},
      {"spec.terms", "--operator"},
      {"spec.wavenumber", "--wavenumber"},
      {"spec.tolerance", "--tolerance"},
      {"spec.row_space", "--space"},
      {"spec.column_space", "--trial-space"},
      {"spec.device", "--device"},
      {"problem.loads[].incident_waves", "--incident"},
      {"problem.loads[]", data_flag},
      {"problem.impedances", "--impedance"},
      {"problem.conductors", "--conductors"},
      {"problem.relative_permittivity", "--permittivity"},
      {"problem.sound_speed", "--sound-speed"},
      {"problem.density", "--density"},
      {"frequencies", "--frequency"},
      {"wavenumbers", "--wavenumber"},
      {"points", "--points"}};
  std::erase_if(path, absl::ascii_isdigit);
  for (const auto& [start, flag] : flags) {
    if (!path.starts_with(start)) continue;
    if (flag != "--") return flag;
    return flag + absl::StrReplaceAll(path.substr(start.size()), {{"_", "-"}});
  }
  return "";
}

}  // namespace

absl::Status InTermsOfFlags(const absl::Status& status, const char* data_flag) {
  const std::string flag = FlagOf(FieldPathOf(status), data_flag);
  if (flag.empty()) return status;
  const std::string message(status.message());
  // The server judges a frequency by its wavenumber, and quotes that.
  if (flag == "--frequency" && message.starts_with("wavenumber "))
    return {status.code(), flag + ": the " + message};
  const size_t word = std::min(message.find_first_of(" :"), message.size());
  return {status.code(), flag + message.substr(word)};
}

}  // namespace h2bem::client
