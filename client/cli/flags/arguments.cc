#include "client/cli/flags/arguments.h"

#include <array>
#include <numbers>
#include <sstream>
#include <string_view>
#include <utility>

#include "CLI/App.hpp"
#include "CLI/Config.hpp"     // IWYU pragma: keep
#include "CLI/Formatter.hpp"  // IWYU pragma: keep
#include "absl/status/status.h"
#include "absl/strings/str_cat.h"
#include "client/base/status_macros.h"
#include "client/cli/flags/operator_sum.h"
#include "client/cli/flags/options.h"
#include "client/cli/flags/refuse.h"
#include "client/cli/flags/server_options.h"
#include "client/cli/flags/solve_checks.h"
#include "client/cli/flags/solve_options.h"
#include "client/cli/flags/sweep_words.h"
#include "client/cli/flags/wavenumber.h"
#include "client/cli/flags/words.h"

namespace h2bem::client {
namespace {

constexpr const char* kVersion = "h2bem 0.1.0";
constexpr const char* kCommandAdvice =
    "use mesh, assemble, apply, solve, capacitance, or another that h2bem --help lists";
constexpr const char* kMeshGroup = "Mesh";
constexpr const char* kOperatorGroup = "Operator";
constexpr const char* kExpertGroup = "Expert options (all but the last two waive the tolerance)";

constexpr const char* kExamples = R"(Examples:
  h2bem mesh part.msh
  h2bem capacitance part.stl --unit=mm
  h2bem solve part.msh --frequency=1000 --incident=plane-wave:0,0,1 --neumann=0 --plot=p.png
  h2bem assemble sphere:32 --operator=single-layer
  h2bem apply part.msh --operator=double-layer --wavenumber=3 --in=x.npy --out=y.npy
  h2bem devices
  h2bem status --server=node1:50051,node2:50051 --tls-ca=ca.pem --token-file=token

Without --server, each command starts a server of its own.
Run h2bem COMMAND --help for a command's options.)";

constexpr const char* kMeshExamples = R"(Examples:
  h2bem mesh part.msh --json
  h2bem mesh part.stl --unit=mm
  h2bem mesh part.msh --out=part.vtu --vertex-map=map.npy
  h2bem mesh sphere:16 --out=sphere.off)";

constexpr const char* kAssembleExamples = R"(Examples:
  h2bem assemble sphere:32 --operator=single-layer
  h2bem assemble part.msh --operator=double-layer --wavenumber=2.5+1i --out=part.h2op
  h2bem assemble part.msh --operator=hypersingular --space=p1
  h2bem assemble part.msh --operator='0.5*mass+double-layer-3i*single-layer' --wavenumber=3
  h2bem assemble part.msh --operator=single-layer --device=cuda --gpus=0,2
  h2bem assemble part.msh --operator=single-layer --server=localhost:50051 --detach)";

constexpr const char* kApplyExamples = R"(Examples:
  h2bem apply part.msh --operator=single-layer --tolerance=1e-6 --in=x.npy --out=y.npy
  h2bem apply part.msh --operator=double-layer --transpose --in=x.npy --out=y.npy
  h2bem apply part.h2op --in=x.npy --out=y.npy
  h2bem apply operators/ID --server=localhost:50051 --in=x.npy --out=y.npy)";

constexpr const char* kDevicesExamples = R"(Examples:
  h2bem devices
  h2bem devices --gpus=1 --json
  h2bem devices --server=localhost:50051)";

// Adds a flag that writes one format under any name, such as /dev/stdout. Other flags choose their
// format by the extension, so a name that promises another format is refused.
CLI::Option* AddOutput(CLI::App& app, const char* flag, const char* value_name, std::string& path,
                       const char* format, const char* help) {
  return AddValue(app, flag, value_name, path, help)->check([format](const std::string& text) {
    constexpr auto kFormats = std::to_array<std::string_view>(
        {".csv", ".h2op", ".mat", ".msh", ".mtx", ".npy", ".npz", ".txt", ".vtu"});
    const std::string extension = Extension(text);
    if (extension == format || std::ranges::count(kFormats, extension) == 0) return std::string();
    return absl::StrCat("'", text, "' ends in ", extension, ", but only ", format, " is written");
  });
}

