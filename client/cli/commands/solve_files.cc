#include "client/cli/commands/solve_files.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "client/base/errors.h"
#include "client/base/status_macros.h"
#include "client/cli/commands/outputs.h"
#include "client/cli/commands/pictures.h"
#include "client/io/npy.h"
#include "client/results/quoting.h"
#include "client/results/result_files.h"
#include "client/results/spice.h"

namespace h2bem::client {
namespace {

// An .npy file has one quantity, and the other formats have all.
absl::Status WriteResults(const Results& results, const Quantity& quantity, OutputFile& file) {
  const std::string extension = Extension(file.path());
  if (extension == ".npy") return WriteNpy(results.axes, quantity, file);
  return extension == ".csv" ? WriteCsv(results, file) : WriteVtu(results, file);
}

absl::Status WriteMatrixNpy(const SolutionInfo& solution, OutputFile& file) {
  Vectors matrix = {
      std::ssize(solution.farads), static_cast<int64_t>(solution.column_count()), false, {}};
  matrix.values.reserve(matrix.length * matrix.count);
  for (size_t column = 0; column < solution.column_count(); ++column) {
    for (const std::vector<double>& row : solution.farads) matrix.values.push_back(row[column]);
  }
  return WriteNpy({std::move(matrix), true}, file);
}

absl::Status WriteMatrixCsv(const SolutionInfo& solution, OutputFile& file) {
  std::string line = "farads";
  for (size_t column = 0; column < solution.column_count(); ++column)
    absl::StrAppend(&line, ",", CsvText(solution.conductors[solution.ConductorOf(column)]));
  CLIENT_RETURN_IF_ERROR(file.Write(line + "\n"));
  for (size_t row = 0; row < solution.farads.size(); ++row) {
    line = CsvText(solution.conductors[row]);
    for (const double entry : solution.farads[row]) absl::StrAppend(&line, ",", NumberText(entry));
    CLIENT_RETURN_IF_ERROR(file.Write(line + "\n"));
  }
  return absl::OkStatus();
}

absl::Status WriteSubcircuit(const Collected& /*collected*/, const Report& report,
                             OutputFile& file) {
  return WriteSpice(report.solutions.front(), file);
}

absl::Status WriteSurface(const Collected& collected, const Report& report, OutputFile& file) {
  const SolutionInfo& first = report.solutions.front();
  if (!first.conductors.empty() && Extension(file.path()) != ".vtu")
    return Extension(file.path()) == ".npy" ? WriteMatrixNpy(first, file)
                                            : WriteMatrixCsv(first, file);
  return WriteResults(collected.surface, collected.surface.quantities.front(), file);
}

}  // namespace

absl::StatusOr<SolveFiles> SolveFiles::Create(const Arguments& arguments) {
  const SolveArguments& solve = arguments.solve;
  SolveFiles files;
  CLIENT_RETURN_IF_ERROR(files.Add("--out", arguments.out, arguments, WriteSurface));
  if (!arguments.out.empty()) files.entries_.back().results = &Collected::surface;
  CLIENT_RETURN_IF_ERROR(files.Add("--spice", solve.spice, arguments, WriteSubcircuit));
  CLIENT_RETURN_IF_ERROR(files.AddRefinedMeshes(arguments));
  CLIENT_RETURN_IF_ERROR(
      files.AddResults("--field", solve.field, arguments, &Collected::field, "field"));
  CLIENT_RETURN_IF_ERROR(
      files.AddResults("--gradient", solve.gradient, arguments, &Collected::field, "gradient"));
  CLIENT_RETURN_IF_ERROR(
      files.AddResults("--level", solve.level, arguments, &Collected::field, "spl_db"));
  CLIENT_RETURN_IF_ERROR(files.AddResults("--far-field", solve.far_field, arguments,
                                          &Collected::far_field, "far_field"));
  for (const PlotFlag& plot : solve.plots) {
    const auto draw = [&](const Collected& collected, const Report& /*report*/,
                          OutputFile& file) -> absl::Status {
      CLIENT_ASSIGN_OR_RETURN(const std::string bytes, DrawPicture(plot, solve, collected));
      return file.Write(bytes);
    };
    CLIENT_RETURN_IF_ERROR(files.Add("--plot", plot.path, arguments, draw));
  }
  return files;
}

absl::Status SolveFiles::Add(const char* flag, const std::string& path, const Arguments& arguments,
                             Fill fill) {
  if (path.empty()) return absl::OkStatus();
  for (const Entry& entry : entries_) {
    if (IsSamePath(entry.path, path))
      return absl::InvalidArgumentError(
          absl::StrCat(entry.flag, " and ", flag, " both name ", path));
  }
  CLIENT_ASSIGN_OR_RETURN(std::optional<OutputFile> file, CreateOutput(flag, path, arguments));
  entries_.push_back({flag, path, std::move(file), std::move(fill)});
  return absl::OkStatus();
}

absl::Status SolveFiles::AddResults(const char* flag, const std::string& path,
                                    const Arguments& arguments, Results Collected::* results,
                                    const char* quantity) {
  if (path.empty()) return absl::OkStatus();
  const auto write = [=](const Collected& collected, const Report& /*report*/, OutputFile& file) {
    return WriteResults(collected.*results, Named(collected.*results, quantity), file);
  };
  CLIENT_RETURN_IF_ERROR(Add(flag, path, arguments, write));
  entries_.back().results = results;
  entries_.back().quantity = quantity;
  return absl::OkStatus();
}

absl::Status SolveFiles::AddRefinedMeshes(const Arguments& arguments) {
  const SolveArguments& solve = arguments.solve;
  if (solve.refined.empty()) return absl::OkStatus();
  for (size_t step = 0; step < solve.problem.step_count(); ++step) {
    // A .vtu file holds one mesh, and ParaView opens numbered files as a series.
    std::string path = solve.refined;
    if (solve.is_sweep()) path.insert(path.rfind('.'), absl::StrCat("_", step));
    const auto write = [step](const Collected& collected, const Report& /*report*/,
                              OutputFile& file) { return WriteVtu(collected.refined[step], file); };
    CLIENT_RETURN_IF_ERROR(Add("--refined", path, arguments, write));
    entries_.back().step = step;
    // A sweep may have more steps than a process may have open files.
    if (solve.is_sweep()) entries_.back().file.reset();
  }
  return absl::OkStatus();
}

absl::Status SolveFiles::Rewrite(const Collected& collected, const Report& report, Entry& entry) {
  entry.file.reset();
  CLIENT_ASSIGN_OR_RETURN(OutputFile file, OutputFile::Create(entry.path));
  CLIENT_RETURN_IF_ERROR(entry.fill(collected, report, file));
  return file.Commit();
}

absl::Status SolveFiles::Grow(const Collected& collected, const Report& report, Entry& entry) {
  const Results& results = collected.*entry.results;
  const auto found = entry.quantity == nullptr
                         ? results.quantities.begin()
                         : std::ranges::find(results.quantities, entry.quantity, &Quantity::name);
  // There is no level before the first step with a wave.
  if (found == results.quantities.end()) return absl::OkStatus();
  const std::string extension = Extension(entry.path);
  if (extension == ".vtu") {
    const Clock::time_point start = Clock::now();
    if (start < entry.next_update) return absl::OkStatus();
    CLIENT_RETURN_IF_ERROR(Rewrite(collected, report, entry));
    entry.next_update = start + 10 * (Clock::now() - start);
    return absl::OkStatus();
  }
  const bool is_npy = extension == ".npy";
  const auto append = [&]() -> absl::Status {
    CLIENT_ASSIGN_OR_RETURN(OutputFile file, OutputFile::Continue(entry.path));
    return is_npy ? AppendToNpy(results.axes, *found, file) : AppendToCsv(results, file);
  };
  const std::string layout = is_npy ? NpyLayout(results.axes, *found) : CsvLayout(results);
  if (std::exchange(entry.layout, "") != layout || !append().ok())
    CLIENT_RETURN_IF_ERROR(Rewrite(collected, report, entry));
  entry.layout = layout;
  return absl::OkStatus();
}

absl::Status SolveFiles::Update(const Collected& collected, const Report& report) {
  absl::Status status;
  for (Entry& entry : entries_) {
    if (entry.file && entry.file->is_direct()) continue;
    if (entry.step == collected.steps - 1) status.Update(Rewrite(collected, report, entry));
    if (entry.results != nullptr) status.Update(Grow(collected, report, entry));
  }
  return status;
}

absl::Status SolveFiles::Write(const Collected& collected, const std::stop_token& stop,
                               Report& report) {
  for (Entry& entry : entries_) {
    // A sweep may have ended early.
    if (entry.step >= collected.steps || (entry.flag == "--level" && !collected.has_waves))
      continue;
    if (!entry.file) {
      CLIENT_ASSIGN_OR_RETURN(OutputFile file, About(entry.flag, OutputFile::Create(entry.path)));
      entry.file.emplace(std::move(file));
    }
    CLIENT_RETURN_IF_ERROR(entry.fill(collected, report, *entry.file));
    CLIENT_RETURN_IF_ERROR(CommitOutput(entry.file, stop, report));
    entry.file.reset();
  }
  return absl::OkStatus();
}

}  // namespace h2bem::client
