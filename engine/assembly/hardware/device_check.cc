#include "engine/assembly/hardware/device_check.h"

#include <cmath>
#include <complex>
#include <tuple>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "engine/base/status_macros.h"
#include "engine/h2/matvec/product.h"
#include "engine/mesh/sphere.h"

namespace h2bem {
namespace {

// Two balls that are far from each other, and over one of them two sheets across a narrow gap.
SurfaceMesh MakeMesh() {
  SurfaceMesh mesh = MakeSphere(2);
  const auto add = [&](const SurfaceMesh& part, const Vec3& shift) {
    const auto first = static_cast<int32_t>(mesh.vertices.size());
    for (const Vec3& vertex : part.vertices) mesh.vertices.push_back(vertex + shift);
    for (const auto& [a, b, c] : part.triangles) {
      mesh.triangles.push_back({first + a, first + b, first + c});
    }
  };
  add(MakeSphere(2), {20, 1, 0});
  SurfaceMesh sheet;
  sheet.vertices = {{0, 0, 0}, {0.3, 0, 0}, {0, 0.3, 0}};
  sheet.triangles = {{0, 1, 2}};
  add(sheet, {0, 0, 1.5});
  add(sheet, {0.05, 0, 1.51});
  return mesh;
}

std::vector<double> NearEntries(const H2Matrix& matrix) {
  std::vector<double> entries;
  for (int64_t index = 0; index < std::ssize(matrix.near().layout.blocks); ++index) {
    const MatrixView block = matrix.block(index).entries;
    WithReal(block.precision(), [&]<class Real>(Real) {
      std::vector<Real> reals(block.rows * block.columns * (block.is_complex ? 2 : 1));
      block.CopyEntries(0, block.rows * block.columns, reinterpret_cast<std::byte*>(reals.data()));
      entries.insert(entries.end(), reals.begin(), reals.end());
    });
  }
  return entries;
}

// `multiply` is MultiplyOnDevice or MultiplyOnHost.
absl::StatusOr<std::vector<double>> Product(decltype(&Multiply) multiply, const H2Matrix& matrix,
                                            Transposition transposition, bool is_complex) {
  std::vector<double> x(matrix.rows().size() * (is_complex ? 2 : 1));
  for (size_t i = 0; i < x.size(); ++i) x[i] = 1 + std::sin(static_cast<double>(i * i));
  const bool y_is_complex = is_complex || matrix.is_complex();
  std::vector<double> y(matrix.rows().size() * (y_is_complex ? 2 : 1));
  H2BEM_RETURN_IF_ERROR(
      multiply(matrix, transposition, {x, 1, is_complex}, {y, 1, y_is_complex}, Progress()));
  return y;
}

absl::Status CheckClose(const char* what, const std::vector<double>& found,
                        const std::vector<double>& expected, double allowed) {
  double difference2 = 0;
  double size2 = 0;
  for (size_t i = 0; i < expected.size(); ++i) {
    difference2 += (found[i] - expected[i]) * (found[i] - expected[i]);
    size2 += expected[i] * expected[i];
  }
  const double difference = std::sqrt(difference2 / size2);
  if (difference <= allowed) return absl::OkStatus();
  return absl::DataLossError(absl::StrFormat(
      "%s differ from the CPU's by %.1e, where %.0e is allowed", what, difference, allowed));
}

}  // namespace

absl::StatusOr<DeviceCheck> DeviceCheck::Create() {
  const std::pair<const char*, std::complex<double>> kernels[] = {
      {"Laplace", 0}, {"Helmholtz", {0.05, 0.01}}, {"Yukawa", {0, 0.1}}};
  Weights sum;
  for (const Term term : kTerms) sum[term] = 1 + static_cast<int>(term);
  // Each of these runs different code on a card.
  const std::tuple<const char*, Weights, SpaceKind> operators[] = {
      {"single layer", Term::kSingleLayer, SpaceKind::kP0},
      {"double layer", Term::kDoubleLayer, SpaceKind::kP0},
      {"P1 single layer", Term::kSingleLayer, SpaceKind::kP1},
      {"P1 double layer", Term::kDoubleLayer, SpaceKind::kP1},
      {"P1 sum of all operators", sum, SpaceKind::kP1}};
  DeviceCheck check;
  check.mesh_ = MakeMesh();
  for (const auto& [kernel, wavenumber] : kernels) {
    for (const auto& [what, weights, space] : operators) {
      // The two tolerances give single and double precision.
      for (const double tolerance : {space == SpaceKind::kP0 ? 1e-4 : 1e-3, 9e-6}) {
        AssemblyOptions options = {weights, wavenumber, space, space, tolerance, {}};
        // A wide Green box needs few quadrature points on these coarse triangles, which saves time.
        if (space == SpaceKind::kP1) options.expert.delta = 8;
        // A sphere that is one leaf would keep all its triangles, and need no Green matrix.
        if (space == SpaceKind::kP0) options.expert.leaf_size = 16;
        Progress progress;
        H2BEM_ASSIGN_OR_RETURN(AssembledOperator on_cpu, Assemble(check.mesh_, options, progress));
        const bool is_single = on_cpu.matrix->precision() == Precision::kSingle;
        std::string name = absl::StrFormat("the %s %s in %s precision", kernel, what,
                                           is_single ? "single" : "double");
        check.cases_.push_back({std::move(name), options, std::move(on_cpu)});
      }
    }
  }
  return check;
}

absl::Status DeviceCheck::Run(const Device& device) const {
  for (const Case& each : cases_) {
    const absl::Status status = Compare(each, device);
    if (!status.ok()) {
      return {status.code(), absl::StrCat("for ", each.name, ", ", status.message())};
    }
  }
  return absl::OkStatus();
}

absl::Status DeviceCheck::Compare(const Case& expected, const Device& device) const {
  Progress progress;
  H2BEM_ASSIGN_OR_RETURN(const AssembledOperator found,
                         Assemble(mesh_, expected.options, {{&device}}, progress));
  if (const std::string& error = found.summary.devices.front().error; !error.empty()) {
    return absl::UnavailableError(error);
  }
  const H2Matrix& matrix = *found.matrix;
  const H2Matrix& reference = *expected.on_cpu.matrix;
  const double tolerance = expected.options.tolerance;
  H2BEM_RETURN_IF_ERROR(
      CheckClose("its near entries", NearEntries(matrix), NearEntries(reference), tolerance));
  // Pivots may differ, so the far field is judged by what it does.
  for (const auto& [transposition, is_complex] :
       {std::pair(Transposition::kNone, false), std::pair(Transposition::kAdjoint, true)}) {
    H2BEM_ASSIGN_OR_RETURN(const std::vector<double> wanted,
                           Product(MultiplyOnHost, reference, transposition, is_complex));
    H2BEM_ASSIGN_OR_RETURN(const std::vector<double> on_host,
                           Product(MultiplyOnHost, matrix, transposition, is_complex));
    H2BEM_ASSIGN_OR_RETURN(const std::vector<double> on_device,
                           Product(MultiplyOnDevice, matrix, transposition, is_complex));
    H2BEM_RETURN_IF_ERROR(CheckClose("its far blocks", on_host, wanted, tolerance));
    H2BEM_RETURN_IF_ERROR(CheckClose("its products", on_device, on_host, 1e-12));
  }
  return absl::OkStatus();
}

}  // namespace h2bem
