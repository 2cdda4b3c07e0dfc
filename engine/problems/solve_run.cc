#include "engine/problems/solve_run.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

#include "absl/strings/str_format.h"
#include "engine/assembly/mesh_fitness.h"
#include "engine/base/memory.h"
#include "engine/base/status_macros.h"
#include "engine/problems/preconditioner.h"
#include "engine/solve/matrix_map.h"

namespace h2bem {
namespace {

constexpr double kLeastTolerance = 1e-8;

// To 1, 2 or 5 times a power of ten, so that a user can name the same operator.
double RoundedDown(double tolerance) {
  for (const double round :
       {1e-4, 5e-5, 2e-5, 1e-5, 5e-6, 2e-6, 1e-6, 5e-7, 2e-7, 1e-7, 5e-8, 2e-8}) {
    if (round <= tolerance) return round;
  }
  return kLeastTolerance;
}

// Of an operator without symmetry, on a smooth body.
int64_t UsualBytes(const AssemblyOptions& options, const Boundary& boundary) {
  const double digits = std::log10(options.tolerance);
  return std::llround((options.wavenumber.real() != 0 ? 500 : 250) * digits * digits) *
         std::ssize(boundary.areas());
}

}  // namespace

double DefaultTolerance(int64_t triangles) {
  return RoundedDown(1.5 / static_cast<double>(triangles));
}

Weights WeightedSum(std::initializer_list<std::pair<Term, Scalar>> terms) {
  Weights weights;
  for (const auto& [term, weight] : terms) weights[term] += weight;
  return weights;
}

SolveRun::SolveRun(const Boundary& boundary, Scalar wavenumber, bool is_exterior,
                   const SolverOptions& options, const OperatorSource& source, Progress& progress)
    : boundary_(boundary), options_(options), source_(source), progress_(progress) {
  solution_.wavenumber = wavenumber;
  solution_.is_exterior = is_exterior;
  solution_.summary.tolerance =
      options.tolerance.value_or(DefaultTolerance(std::ssize(boundary.areas())));
  AssemblyOptions assembly;
  assembly.wavenumber = wavenumber;
  solution_.summary.warnings = FitnessWarnings(assembly, boundary.checked().report);
}

bool SolveRun::needs_coupling() const {
  return solution_.is_exterior ? boundary_.has_bodies() : boundary_.has_cavities();
}

void SolveRun::Warn(const std::string& warning) {
  std::vector<std::string>& warnings = solution_.summary.warnings;
  if (std::ranges::find(warnings, warning) == warnings.end()) warnings.push_back(warning);
}

void SolveRun::Tighten(double factor) {
  double& tolerance = solution_.summary.tolerance;
  if (!options_.tolerance) tolerance = RoundedDown(factor * tolerance);
}

absl::Status SolveRun::CheckMemoryFor(size_t loads, size_t vectors_of_a_load) const {
  const size_t bytes = vectors_of_a_load * loads * boundary_.areas().size() * sizeof(Scalar);
  if (source_.plan != nullptr) {
    source_.plan->data_bytes = static_cast<int64_t>(bytes);
    if (std::cmp_greater(bytes, MemoryLimit())) return absl::AbortedError("planned");
  }
  return CheckMemory(static_cast<int64_t>(bytes), absl::StrFormat("a solve for %d loads", loads));
}

double SolveRun::Decay() const {
  return PreconditionerDecay(boundary_.checked().report, wavenumber());
}

absl::StatusOr<LinearMap> SolveRun::Fetch(const AssemblyOptions& options, OperatorRole role) {
  if (source_.plan != nullptr) {
    source_.plan->operators.push_back({options, role});
    const SurfaceMesh& mesh = boundary_.mesh();
    const size_t rows =
        options.row_space == SpaceKind::kP0 ? mesh.triangles.size() : mesh.vertices.size();
    return [rows](const Block& x) { return Block(x.size(), Vector(rows)); };
  }
  SolveSummary& summary = solution_.summary;
  summary.solve_seconds += stopwatch_.Lap();
  H2BEM_ASSIGN_OR_RETURN(const AssembledOperator assembled,
                         source_.assemble(options, role, progress_));
  summary.setup_seconds += stopwatch_.Lap();
  summary.bytes += assembled.matrix->bytes();
  if (summary.device.empty()) summary.device = assembled.summary.device;
  if (role != OperatorRole::kPreconditioner) {
    for (const std::string& warning : assembled.summary.warnings) Warn(warning);
  }
  return MatrixMap(assembled.matrix, progress_);
}

absl::StatusOr<LinearMap> SolveRun::Operator(const Weights& weights, SpaceKind rows,
                                             SpaceKind columns) {
  return Fetch({weights, wavenumber(), rows, columns, solution_.summary.tolerance, {}},
               OperatorRole::kEquation);
}

absl::Status SolveRun::AddProduct(const Weights& weights, SpaceKind rows, SpaceKind columns,
                                  const Block& x, Block& sum) {
  if (AreZero(x)) return absl::OkStatus();
  SolveSummary& summary = solution_.summary;
  const AssemblyOptions options = {weights, wavenumber(), rows, columns, summary.tolerance, {}};
  const auto add = [&](const LinearMap& matrix) -> absl::Status {
    H2BEM_ASSIGN_OR_RETURN(const Block product, matrix(x));
    AddScaled(1, product, sum);
    return absl::OkStatus();
  };
  if (UsualBytes(options, boundary_) <= source_.most_bytes_for_one_use) {
    H2BEM_ASSIGN_OR_RETURN(const LinearMap matrix, Fetch(options, OperatorRole::kRightSide));
    return add(matrix);
  }
  constexpr int kSlices = 8;
  if (source_.plan != nullptr) {
    source_.plan->operators.push_back({options, OperatorRole::kRightSide, kSlices});
    return absl::OkStatus();
  }
  const auto take = [&](std::shared_ptr<const H2Matrix> slice) {
    return add(MatrixMap(std::move(slice), progress_));
  };
  summary.solve_seconds += stopwatch_.Lap();
  H2BEM_ASSIGN_OR_RETURN(const AssemblySummary assembly,
                         source_.assemble_in_slices(options, {kSlices, take}, progress_));
  summary.setup_seconds += stopwatch_.Lap();
  for (const std::string& warning : assembly.warnings) Warn(warning);
  return absl::OkStatus();
}

absl::StatusOr<Block> SolveRun::SolveSingleLayer(const std::vector<double>& areas, const Block& b) {
  H2BEM_ASSIGN_OR_RETURN(const LinearMap matrix,
                         Operator(Term::kSingleLayer, SpaceKind::kP0, SpaceKind::kP0));
  constexpr EquationRows kRows = {SpaceKind::kP0, Condition::kDirichlet};
  const Method method = has_waves() ? Method::kGmres : Method::kCg;
  if (source_.plan != nullptr) {
    source_.plan->iteration_bytes += SingleLayerInverse::kBytesPerTriangle * std::ssize(areas);
    return Iterate({method, matrix, nullptr, areas}, kRows, b);
  }
  H2BEM_ASSIGN_OR_RETURN(const auto inverse,
                         source_.preconditioners.Get(boundary_.mesh(), areas, Decay(), progress_));
  solution_.summary.setup_seconds += stopwatch_.Lap();
  solution_.summary.bytes += inverse->bytes();
  return Iterate({method, matrix, [&](const Block& residuals) { return inverse->Apply(residuals); },
                  Reciprocals(areas)},
                 kRows, b);
}

absl::StatusOr<LinearMap> SolveRun::HypersingularPreconditioner(SpaceKind space,
                                                                const MassMatrix& mass) {
  H2BEM_ASSIGN_OR_RETURN(
      LinearMap single_layer,
      Fetch(OppositeOperator(Term::kSingleLayer, space, Decay()), OperatorRole::kPreconditioner));
  return [single_layer = std::move(single_layer), &mass](const Block& residuals) {
    return ApplyCalderon(single_layer, mass, residuals);
  };
}

absl::StatusOr<Block> SolveRun::Iterate(LinearSystem system, const EquationRows& rows,
                                        const Block& b) {
  if (source_.plan != nullptr) {
    // GMRES restarts sooner if memory is short.
    const size_t vectors =
        (system.method == Method::kCg ? 12 : 40) * std::min(b.size(), kRightSidesAtOnce);
    source_.plan->iteration_bytes +=
        static_cast<int64_t>(vectors * system.weights.size() * sizeof(Scalar));
    return absl::AbortedError("planned");
  }
  if (boundary_.sheets().size() > 1) {
    system.weights_for = [&](const Vector& right_side) {
      return ResidualWeights(boundary_, rows, system.weights, right_side);
    };
  }
  SolveSummary& summary = solution_.summary;
  summary.method = system.method;
  summary.unknowns = std::ssize(system.weights) - std::ranges::count(system.weights, 0);
  summary.target_residual = options_.residual.value_or(summary.tolerance);
  H2BEM_ASSIGN_OR_RETURN(
      KrylovResult result,
      SolveLinearSystem(system, b, {summary.target_residual, options_.max_iterations}, progress_));
  summary.krylov = result.summary;
  return std::move(result.x);
}

Solution SolveRun::Finish(std::string formulation) && {
  for (SurfaceArray& array : solution_.arrays) {
    if (array.space == SpaceKind::kP0)
      array.values = boundary_.OnSourceTriangles(std::move(array.values));
  }
  solution_.is_complex =
      has_waves() || !std::ranges::all_of(solution_.arrays, AreReal, &SurfaceArray::values);
  const size_t loads = solution_.arrays.front().values.size();
  solution_.constants.resize(loads);
  solution_.incident.resize(loads);
  solution_.summary.formulation = std::move(formulation);
  solution_.summary.solve_seconds += stopwatch_.Lap();
  return std::move(solution_);
}

}  // namespace h2bem