absl::StatusOr<double> ParseSpeed(const std::string& text) {
  const absl::StatusOr<std::complex<double>> speed = ParseWavenumber(text);
  if (speed.ok() && speed->real() > 0 && speed->imag() == 0) return speed->real();
  return Refuse(text, "is not a positive number of metres a second");
}

void AddCommonOptions(CLI::App& app, Arguments& arguments) {
  AddParsed(app, "--device", "auto|cpu|cuda", arguments.spec.device, ParseDevice,
            "Where to compute: auto takes the GPUs and the CPU together");
  AddParsed(app, "--gpus", "I,J,...", arguments.gpus, ParseGpuList,
            "For the private server (default: all GPUs)");
  AddValue(app, "--threads", "N", arguments.threads, "For the private server (default: all cores)")
      ->check(CLI::Range(1, 4096).description(""));
  AddServerOptions(app, arguments);
}

void AddMeshOptions(CLI::App& app, const char* source_help, Arguments& arguments) {
  AddValue(app, "MESH", "", arguments.source, source_help)->required();
  AddParsed(app, "--unit", "mm|um|in|...", arguments.mesh.metres_per_unit, ParseUnit,
            "MESH's unit. Results are then in metres, and wavenumbers in 1/m")
      ->group(kMeshGroup);
  app.add_flag_callback(
         "--no-repair", [&arguments] { arguments.mesh.repair = false; },
         "Weld no vertices, join no faces and flip no triangles")
      ->group(kMeshGroup);
  AddParsed(app, "--surface", "elements|boundary", arguments.mesh.surface, ParseSurface,
            "Of a volume mesh: its surface elements (default), or its whole boundary")
      ->group(kMeshGroup);
}

void AddOperatorOptions(CLI::App& app, Arguments& arguments) {
  OperatorSpec& spec = arguments.spec;
  app.option_defaults()->group(kOperatorGroup);
  const auto set_operator = [&spec](const std::string& text) {
    const auto terms = ParseOperatorSum(text);
    if (!terms.ok())
      throw CLI::ValidationError("--operator", std::string(terms.status().message()));
    SetOperator(*terms, spec);
  };
  app.add_option_function<std::string>(
         "--operator", set_operator,
         "single-layer, double-layer, adjoint-double-layer, hypersingular, mass, or a sum")
      ->type_name("KIND");
  AddParsed(app, "--wavenumber", "K", spec.wavenumber, ParseWavenumber,
            "0 (default): Laplace; 3 or 2.5+1i: Helmholtz; 2i: Yukawa");
  CLI::Option* frequency = AddParsed(app, "--frequency", "HZ", arguments.frequency,
                                     ParseOneFrequency, "Such as 500 or 2kHz, instead of K")
                               ->excludes("--wavenumber");
  AddParsed(app, "--sound-speed", "M/S", arguments.sound_speed, ParseSpeed, "(default: 343)")
      ->needs(frequency);
  AddValue(app, "--tolerance", "T", spec.tolerance,
           "Relative error of a product, from 1e-8 to 1e-2 (default: 1e-4)");
  AddParsed(app, "--space", "SPACE", spec.row_space, ParseSpace,
            "p0 (default): by triangle; p1: by vertex; p1-zero-rim: 0 on open edges");
  AddParsed(app, "--trial-space", "SPACE", spec.column_space, ParseSpace,
            "The columns' space, where it differs from the rows'");
  AddParsed(app, "--form", "FORM", spec.form, ParseForm,
            "blocks (default); for many wavelengths waves, or the faster rounded-waves");
  app.add_flag("--check", arguments.check, "Estimate the error that was really reached");

  app.option_defaults()->group(kExpertGroup);
  ExpertOptions& expert = spec.expert;
  AddValue(app, "--eta", "X", expert.eta, "A far block has diameter <= eta * distance");
  AddValue(app, "--delta", "X", expert.delta, "The Green box lies delta * diameter / 2 away");
  AddValue(app, "--green-points", "M", expert.green_points, "M x M on each face of the Green box");
  AddValue(app, "--aca-epsilon", "X", expert.aca_epsilon, "Ends a cross approximation");
  AddValue(app, "--leaf-size", "N", expert.leaf_size, "The most unknowns in a leaf cluster");
  AddValue(app, "--regular-order", "N", expert.regular_order, "Gauss points for disjoint pairs");
  AddValue(app, "--singular-order", "N", expert.singular_order, "Gauss points for touching pairs");
  AddValue(app, "--package-bytes", "N", expert.package_bytes, "The size of a work package");
  AddValue(app, "--workers-per-device", "N", expert.workers_per_device, "Workers for each device");
}

