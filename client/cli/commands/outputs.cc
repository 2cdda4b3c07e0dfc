#include "client/cli/commands/outputs.h"

#include <filesystem>
#include <system_error>
#include <utility>
#include <variant>
#include <vector>

#include "absl/strings/str_cat.h"
#include "client/base/errors.h"
#include "client/base/status_macros.h"

namespace h2bem::client {
namespace {

std::vector<std::string> InputPaths(const Arguments& arguments) {
  const SolveArguments& solve = arguments.solve;
  std::vector<std::string> paths = {arguments.source, solve.points, solve.directions};
  for (const std::vector<DataFlag>* flags : {&solve.dirichlet, &solve.neumann, &solve.velocity}) {
    for (const DataFlag& data : *flags) {
      if (const auto* array = std::get_if<ArrayPath>(&data.source)) paths.push_back(array->path);
      if (const auto* table = std::get_if<TablePath>(&data.source)) paths.push_back(table->path);
    }
  }
  for (const ImpedanceFlag& wall : solve.impedance) {
    if (const auto* table = std::get_if<TablePath>(&wall.source)) paths.push_back(table->path);
  }
  return paths;
}

}  // namespace

bool IsSamePath(const std::string& a, const std::string& b) {
  const auto canonical = [](const std::string& path) {
    std::error_code error;
    return std::filesystem::weakly_canonical(std::filesystem::absolute(path, error), error);
  };
  return canonical(a) == canonical(b);
}

absl::StatusOr<std::optional<OutputFile>> CreateOutput(const char* flag, const std::string& path,
                                                       const Arguments& arguments) {
  if (path.empty()) return std::nullopt;
  for (const std::string& input : InputPaths(arguments)) {
    if (std::error_code error; !std::filesystem::equivalent(path, input, error)) continue;
    return absl::InvalidArgumentError(
        absl::StrCat(flag, ": ", path, " is the command's input; choose another name"));
  }
  CLIENT_ASSIGN_OR_RETURN(OutputFile file, About(flag, OutputFile::Create(path)));
  return file;
}

absl::Status CommitOutput(std::optional<OutputFile>& file, const std::stop_token& stop,
                          Report& report) {
  if (!file) return absl::OkStatus();
  CLIENT_RETURN_IF_ERROR(CheckNotStopped(stop));
  CLIENT_RETURN_IF_ERROR(file->Commit());
  report.written.push_back(file->path());
  return absl::OkStatus();
}

}  // namespace h2bem::client
