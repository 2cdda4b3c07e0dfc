// Estimates and refinement in tests. A step that must succeed throws if it does not.

#ifndef ENGINE_TESTING_TEST_QUESTIONS_H_
#define ENGINE_TESTING_TEST_QUESTIONS_H_

#include <numbers>

#include "engine/adapt/adapt.h"
#include "engine/formulations/capacitance_matrix.h"
#include "engine/testing/test_problems.h"

namespace h2bem {

// The capacitances of the unit ball in farads, and of the unit cube and the unit square over that.
// The last two are from Helsing and Perfekt, and from Read.
inline constexpr double kBallFarads = 4 * std::numbers::pi * kVacuumPermittivity;
inline constexpr double kCubeOverBall = 0.66067815;
inline constexpr double kSquareOverBall = 0.3667874;

// The unit square in z = 0, of 2 n² triangles.
SurfaceMesh MakeSquare(int n);

Question AskCapacitance(const Body& body, const CapacitanceProblem& problem = {});
Question AskField(const Body& body, Problem problem, Scalar wavenumber, AnswerSpec answer = {});

absl::StatusOr<Solution> TryAnswer(const Body& body, const Question& question,
                                   const SolverOptions& options, Progress& progress);
Solution AnswerOf(const Body& body, const Question& question, const SolverOptions& options = {});

SolverOptions ToAccuracy(double accuracy);

// The measure of docs/accuracy.md, for the first load of a solve, and for whole matrices.
double ErrorAgainst(const Body& body, const Question& question, const Solution& solution,
                    const Solution& truth);

// `sphere:N`, which stands for a sphere.
CheckedMesh TrueSphere(int n);

}  // namespace h2bem

#endif  // ENGINE_TESTING_TEST_QUESTIONS_H_