// A command without `source_help` takes no MESH.
CLI::App& AddCommand(CLI::App& app, Command command, const char* name, const char* description,
                     const char* source_help, Arguments& arguments) {
  CLI::App& added = *app.add_subcommand(name, description)->group("Commands");
  added.callback([&arguments, &added, command] {
    arguments.command = command;
    for (const CLI::Option* option : std::as_const(added).get_options()) {
      const std::string& group = option->get_group();
      if (option->count() > 0 &&
          (group == kMeshGroup || group == kOperatorGroup || group == kExpertGroup)) {
        arguments.operator_flags.push_back(option->get_name());
      }
    }
  });
  AddCommonOptions(added, arguments);
  if (source_help != nullptr) AddMeshOptions(added, source_help, arguments);
  if (source_help != nullptr && command != Command::kMesh) {
    added.add_flag("--dry-run", arguments.dry_run, "Estimate the job's memory, and start none");
  }
  return added;
}

void AddCommands(CLI::App& app, Arguments& arguments) {
  constexpr const char* kMeshHelp = "A mesh file, or sphere:N for a sphere of 8 N^2 triangles";
  CLI::App& mesh =
      AddCommand(app, Command::kMesh, "mesh", "Check and describe a mesh, and list its regions",
                 kMeshHelp, arguments);
  AddValue(mesh, "--out", "FILE", arguments.out,
           "Write the repaired mesh, as .msh, .vtu, .stl or .off");
  AddOutput(mesh, "--vertex-map", "FILE.npy", arguments.vertex_map, ".npy",
            "Write each vertex's zero-based position in MESH");
  mesh.footer(kMeshExamples);

  CLI::App& assemble = AddCommand(app, Command::kAssemble, "assemble",
                                  "Assemble an operator and describe it", kMeshHelp, arguments);
  CLI::Option* save =
      AddOutput(assemble, "--out", "FILE.h2op", arguments.out, ".h2op", "Save the operator");
  CLI::Option* detach = AddDetach(assemble, arguments)->excludes(save);
  assemble.add_flag("--pin", arguments.pin, "Keep --server from evicting the operator")
      ->excludes(detach);
  AddOperatorOptions(assemble, arguments);
  assemble.get_option("--operator")->required();
  assemble.get_option("--check")->excludes("--detach");
  assemble.footer(kAssembleExamples);

  CLI::App& apply =
      AddCommand(app, Command::kApply, "apply", "Multiply vectors by an operator",
                 "A mesh file, sphere:N, a file from assemble --out, or operators/ID", arguments);
  AddValue(apply, "--in", "x.npy", arguments.in, "An array of shape (n) or (n, k)");
  AddOutput(apply, "--out", "y.npy", arguments.out, ".npy", "The product");
  AddValue(apply, "--repeat", "N", arguments.repeat, "Multiply N times and report the best time")
      ->check(CLI::Range(1, 10000).description(""));
  CLI::Option* transpose = apply.add_flag_callback(
      "--transpose", [&arguments] { arguments.transposition = Transposition::kTranspose; },
      "Multiply by the transpose");
  CLI::Option* adjoint = apply.add_flag_callback(
      "--adjoint", [&arguments] { arguments.transposition = Transposition::kAdjoint; },
      "Multiply by the conjugate transpose");
  adjoint->excludes(transpose);
  AddOperatorOptions(apply, arguments);
  apply.footer(kApplyExamples);

  AddSolveOptions(AddCommand(app, Command::kSolve, "solve",
                             "Solve a potential or an acoustic problem", kMeshHelp, arguments),
                  arguments);
  AddCapacitanceOptions(
      AddCommand(app, Command::kCapacitance, "capacitance",
                 "Compute the capacitance matrix of conductors", kMeshHelp, arguments),
      arguments);

  AddCommand(app, Command::kDevices, "devices",
             "List the CPU and the GPUs, and say which are usable",
             /*source_help=*/nullptr, arguments)
      .footer(kDevicesExamples);
  AddManagementCommands(app, arguments);
}

