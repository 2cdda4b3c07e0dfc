// A solution in a few hundred numbers, from which an adaptive sweep chooses its steps.
//
// A sketch is linear in the solution, and keeps norms within about a fifth: each entry is added,
// with a fixed random phase, to one of a few sums. So weights that interpolate the sketches
// interpolate the solutions.

#ifndef ENGINE_RESPONSE_SKETCH_H_
#define ENGINE_RESPONSE_SKETCH_H_

#include "absl/status/statusor.h"
#include "engine/adapt/question.h"
#include "engine/base/progress.h"
#include "engine/problems/solution.h"
#include "engine/response/samples.h"

namespace h2bem {

// It has parts for the first array, and for the answer's field, gradient and far field. The first
// array is left out if the mesh was refined for the answer alone. Up to eight loads have parts of
// their own, and more share those.
absl::StatusOr<ResponseValue> SketchOf(const Boundary& users, const Solution& solution,
                                       const AnswerSpec& answer, int64_t piece_bytes,
                                       Progress& progress);

}  // namespace h2bem

#endif  // ENGINE_RESPONSE_SKETCH_H_
