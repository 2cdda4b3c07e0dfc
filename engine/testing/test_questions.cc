#include "engine/testing/test_questions.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "engine/mesh/sphere.h"
#include "engine/problems/validate.h"
#include "engine/testing/test_meshes.h"
#include "engine/testing/test_regions.h"

namespace h2bem {
namespace {

OperatorSource SourceOn(const SurfaceMesh& mesh, PreconditionerCache& preconditioners) {
  return {[&mesh](const AssemblyOptions& options, OperatorRole /*role*/, Progress& progress) {
            return Assemble(mesh, options, progress);
          },
          preconditioners};
}

double CapacitanceError(const CapacitanceMatrix& matrix, const CapacitanceMatrix& truth) {
  const size_t count = truth.conductors.size();
  double worst = 0;
  for (size_t i = 0; i < count; ++i) {
    double sum = 0;
    double error_of_sum = 0;
    for (size_t j = 0; j < count; ++j) {
      const double error = matrix.farads[i * count + j] - truth.farads[i * count + j];
      worst = std::max(worst, std::abs(error) / std::sqrt(truth.farads[i * (count + 1)] *
                                                          truth.farads[j * (count + 1)]));
      sum += truth.farads[i * count + j];
      error_of_sum += error;
    }
    worst = std::max(worst, std::abs(error_of_sum / sum));
  }
  return worst;
}

// Each number is multiplied by the root of its weight.
std::vector<Scalar> NumbersOf(const Body& body, const AnswerSpec& answer,
                              const Solution& solution) {
  std::vector<Scalar> numbers;
  if (answer.points.empty() && answer.directions.empty()) {
    const SurfaceArray& array = solution.arrays.front();
    const FunctionSpace space(array.space, body.boundary().checked().surface);
    for (int64_t i = 0; i < space.size(); ++i)
      numbers.push_back(std::sqrt(space.integral(i)) * array.values(i, 0));
    return numbers;
  }
  const std::vector<FieldSample> samples =
      answer.points.empty()
          ? body.FarFieldAt(solution, answer.directions)
          : body.FieldAt(solution, answer.points, {.is_scattered = answer.is_scattered}).samples[0];
  for (const FieldSample& sample : samples) numbers.push_back(sample.value);
  return numbers;
}

}  // namespace

SurfaceMesh MakeSquare(int n) {
  return Where(MakeBrick({1, 1, 1}, n), [](const Vec3& x) { return x.z == 0; });
}

Question AskCapacitance(const Body& body, const CapacitanceProblem& problem) {
  return Validate(problem, body.boundary()).value();
}

Question AskField(const Body& body, Problem problem, Scalar wavenumber, AnswerSpec answer) {
  const absl::Status status =
      Validate(problem, {&wavenumber, 1}, body.boundary(), /*will_be_refined=*/true);
  if (!status.ok()) throw std::runtime_error(status.ToString());
  return FieldQuestion{std::make_shared<const Problem>(std::move(problem)), wavenumber,
                       std::make_shared<const AnswerSpec>(std::move(answer))};
}

absl::StatusOr<Solution> TryAnswer(const Body& body, const Question& question,
                                   const SolverOptions& options, Progress& progress) {
  H2BEM_RETURN_IF_ERROR(options.CheckRanges());
  PreconditionerCache preconditioners;
  return SolveQuestion(body.boundary(), question, options,
                       {SourceOn(body.boundary().mesh(), preconditioners), SourceOn}, progress);
}

Solution AnswerOf(const Body& body, const Question& question, const SolverOptions& options) {
  Progress progress;
  return TryAnswer(body, question, options, progress).value();
}

SolverOptions ToAccuracy(double accuracy) {
  SolverOptions options;
  options.accuracy = accuracy;
  return options;
}

double ErrorAgainst(const Body& body, const Question& question, const Solution& solution,
                    const Solution& truth) {
  const auto* field = std::get_if<FieldQuestion>(&question);
  if (field == nullptr) return CapacitanceError(solution.capacitance, truth.capacitance);
  const std::vector<Scalar> found = NumbersOf(body, *field->answer, solution);
  const std::vector<Scalar> exact = NumbersOf(body, *field->answer, truth);
  double error = 0;
  double size = 0;
  for (size_t i = 0; i < exact.size(); ++i) {
    error += std::norm(found[i] - exact[i]);
    size += std::norm(exact[i]);
  }
  return std::sqrt(error / size);
}

CheckedMesh TrueSphere(int n) {
  MeshLabels labels;
  labels.is_sphere = true;
  return CheckMesh(MakeSphere(n), labels).value();
}

}  // namespace h2bem
