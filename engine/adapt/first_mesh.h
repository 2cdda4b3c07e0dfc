// The difference of two solves shows an error only once the coarser mesh has some part of each
// feature of the solution. These cuts give it that, before anything is solved.

#ifndef ENGINE_ADAPT_FIRST_MESH_H_
#define ENGINE_ADAPT_FIRST_MESH_H_

#include <cstdint>

#include "engine/adapt/question.h"

namespace h2bem {

// The start of the base, with the footprints of small bodies, sources and single points resolved.
Subdivision MeshForFootprints(const BaseSurface& base, const Question& question,
                              const Progress& progress);

// The same with the plan's waves roughly resolved too, and with unknowns on a screen. It stops
// short once it has more than `most_triangles`.
Subdivision FirstMesh(const BaseSurface& base, const Question& question, const SystemPlan& plan,
                      int64_t most_triangles, const Progress& progress);

}  // namespace h2bem

#endif  // ENGINE_ADAPT_FIRST_MESH_H_