absl::Status CheckCombination(const Arguments& arguments) {
  if (arguments.command == Command::kPrint) {
    return absl::InvalidArgumentError(absl::StrCat("a command is required; ", kCommandAdvice));
  }
  if (arguments.command == Command::kApply && !arguments.dry_run) {
    if (arguments.in.empty()) return absl::InvalidArgumentError("--in is required");
    if (arguments.out.empty()) return absl::InvalidArgumentError("--out is required");
  }
  if (arguments.gpus && arguments.spec.device == Device::kCpu) {
    return absl::InvalidArgumentError("--gpus excludes --device=cpu, which uses no GPU");
  }
  return CheckSolveFlags(arguments);
}

}  // namespace

absl::StatusOr<Arguments> ParseArguments(std::span<const char* const> words) {
  // Refuse "--flag=" here, because CLI11 would take the next word for the value.
  for (const std::string word : words) {
    if (word.starts_with("--") && word.find('=') == word.size() - 1) {
      return absl::InvalidArgumentError(
          absl::StrCat(word.substr(0, word.size() - 1), ": the value is empty"));
    }
  }

  std::vector<const char*> line(words.begin(), words.end());
  if (line.size() > 1 && std::string_view(line[1]) == "help") {
    line.erase(line.begin() + 1);
    line.push_back("--help");
  }
  // CLI11 would take the next word, such as the mesh, for an optional value.
  for (const char*& word : line) {
    if (std::string_view(word) == "--smooth") word = kBareSmooth;
  }

  Arguments arguments;
  CLI::App app("Boundary elements for potential and acoustic problems, with H2-matrices.", "h2bem");
  app.get_formatter()->label("SUBCOMMAND", "COMMAND");
  app.require_subcommand(0, 1);
  app.set_version_flag("--version", kVersion, "Print the version and exit");
  AddCommonOptions(app, arguments);
  AddCommands(app, arguments);
  app.footer(kExamples);
  try {
    app.parse(static_cast<int>(line.size()), line.data());
  } catch (const CLI::Success& request) {
    std::ostringstream text;
    app.exit(request, text);
    Arguments print;
    print.text = text.str();
    return print;
  } catch (const CLI::ParseError& error) {
    if (app.get_subcommands().empty() && !app.remaining().empty()) {
      return absl::InvalidArgumentError(
          absl::StrCat("'", app.remaining().front(), "' is not a command; ", kCommandAdvice));
    }
    return absl::InvalidArgumentError(error.what());
  }
  // This is the server's own order of operations, so that a solve finds the same operator.
  if (arguments.frequency)
    arguments.spec.wavenumber = 2 * std::numbers::pi / arguments.sound_speed * *arguments.frequency;
  CLIENT_RETURN_IF_ERROR(CheckCombination(arguments));
  CLIENT_RETURN_IF_ERROR(CompleteServerFlags(app, arguments));
  NoteIdleFlags(arguments);
  return arguments;
}

}  // namespace h2bem::client
