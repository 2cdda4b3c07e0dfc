#include "client/cli/flags/field_flags.h"

#include <algorithm>
#include <initializer_list>
#include <string>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "client/base/field_path.h"

namespace h2bem::client {
namespace {

// Empty if the field has no flag.
std::string FlagOf(std::string path, std::span<const FieldFlag> given) {
  // These flags have values that the command reads too. The first row that begins the path counts,
  // and after "--" comes the rest of the path.
  const std::initializer_list<std::pair<std::string, std::string>> flags = {
      {"options.smooth_angle", "--smooth"},
      {"options.", "--"},
      {"spec.expert_options.", "--"},
      {"spec.terms", "--operator"},
      {"spec.wavenumber", "--wavenumber"},
      {"spec.tolerance", "--tolerance"},
      {"spec.row_space", "--space"},
      {"spec.column_space", "--trial-space"},
      {"spec.device", "--device"},
      {"problem.loads[].incident_waves", "--incident"},
      {"problem.impedances", "--impedance"},
      {"frequencies", "--frequency"},
      {"wavenumbers", "--wavenumber"},
      {"answer.points", "--points"},
      {"answer.directions", "--directions"},
      {"points", "--points"},
      {"adaptive.tolerance", "--interpolation-tolerance"},
      {"adaptive.", "--"}};
  std::erase_if(path, absl::ascii_isdigit);
  for (const auto& [start, flag] : flags) {
    if (!path.starts_with(start)) continue;
    if (flag != "--") return flag;
    return flag + absl::StrReplaceAll(path.substr(start.size()), {{"_", "-"}});
  }
  for (const FieldFlag& field : given) {
    if (path.starts_with(field.path)) return field.flag;
  }
  return "";
}

// The key of --medium that a path such as "problem.media[2].sound_speed" stands for, or "".
std::string KeyOfMedium(const std::string& path) {
  const size_t dot = path.find("].");
  if (dot == std::string::npos) return "";
  const std::string field = path.substr(dot + 2, path.find('.', dot + 2) - dot - 2);
  if (field == "point" || field == "group") return "";
  return absl::StrReplaceAll(field, {{"relative_", ""}, {"_", "-"}});
}

}  // namespace

std::string FieldsText(std::span<const FieldFlag> given) {
  std::string text;
  for (const auto& [flag, path, value] : given) {
    absl::StrAppend(&text, absl::StrReplaceAll(path, {{".", " { "}}), ": ", value,
                    std::string(std::ranges::count(path, '.'), '}'), "\n");
  }
  return text;
}

absl::Status InTermsOfFlags(const absl::Status& status, std::span<const FieldFlag> given) {
  const std::string flag = FlagOf(FieldPathOf(status), given);
  if (flag.empty()) return status;
  const std::string message(status.message());
  // The server judges a frequency by its wavenumber, and quotes that.
  if (flag == "--frequency" && message.starts_with("wavenumber "))
    return {status.code(), flag + ": the " + message};
  const size_t word = std::min(message.find_first_of(" :"), message.size());
  const std::string key = flag == "--medium" ? KeyOfMedium(FieldPathOf(status)) : "";
  return {status.code(), absl::StrCat(flag, key.empty() ? "" : ": ", key, message.substr(word))};
}

}  // namespace h2bem::client
