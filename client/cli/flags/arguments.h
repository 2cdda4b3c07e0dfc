// What the user asked of the h2bem command.

#ifndef CLIENT_CLI_FLAGS_ARGUMENTS_H_
#define CLIENT_CLI_FLAGS_ARGUMENTS_H_

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "client/base/connect_options.h"
#include "client/base/mesh.h"
#include "client/base/operator.h"
#include "client/base/problem.h"
#include "client/base/vectors.h"
#include "client/cli/flags/field_flags.h"
#include "client/cli/flags/solve_words.h"

namespace h2bem::client {

enum class Command : std::uint8_t {
  kPrint,
  kMesh,
  kAssemble,
  kApply,
  kSolve,
  kCapacitance,
  kDevices,
  // These need --server.
  kStatus,
  kList,
  kWatch,
  kFetch,
  kCancel,
  kDelete,
  kPin,
  kUnpin,
  kUpload
};

// The flags of solve, capacitance and fetch.
struct SolveArguments {
  // The problem has only its side and its steps, and the options only their tolerance and what
  // concerns the error. The command passes the other flags on as `fields`, unread.
  ProblemSpec problem;
  SolverOptions options;
  std::vector<FieldFlag> fields;

  std::vector<DataFlag> dirichlet;
  std::vector<DataFlag> neumann;
  std::vector<DataFlag> velocity;
  std::vector<ImpedanceFlag> impedance;
  std::vector<Wave> incident;
  std::vector<Point> medium_points;  // The points by which --medium names regions.

  std::string points;
  std::string field;
  std::string gradient;
  std::string level;
  bool scattered = false;
  bool total = false;
  std::string far_field;
  std::string directions;
  std::string plane;
  std::string spice;
  std::string refined;
  std::vector<PlotFlag> plots;
  Point view = {1, -1.6, 0.9};

  bool Has(const char* flag) const {
    return std::ranges::count(fields, flag, &FieldFlag::flag) > 0;
  }
  bool has_flux() const { return !neumann.empty() || !velocity.empty() || !impedance.empty(); }
  bool is_sweep() const { return problem.step_count() > 1 || problem.adaptive; }
  PlotKind KindOf(const PlotFlag& plot) const {
    if (plot.kind != PlotKind::kDefault) return plot.kind;
    if (!plane.empty() || (!far_field.empty() && directions.empty())) return PlotKind::kPolar;
    return is_sweep() ? PlotKind::kSweep : PlotKind::kSurface;
  }
  bool Draws(PlotKind kind) const {
    return std::ranges::any_of(plots, [&](const PlotFlag& plot) { return KindOf(plot) == kind; });
  }
};

struct Arguments {
  Command command = Command::kPrint;
  std::string text;  // The help or the version, which kPrint prints.

  std::vector<std::string> warnings;  // Warnings about values that may be meant otherwise.

  // A mesh or a saved operator. kApply also takes the name of an operator in the server.
  std::string source;
  std::vector<std::string> names;  // The names of a server's resources, or for kList their kinds.
  ConnectOptions connection;       // Its address is not set: that is in `server`.
  // Strings are empty where the flag is not given.
  std::string server;
  std::string in;
  std::string out;
  std::string vertex_map;
  std::optional<int> threads;
  std::optional<std::vector<int>> gpus;
  bool json = false;
  bool detach = false;
  bool check = false;
  bool dry_run = false;
  bool pin = false;

  MeshOptions mesh;
  OperatorSpec spec;  // Its mesh is not set.
  // If it is given for an operator, the spec's wavenumber follows from these two.
  std::optional<double> frequency;
  double sound_speed = 343;
  // The flags given that define a mesh or an operator, such as "--tolerance".
  std::vector<std::string> operator_flags;

  Transposition transposition = Transposition::kNone;
  int32_t repeat = 1;

  SolveArguments solve;
};

// `words` begins with the program's name. H2BEM_SERVER and its kin stand in for flags that are not
// given. Every error is one of usage, and names the flag.
absl::StatusOr<Arguments> ParseArguments(std::span<const char* const> words);

}  // namespace h2bem::client

#endif  // CLIENT_CLI_FLAGS_ARGUMENTS_H_
