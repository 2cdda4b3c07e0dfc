#include "engine/testing/test_problems.h"

#include <cmath>
#include <stdexcept>

#include "engine/base/status_macros.h"
#include "engine/formulations/capacitance.h"
#include "engine/formulations/formulate.h"
#include "engine/mesh/distance.h"
#include "engine/mesh/sphere.h"
#include "engine/problems/validate.h"
#include "engine/solve/sweep_work.h"

namespace h2bem {
namespace {

auto AppendTo(FieldSamples& all) {
  return [&all](size_t load, std::span<const FieldSample> samples) {
    all.resize(load + 1);
    all.back().insert(all.back().end(), samples.begin(), samples.end());
    return absl::OkStatus();
  };
}

}  // namespace

absl::StatusOr<Field> EvaluateField(const Boundary& boundary, const Solution& solution,
                                    std::span<const Vec3> points, const FieldOptions& options,
                                    Progress& progress) {
  Field field;
  H2BEM_RETURN_IF_ERROR(StreamField(boundary, solution, points, options, field.locations,
                                    AppendTo(field.samples), progress));
  return field;
}

absl::StatusOr<FieldSamples> EvaluateFarField(const Boundary& boundary, const Solution& solution,
                                              std::span<const Vec3> directions, Progress& progress,
                                              const FarFieldOptions& options) {
  FieldSamples pattern;
  H2BEM_RETURN_IF_ERROR(
      StreamFarField(boundary, solution, directions, options, AppendTo(pattern), progress));
  return pattern;
}

Body::Body(SurfaceMesh mesh, std::vector<MeshGroup> groups)
    : mesh_(CheckMesh(std::move(mesh), {{}, std::move(groups)}).value()), boundary_(mesh_) {}

OperatorSource Body::Source() {
  const auto assemble = [this](const AssemblyOptions& options, OperatorRole /*role*/,
                               Progress& progress) {
    ++assemblies_;
    return Assemble(boundary_.mesh(), options, progress);
  };
  const auto in_slices = [this](const AssemblyOptions& options, const Slicing& slicing,
                                Progress& progress) {
    return AssembleInSlices(boundary_.mesh(), options, CpuOnly(), slicing, progress);
  };
  return {assemble,  preconditioners_, most_bytes_for_one_use_,
          in_slices, sweep_,           [] { return CpuOnly(); }};
}

absl::StatusOr<Solution> Body::TrySolve(const Problem& problem, Scalar wavenumber,
                                        const SolverOptions& options) {
  H2BEM_RETURN_IF_ERROR(options.CheckRanges());
  H2BEM_RETURN_IF_ERROR(Validate(problem, {&wavenumber, 1}, boundary_));
  Progress progress;
  H2BEM_ASSIGN_OR_RETURN(SystemPlan plan,
                         Formulate(boundary_, problem, wavenumber, options, progress));
  return h2bem::Solve(std::move(plan), Source(), progress);
}

std::vector<Solution> Body::Sweep(const Problem& problem, const std::vector<Scalar>& wavenumbers,
                                  const std::function<void()>& after_step) {
  SweepWork work(wavenumbers, [&](Scalar wavenumber, const Progress& progress) {
    return Formulate(boundary_, problem, wavenumber, {}, progress);
  });
  sweep_ = &work;
  std::vector<Solution> solutions;
  for (const Scalar wavenumber : wavenumbers) {
    solutions.push_back(Solve(problem, wavenumber));
    if (after_step) after_step();
  }
  sweep_ = nullptr;
  return solutions;
}

Solution Body::Solve(const Problem& problem, Scalar wavenumber, const SolverOptions& options) {
  Solution solution = TrySolve(problem, wavenumber, options).value();
  if (!solution.summary.krylov.converged) throw std::runtime_error("the solve did not converge");
  return solution;
}

absl::StatusOr<Solution> Body::Capacitance(const CapacitanceProblem& problem,
                                           const SolverOptions& options) {
  H2BEM_ASSIGN_OR_RETURN(const Conductors conductors, Validate(problem, boundary_));
  Progress progress;
  H2BEM_ASSIGN_OR_RETURN(SystemPlan plan, Formulate(boundary_, conductors, options));
  return h2bem::Solve(std::move(plan), Source(), progress);
}

Field Body::FieldAt(const Solution& solution, std::span<const Vec3> points,
                    const FieldOptions& options) const {
  Progress progress;
  return EvaluateField(boundary_, solution, points, options, progress).value();
}

std::vector<FieldSample> Body::FarFieldAt(const Solution& solution,
                                          const std::vector<Vec3>& directions,
                                          bool is_total) const {
  Progress progress;
  return EvaluateFarField(boundary_, solution, directions, progress, {is_total}).value()[0];
}

double Body::Error(const Solution& solution, std::span<const Vec3> points,
                   const std::function<Scalar(const Vec3&)>& exact) const {
  const Field field = FieldAt(solution, points, {});
  double error = 0;
  double size = 0;
  for (size_t i = 0; i < points.size(); ++i) {
    error += std::norm(field.samples[0][i].value - exact(points[i]));
    size += std::norm(exact(points[i]));
  }
  return std::sqrt(error / size);
}

Problem Inside(Condition condition, const BoundaryData& data) {
  return {false, condition, {{{data}, {}}}, {}};
}
Problem Outside(Condition condition, const BoundaryData& data) {
  return {true, condition, {{{data}, {}}}, {}};
}
Problem Scattering(Condition condition, const Wave& incident) {
  return {true, condition, {{{}, {incident}}}, {}};
}

MeshGroup GroupWhere(const std::string& name, const SurfaceMesh& mesh,
                     const std::function<bool(const Vec3&)>& passes) {
  const auto is_member = [&](int32_t i) {
    return passes(TrianglePiece::Blend(CornersOf(mesh, i), 1.0 / 3, 1.0 / 3));
  };
  return {name, 7, IndicesWhere(mesh.triangles.size(), is_member)};
}

std::vector<Vec3> Shell(double radius) {
  std::vector<Vec3> points = MakeSphere(2).vertices;
  for (Vec3& point : points) point = radius * point;
  return points;
}

SurfaceMesh MakeDisc(int n) {
  const SurfaceMesh sphere = MakeSphere(n);
  SurfaceMesh disc = {sphere.vertices, {}};
  for (Vec3& vertex : disc.vertices) vertex.z = 0;
  for (const int32_t i : GroupWhere("", sphere, [](const Vec3& x) { return x.z > 0; }).triangles) {
    disc.triangles.push_back(sphere.triangles[i]);
  }
  return disc;
}

}  // namespace h2bem
