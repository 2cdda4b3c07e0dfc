// Seeded questions on random shapes, gaps, contrasts and wavenumbers, in every formulation.

#ifndef ENGINE_TESTING_RANDOM_QUESTIONS_H_
#define ENGINE_TESTING_RANDOM_QUESTIONS_H_

#include <memory>
#include <string>

#include "engine/testing/test_questions.h"

namespace h2bem {

// Seeds that differ by a multiple of this give the same kind of question.
inline constexpr int kKindsOfQuestions = 16;

struct RandomQuestion {
  std::string name;
  std::unique_ptr<Body> body;
  Question question;
};

// `fineness` is about the most triangles' edges along a body.
RandomQuestion MakeRandomQuestion(unsigned seed, int fineness);

// An estimate beside the truth, as a much finer solve tells it.
struct EstimateTrial {
  // Whether it lies within the limits of docs/accuracy.md.
  bool IsPromised() const { return estimate > 3 * tolerance && estimate < 0.3; }

  double tolerance = 0;
  double estimate = 0;
  double error = 0;
  double error_of_truth = 0;  // As that solve estimates it.
  // These are for a refinement to a third of the error, if one is asked for.
  double accuracy = 0;
  double refined_estimate = 0;
  double refined_error = 0;
};

EstimateTrial TryEstimate(const RandomQuestion& random, bool refines);

}  // namespace h2bem

#endif  // ENGINE_TESTING_RANDOM_QUESTIONS_H_
