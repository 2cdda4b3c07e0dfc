#ifndef ENGINE_FORMULATIONS_REGIONS_FACE_ENTRIES_H_
#define ENGINE_FORMULATIONS_REGIONS_FACE_ENTRIES_H_

#include <vector>

#include "engine/formulations/regions/trace_space.h"
#include "engine/formulations/system_plan.h"

namespace h2bem {

// All faces that have a field and an area, but for those of apertures.
std::vector<FaceEntries> ListFaces(const TraceSpace& space);

}  // namespace h2bem

#endif  // ENGINE_FORMULATIONS_REGIONS_FACE_ENTRIES_H_
