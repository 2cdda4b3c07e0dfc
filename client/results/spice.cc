#include "client/results/spice.h"

#include <cmath>
#include <filesystem>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "client/base/status_macros.h"
#include "client/base/utf8.h"
#include "client/results/branches.h"

namespace h2bem::client {
namespace {

// Simulators take 0, gnd and ground for their global node, which cannot be a port.
constexpr const char* kGroundPort = "ref";

// Letters, digits and underscores, with a letter first.
std::string SpiceName(const std::string& original) {
  constexpr size_t kLongest = 48;
  std::string name = original.substr(0, kLongest);
  for (char& c : name) {
    if (!absl::ascii_isalnum(c)) c = '_';
  }
  return !name.empty() && absl::ascii_isalpha(name.front()) ? name : "n" + name;
}

// SPICE ignores case. Names that are safe already come first, so that no changed one displaces
// them.
std::vector<std::string> PortNames(const std::vector<std::string>& conductors) {
  std::set<std::string> taken = {kGroundPort, "gnd", "ground", "time", "temper", "hertz", "params"};
  const auto claim = [&](const std::string& name) {
    return taken.insert(absl::AsciiStrToLower(name)).second;
  };
  std::vector<std::string> ports(conductors.size());
  for (size_t i = 0; i < ports.size(); ++i) {
    if (SpiceName(conductors[i]) == conductors[i] && claim(conductors[i])) ports[i] = conductors[i];
  }
  for (size_t i = 0; i < ports.size(); ++i) {
    if (!ports[i].empty()) continue;
    ports[i] = SpiceName(conductors[i]);
    while (!claim(ports[i])) absl::StrAppend(&ports[i], "_", i + 1);
  }
  return ports;
}

std::string SubcircuitHead(const SolutionInfo& solution, const std::string& name,
                           const std::vector<std::string>& ports) {
  constexpr size_t kWidth = 78;
  std::string text = "* Capacitances from h2bem. The ports are:\n";
  for (size_t i = 0; i < ports.size(); ++i)
    absl::StrAppend(&text, "*   ", ports[i], ": the conductor \"",
                    Printable(solution.conductors[i]), "\"\n");
  absl::StrAppend(&text, "*   ", kGroundPort,
                  ": ground, which is infinity if there is no ground plane\n");
  if (solution.column_count() < ports.size()) {
    absl::StrAppend(&text, "* Only ", solution.column_count(), " of ", ports.size(),
                    " columns were computed. The other conductors lack their\n"
                    "* elements to ground and to each other. These have all of theirs:\n");
    for (size_t column = 0; column < solution.column_count(); ++column)
      absl::StrAppend(&text, "*   ", ports[solution.ConductorOf(column)], "\n");
  }
  if (solution.has_conductances && solution.conductance_frequency > 0)
    absl::StrAppend(&text, "* The values hold at ", solution.conductance_frequency, " Hz.\n");
  if (const std::optional<double> error = solution.summary.estimated_error)
    absl::StrAppendFormat(&text, "* The estimated relative error is %.1e.\n", *error);
  std::string line = ".subckt " + name;
  for (size_t i = 0; i <= ports.size(); ++i) {
    const std::string port = i < ports.size() ? ports[i] : kGroundPort;
    if (line.size() + port.size() >= kWidth) {
      absl::StrAppend(&text, line, "\n");
      line = "+";
    }
    absl::StrAppend(&line, " ", port);
  }
  return absl::StrCat(text, line, "\n");
}

// `kind` is SPICE's letter: C for the farads, or R for the siemens.
absl::Status WriteElements(char kind, const SolutionInfo& solution,
                           const std::vector<std::string>& ports, OutputFile& file) {
  constexpr size_t kChunk = size_t{1} << 20;
  const bool is_resistor = kind == 'R';
  std::string text;
  absl::Status status;
  int64_t left_out = 0;
  const MaxwellMatrix matrix =
      is_resistor ? MaxwellMatrix::Siemens(solution) : MaxwellMatrix::Farads(solution);
  ForEachBranch(solution, matrix, [&](const Branch& branch) {
    if (!(branch.value > 0) || !std::isfinite(1 / branch.value)) {
      ++left_out;
      return;
    }
    // Simulators agree only on comments that have a line of their own.
    if (matrix.IsBelowError(branch.value, branch.error)) {
      absl::StrAppendFormat(&text, "* The next %s is smaller than its estimated error, %.1e %s.\n",
                            is_resistor ? "conductance" : "capacitance", branch.error,
                            is_resistor ? "S" : "F");
    }
    absl::StrAppendFormat(&text, "%c%d_%d %s %s %.9e\n", kind, branch.from + 1,
                          branch.to ? *branch.to + 1 : 0, ports[branch.from],
                          branch.to ? ports[*branch.to] : kGroundPort,
                          is_resistor ? 1 / branch.value : branch.value);
    if (text.size() < kChunk) return;
    status.Update(file.Write(text));
    text.clear();
  });
  CLIENT_RETURN_IF_ERROR(status);
  if (left_out > 0) {
    absl::StrAppend(&text, "* ", is_resistor ? "Conductances" : "Capacitances",
                    " that are left out as zero or negative noise: ", left_out, "\n");
  }
  return file.Write(text);
}

}  // namespace

absl::Status WriteSpice(const SolutionInfo& solution, OutputFile& file) {
  const std::string name = SpiceName(std::filesystem::path(file.path()).stem().string());
  const std::vector<std::string> ports = PortNames(solution.conductors);
  CLIENT_RETURN_IF_ERROR(file.Write(SubcircuitHead(solution, name, ports)));
  CLIENT_RETURN_IF_ERROR(WriteElements('C', solution, ports, file));
  CLIENT_RETURN_IF_ERROR(WriteElements('R', solution, ports, file));
  return file.Write(absl::StrCat(".ends ", name, "\n"));
}

}  // namespace h2bem::client
