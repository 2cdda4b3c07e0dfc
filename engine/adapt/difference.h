// How far the answers on two meshes lie apart, by the measures of docs/accuracy.md.

#ifndef ENGINE_ADAPT_DIFFERENCE_H_
#define ENGINE_ADAPT_DIFFERENCE_H_

#include <vector>

#include "engine/adapt/level.h"
#include "engine/adapt/question.h"

namespace h2bem {

// All its figures are relative to the finer answer.
struct Difference {
  double worst = 0;
  std::vector<double> of_loads;
  // That of a capacitance's row sums, which are the charges of all its loads together.
  double of_sum = 0;
  double answer = 0;  // See Round in proto/h2bem/v1/solution.proto.
  // The part of each of the user's vertices, or of the answer's points, if the answer is there.
  // NOLINTBEGIN(readability-redundant-member-init): so callers may omit them.
  std::vector<double> at_vertices = {};
  std::vector<double> at_points = {};
  // NOLINTEND(readability-redundant-member-init)
};

// The companions count only if the two levels are a pair, and so have the same ones.
Difference Compare(const Boundary& users, const Question& question, const BaseSurface& base,
                   const Level& coarse, const Level& fine, bool is_pair);

}  // namespace h2bem

#endif  // ENGINE_ADAPT_DIFFERENCE_H_
