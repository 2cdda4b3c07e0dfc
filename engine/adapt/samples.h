#ifndef ENGINE_ADAPT_SAMPLES_H_
#define ENGINE_ADAPT_SAMPLES_H_

#include <vector>

#include "absl/status/statusor.h"
#include "engine/adapt/level.h"
#include "engine/adapt/question.h"

namespace h2bem {

// An error changes its sign from triangle to triangle, so two solutions may agree at a point by
// chance. If the answer has few points, these are some more around each, where they will not all.
std::vector<Vec3> CompanionsOf(const AnswerSpec& answer, const Boundary& coarse);

absl::StatusOr<Samples> SampleAnswer(const AnswerSpec& answer, std::span<const Vec3> companions,
                                     const Level& level, Progress& progress);

}  // namespace h2bem

#endif  // ENGINE_ADAPT_SAMPLES_H_
