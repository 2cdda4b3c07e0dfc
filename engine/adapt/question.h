// What a job asks, in a form that can be posed on the user's mesh and on any finer one.

#ifndef ENGINE_ADAPT_QUESTION_H_
#define ENGINE_ADAPT_QUESTION_H_

#include <memory>
#include <variant>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/formulations/system_plan.h"
#include "engine/mesh/refine/base_surface.h"
#include "engine/problems/conductors.h"

namespace h2bem {

// Where a solve's field is wanted: see Answer in proto/h2bem/v1/problem.proto.
struct AnswerSpec {
  // Their errors do not average out, so each needs care.
  bool has_few_points() const {
    constexpr size_t kMost = 12;
    return points.size() <= kMost;
  }

  // NOLINTBEGIN(readability-redundant-member-init): so callers may omit them.
  std::vector<Vec3> points = {};
  bool is_scattered = false;
  bool has_gradient = false;
  std::vector<Vec3> directions = {};
  // NOLINTEND(readability-redundant-member-init)
  bool is_total = false;
};

struct FieldQuestion {
  std::shared_ptr<const Problem> problem;
  Scalar wavenumber;
  std::shared_ptr<const AnswerSpec> answer = std::make_shared<const AnswerSpec>();
};

// It must have passed validate.h.
using Question = std::variant<FieldQuestion, Conductors>;

const Surroundings& SurroundingsOf(const Question& question);
// Those of its incident waves and of its data.
std::vector<Vec3> PointSourcesOf(const Question& question);

// About what a solve on a finer mesh takes beside its plan and its operators: the mesh, the data on
// it, and what is kept of its solution and of a coarser one.
int64_t LevelBytes(const Question& question, int64_t triangles);

absl::StatusOr<SystemPlan> Formulate(const Boundary& boundary, const Question& question,
                                     const SolverOptions& options, const Progress& progress);

// Poses a question on finer meshes. The boundary and the question must outlive it.
class FinerQuestions {
 public:
  // `plan` is the question's on the user's mesh.
  static absl::StatusOr<FinerQuestions> Create(const Boundary& users, const Question& question,
                                               const SystemPlan& plan);

  // It has the triangles that count. With regions they are those of the plan's partition.
  const BaseSurface& base() const { return base_; }

  // Lifts a subdivision of the base, which may cut it further.
  absl::StatusOr<std::shared_ptr<const RefinedBoundary>> MeshOf(Subdivision& mesh) const;
  // Groups, data, media and mirrors pass to the pieces of their triangles.
  // INVALID_ARGUMENT if the true surface has moved past a point source.
  absl::StatusOr<SystemPlan> PlanOn(const Subdivision& mesh, const Boundary& boundary,
                                    const SolverOptions& options, const Progress& progress) const;

 private:
  FinerQuestions(const Boundary& users, const Question& question, DividingSurface surface,
                 const SystemPlan& plan);

  Question On(const Subdivision& mesh) const;
  Surroundings SurroundingsOn(const Subdivision& mesh) const;
  Problem ProblemOn(const Subdivision& mesh, Problem problem) const;
  Conductors ConductorsOn(const Subdivision& mesh, Conductors conductors) const;

  const Boundary& users_;
  const Question& question_;
  std::shared_ptr<const Domain> domain_;  // It is null without regions.
  BaseSurface base_;
};

}  // namespace h2bem

#endif  // ENGINE_ADAPT_QUESTION_H_
