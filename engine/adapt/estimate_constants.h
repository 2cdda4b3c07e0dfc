// The numbers that turn the difference of two answers into an error. `tools/fit --only=estimates`
// fits the usual parts again. The others are those of a cube and a plate of one square a face.

#ifndef ENGINE_ADAPT_ESTIMATE_CONSTANTS_H_
#define ENGINE_ADAPT_ESTIMATE_CONSTANTS_H_

#include <cstdint>

namespace h2bem {

// The part of a triangle's error that is gone once it is cut.
struct PartsRemoved {
  double usual = 0;
  // A triangle *spans* its face if all its corners lie on sharp edges. Its pieces are not graded.
  double of_spanning = 0;

  // The whole error over the difference of the two answers, if spanning triangles have this share
  // in that. The finer answer's error is less by the difference.
  double ErrorOverDifference(double spanning_share) const {
    return (1 - spanning_share) / usual + spanning_share / of_spanning;
  }
};

inline constexpr PartsRemoved kRemovedByQuartering = {0.77, 0.36};
inline constexpr PartsRemoved kRemovedByHalving = {0.55, 0.3};

// A smaller mesh is too coarse for halves to show its error, and its quarters cost little.
inline constexpr int32_t kMostTrianglesToQuarter = 300;
// Both solves share about this part of the tolerance as an error that their difference does not
// show.
inline constexpr double kHiddenPartOfTolerance = 0.1;
// See LevelPair::change.
inline constexpr double kLeastPartOfEnergy = 0.3;
// A refinement's tolerance over the error that it expects.
inline constexpr double kToleranceOverError = 0.5;

}  // namespace h2bem

#endif  // ENGINE_ADAPT_ESTIMATE_CONSTANTS_H_
