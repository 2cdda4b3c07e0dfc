#ifndef ENGINE_ADAPT_LEVEL_H_
#define ENGINE_ADAPT_LEVEL_H_

#include <memory>
#include <vector>

#include "engine/formulations/system_plan.h"
#include "engine/mesh/refine/subdivision.h"

namespace h2bem {

// The x of one system, with its given entries. The faces count a Level's triangles.
struct SystemValues {
  std::vector<FaceEntries> faces;
  MultiVector values;
};

struct PointSamples {
  MultiVector values;
  MultiVector gradients;  // It has three rows for each point.
};

// What is not asked for has no rows. See samples.h.
struct Samples {
  PointSamples at_points;
  PointSamples at_companions;
  MultiVector pattern;
};

// A question's solution on one mesh.
struct Level {
  Subdivision mesh;
  std::shared_ptr<const RefinedBoundary> refined;  // It is null on the user's mesh.
  const Boundary* boundary = nullptr;
  Solution solution;
  bool has_regions = false;
  std::vector<SystemValues> systems;
  Samples samples;
};

}  // namespace h2bem

#endif  // ENGINE_ADAPT_LEVEL_H_
