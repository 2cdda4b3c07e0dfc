#include "engine/adapt/question.h"

#include <algorithm>
#include <utility>

#include "engine/base/status_macros.h"
#include "engine/formulations/capacitance.h"
#include "engine/formulations/data_integrals.h"
#include "engine/formulations/formulate.h"
#include "engine/mesh/distance.h"
#include "engine/problems/validate.h"

namespace h2bem {
namespace {

absl::StatusOr<DividingSurface> SurfaceThatCounts(const Boundary& users, const Question& question,
                                                  const Domain* domain) {
  if (domain != nullptr) {
    return DividingSurface{static_cast<const RegionMap&>(domain->partition), domain->sources,
                           domain->welds};
  }
  const auto* conductors = std::get_if<Conductors>(&question);
  std::vector<bool> present(users.areas().size());
  bool has_cracks = false;
  for (size_t i = 0; i < present.size(); ++i) {
    present[i] = users.areas()[i] > 0 &&
                 (conductors == nullptr ||
                  (conductors->of_triangle[i] != kNoGroup && !conductors->covering.is_covered[i]));
    has_cracks = has_cracks || users.areas()[i] == 0;
  }
  return MakeDividingSurface(users.checked(), present, {}, /*joins=*/has_cracks);
}

}  // namespace

const Surroundings& SurroundingsOf(const Question& question) {
  const auto* field = std::get_if<FieldQuestion>(&question);
  return field != nullptr ? field->problem->surroundings
                          : std::get<Conductors>(question).surroundings;
}

std::vector<Vec3> PointSourcesOf(const Question& question) {
  std::vector<Vec3> sources;
  const auto* field = std::get_if<FieldQuestion>(&question);
  if (field == nullptr) return sources;
  const auto add = [&](const Wave* wave) {
    if (wave != nullptr && wave->kind == Wave::kPointSource) sources.push_back(wave->vector);
  };
  for (const Load& load : field->problem->loads) {
    for (const Wave& wave : load.incident) add(&wave);
    for (const BoundaryData& data : load.data) add(std::get_if<Wave>(&data.source));
  }
  return sources;
}

int64_t LevelBytes(const Question& question, int64_t triangles) {
  constexpr int64_t kBytesOfATriangle = 500;
  constexpr int64_t kBytes = sizeof(Scalar);
  if (const auto* conductors = std::get_if<Conductors>(&question)) {
    return kBytesOfATriangle * triangles +
           kBytes * conductors->column_count() * (triangles + conductors->row_count);
  }
  const auto& [problem, wavenumber, answer] = std::get<FieldQuestion>(question);
  const int64_t samples =
      (answer->has_gradient ? 4 : 1) * std::ssize(answer->points) + std::ssize(answer->directions);
  int64_t numbers = 0;
  for (const Load& load : problem->loads) {
    numbers += 2 * (triangles + samples);
    for (const BoundaryData& data : load.data)
      numbers += std::holds_alternative<std::vector<Scalar>>(data.source) ? 3 * triangles : 0;
  }
  return kBytesOfATriangle * triangles + kBytes * numbers;
}

absl::StatusOr<SystemPlan> Formulate(const Boundary& boundary, const Question& question,
                                     const SolverOptions& options, const Progress& progress) {
  const auto* field = std::get_if<FieldQuestion>(&question);
  return field != nullptr
             ? Formulate(boundary, *field->problem, field->wavenumber, options, progress)
             : Formulate(boundary, std::get<Conductors>(question), options);
}

absl::StatusOr<FinerQuestions> FinerQuestions::Create(const Boundary& users,
                                                      const Question& question,
                                                      const SystemPlan& plan) {
  H2BEM_ASSIGN_OR_RETURN(DividingSurface surface,
                         SurfaceThatCounts(users, question, plan.domain.get()));
  return FinerQuestions(users, question, std::move(surface), plan);
}

FinerQuestions::FinerQuestions(const Boundary& users, const Question& question,
                               DividingSurface surface, const SystemPlan& plan)
    : users_(users),
      question_(question),
      domain_(plan.domain),
      base_(users.checked(), std::move(surface), plan.setting.options().smooth_angle) {}

absl::StatusOr<std::shared_ptr<const RefinedBoundary>> FinerQuestions::MeshOf(
    Subdivision& mesh) const {
  SurfaceMesh lifted = base_.Lift(mesh);
  std::vector<int32_t> sources;
  sources.reserve(mesh.size());
  for (const Descent& descent : mesh.descents)
    sources.push_back(users_.checked().SourceTriangle(base_.SourceOf(descent.base)));
  H2BEM_ASSIGN_OR_RETURN(auto refined, RefinedBoundary::Create(users_.checked(), std::move(lifted),
                                                               std::move(sources)));
  // Without regions, the equations depend on which sheets are closed.
  if (std::holds_alternative<FieldQuestion>(question_) && domain_ == nullptr &&
      refined->boundary.has_screens() && !users_.has_screens()) {
    return absl::FailedPreconditionError(
        "the surface is not closed once its triangles without area are taken out");
  }
  return refined;
}

Surroundings FinerQuestions::SurroundingsOn(const Subdivision& mesh) const {
  Surroundings surroundings = SurroundingsOf(question_);
  for (int32_t i = 0; domain_ != nullptr && i < mesh.size(); ++i) {
    const int32_t base = mesh.descents[i].base;
    for (const int32_t face : {FrontOf(base), BackOf(base)})
      surroundings.media_of_faces.push_back(domain_->named[domain_->RegionOf(face)]);
  }
  return surroundings;
}

Problem FinerQuestions::ProblemOn(const Subdivision& mesh, Problem problem) const {
  problem.surroundings = SurroundingsOn(mesh);
  problem.keeps_clear_of_regions = domain_ == nullptr;
  for (Load& load : problem.loads) {
    for (BoundaryData& data : load.data) {
      if (!std::holds_alternative<std::vector<Scalar>>(data.source)) continue;
      std::vector<Scalar> values;
      values.reserve(3 * int64_t{mesh.size()});
      for (int32_t i = 0; i < mesh.size(); ++i) {
        const int32_t source = base_.SourceOf(mesh.descents[i].base);
        for (const Vec3& corner : CornersOf(mesh.flat, i))
          values.push_back(ValueAt(users_, problem, data, source, corner));
      }
      data.source = std::move(values);
      data.is_by_corner = true;
    }
  }
  return problem;
}

Conductors FinerQuestions::ConductorsOn(const Subdivision& mesh, Conductors conductors) const {
  std::vector<bool> clashes(users_.areas().size());
  for (const int32_t triangle : conductors.covering.clashing) clashes[triangle] = true;
  const std::vector<int32_t> owners = std::exchange(conductors.of_triangle, {});
  conductors.covering = {std::vector<bool>(mesh.size()), {}, {}};
  for (int32_t i = 0; i < mesh.size(); ++i) {
    const int32_t source = base_.SourceOf(mesh.descents[i].base);
    conductors.of_triangle.push_back(owners[source]);
    if (clashes[source]) conductors.covering.clashing.push_back(i);
  }
  conductors.surroundings = SurroundingsOn(mesh);
  return conductors;
}

Question FinerQuestions::On(const Subdivision& mesh) const {
  const auto* field = std::get_if<FieldQuestion>(&question_);
  if (field == nullptr) return ConductorsOn(mesh, std::get<Conductors>(question_));
  return FieldQuestion{std::make_shared<const Problem>(ProblemOn(mesh, *field->problem)),
                       field->wavenumber, field->answer};
}

absl::StatusOr<SystemPlan> FinerQuestions::PlanOn(const Subdivision& mesh, const Boundary& boundary,
                                                  const SolverOptions& options,
                                                  const Progress& progress) const {
  const Question question = On(mesh);
  const auto* field = std::get_if<FieldQuestion>(&question);
  if (field != nullptr && boundary.mesh().vertices != mesh.flat.vertices &&
      !PointSourcesOf(question).empty()) {
    H2BEM_RETURN_IF_ERROR(
        Validate(*field->problem, {&field->wavenumber, 1}, boundary, /*will_be_refined=*/true));
  }
  return Formulate(boundary, question, options, progress);
}

}  // namespace h2bem
