#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <utility>

#include "absl/status/status.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "client/base/errors.h"
#include "client/base/operator.h"
#include "client/base/status_macros.h"
#include "client/base/vectors.h"
#include "client/cli/commands/commands.h"
#include "client/cli/commands/outputs.h"
#include "client/cli/commands/servers.h"
#include "client/cli/commands/steps.h"
#include "client/io/npy.h"
#include "client/io/npy_header.h"
#include "client/io/output_file.h"
#include "client/local/local_operator.h"
#include "client/local/operator_file.h"
#include "client/product_stream.h"

namespace h2bem::client {
namespace {

absl::Status CheckLength(const Arguments& arguments, const NpyArray& x, int64_t length) {
  if (x.vectors.length == length) return absl::OkStatus();
  return absl::InvalidArgumentError(absl::StrFormat(
      "--in: %s has the shape %s; for the %d unknowns of %s it must be (%d,) or (%d, k)",
      arguments.in, FormatShape(x.shape()), length, arguments.source, length, length));
}

absl::Status CheckLength(const Arguments& arguments, const NpyArray& x, const OperatorInfo& info) {
  return CheckLength(arguments, x, OperandLength(info.rows, info.columns, arguments.transposition));
}

// Multiplies x by the report's operator, on the server.
absl::Status Multiply(const Client& client, const Arguments& arguments, const NpyArray& x,
                      const std::stop_token& stop, const Report& report, Product& product) {
  CLIENT_ASSIGN_OR_RETURN(
      product, client.Apply(report.assembled->name, x.vectors,
                            {.transposition = arguments.transposition, .repeat = arguments.repeat},
                            {.stop = stop}));
  return absl::OkStatus();
}

absl::StatusOr<Product> ApplyOnMesh(const Arguments& arguments, const NpyArray& x,
                                    const std::stop_token& stop, Report& report) {
  CLIENT_ASSIGN_OR_RETURN(const MeshWork work, MeshWork::Open(arguments, stop));
  Product product;
  CLIENT_RETURN_IF_ERROR(work.Run(report, [&](const ServedMesh& mesh) {
    const auto size = [&](Space space) {
      return space == Space::kP0 ? mesh.info.triangles : mesh.info.vertices;
    };
    const OperatorSpec& spec = arguments.spec;
    CLIENT_RETURN_IF_ERROR(CheckLength(
        arguments, x,
        OperandLength(size(spec.row_space), size(spec.column_space.value_or(spec.row_space)),
                      arguments.transposition)));
    CLIENT_RETURN_IF_ERROR(AssembleWithProgress(mesh, arguments, stop, report));
    return Multiply(mesh.client, arguments, x, stop, report, product);
  }));
  return product;
}

absl::StatusOr<Product> ApplyHeld(const Arguments& arguments, const NpyArray& x,
                                  const std::stop_token& stop, Report& report) {
  CLIENT_ASSIGN_OR_RETURN(const Client client,
                          ReachHolder(arguments, arguments.source, stop, report));
  CLIENT_ASSIGN_OR_RETURN(report.assembled, client.GetOperator(arguments.source, {.stop = stop}));
  CLIENT_RETURN_IF_ERROR(CheckLength(arguments, x, *report.assembled));
  Product product;
  CLIENT_RETURN_IF_ERROR(Multiply(client, arguments, x, stop, report, product));
  return product;
}

absl::StatusOr<Product> ApplyUploaded(const Arguments& arguments, const NpyArray& x,
                                      const std::stop_token& stop, Report& report) {
  Product product;
  CLIENT_RETURN_IF_ERROR(RunWithUpload(arguments, stop, report, [&](const Client& client) {
    return Multiply(client, arguments, x, stop, report, product);
  }));
  return product;
}

absl::StatusOr<Product> ApplySaved(const Arguments& arguments, const NpyArray& x,
                                   const std::stop_token& stop, Report& report) {
  CLIENT_ASSIGN_OR_RETURN(const OperatorInfo info, LoadOperatorInfo(arguments.source));
  CLIENT_RETURN_IF_ERROR(CheckLength(arguments, x, info));
  if (!arguments.server.empty() || info.summary.wave_levels > 0)
    return ApplyUploaded(arguments, x, stop, report);
  CLIENT_ASSIGN_OR_RETURN(const LocalOperator saved, LoadOperator(arguments.source, stop));
  PrintWarnings(saved.info());
  report.assembled = saved.info();
  report.assembled->summary.product_device = "cpu";  // The product runs here, on the CPU.

  Product product = {.y = {}, .seconds = std::numeric_limits<double>::infinity()};
  for (int32_t round = 0; round < arguments.repeat; ++round) {
    const auto start = std::chrono::steady_clock::now();
    CLIENT_ASSIGN_OR_RETURN(product.y, saved.Apply(x.vectors, arguments.transposition, stop));
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
    product.seconds = std::min(product.seconds, elapsed.count());
  }
  return product;
}

absl::Status CheckFlags(const Arguments& arguments, bool is_assembled) {
  if (!is_assembled) {
    if (std::ranges::count(arguments.operator_flags, "--operator") > 0) return absl::OkStatus();
    const std::string& source = arguments.source;
    // An unreadable path is more likely a mistyped saved operator than a mesh with a flag missing.
    if (!source.starts_with("sphere:") && !source.starts_with("operators/") &&
        access(source.c_str(), R_OK) != 0) {
      const int cause = errno;
      return SystemError("cannot read " + source, cause);
    }
    return absl::InvalidArgumentError(absl::StrCat(
        "--operator is required, since ", source,
        " is neither a file from h2bem assemble --out nor an operators/ID of a --server"));
  }
  // A flag that could have no effect must not seem to have one.
  std::string flag;
  if (arguments.dry_run) flag = "--dry-run";
  if (arguments.gpus) flag = "--gpus";
  if (arguments.spec.device == Device::kCuda) flag = "--device=cuda";
  if (!arguments.operator_flags.empty()) flag = arguments.operator_flags.front();
  if (flag.empty()) return absl::OkStatus();
  return absl::InvalidArgumentError(absl::StrCat(flag, " has no use with ", arguments.source,
                                                 ": a finished operator is applied as it is"));
}

}  // namespace

absl::StatusOr<Report> RunApply(const Arguments& arguments, const std::stop_token& stop) {
  const bool is_saved = IsOperatorFile(arguments.source);
  const bool is_held = !arguments.server.empty() && arguments.source.starts_with("operators/") &&
                       access(arguments.source.c_str(), F_OK) != 0;
  CLIENT_RETURN_IF_ERROR(CheckFlags(arguments, is_saved || is_held));
  if (arguments.dry_run) return RunAssemble(arguments, stop);
  CLIENT_ASSIGN_OR_RETURN(const NpyArray x, About("--in", ReadNpy(arguments.in)));
  CLIENT_ASSIGN_OR_RETURN(std::optional<OutputFile> out,
                          CreateOutput("--out", arguments.out, arguments));

  Report report;
  const auto apply = is_saved ? ApplySaved : (is_held ? ApplyHeld : ApplyOnMesh);
  CLIENT_ASSIGN_OR_RETURN(Product product, apply(arguments, x, stop, report));
  report.product = {.vectors = product.y.count,
                    .seconds = product.seconds,
                    .is_local = is_saved && arguments.server.empty() &&
                                report.assembled->summary.wave_levels == 0};
  if (out) {
    CLIENT_RETURN_IF_ERROR(
        WriteNpy({.vectors = std::move(product.y), .is_matrix = x.is_matrix}, *out));
  }
  CLIENT_RETURN_IF_ERROR(CommitOutput(out, stop, report));
  return report;
}

}  // namespace h2bem::client
