#ifndef ENGINE_ADAPT_FACETS_H_
#define ENGINE_ADAPT_FACETS_H_

#include <optional>
#include <string>

#include "engine/adapt/level.h"
#include "engine/adapt/question.h"

namespace h2bem {

// An accuracy holds for the flat triangles. If those look like the facets of a smooth surface, and
// lie so far from it that this may matter more, a warning says so.
std::optional<std::string> WarningOfFacets(const Boundary& users, const Question& question,
                                           const Solution& solution, double accuracy);

}  // namespace h2bem

#endif  // ENGINE_ADAPT_FACETS_H_
