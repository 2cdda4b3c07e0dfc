#ifndef ENGINE_PROBLEMS_REFINED_BOUNDARY_H_
#define ENGINE_PROBLEMS_REFINED_BOUNDARY_H_

#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/base/status_macros.h"
#include "engine/problems/boundary.h"

namespace h2bem {

// A finer mesh of those of the user's triangles that count in a problem.
struct RefinedBoundary {
  // See CheckRefinement.
  static absl::StatusOr<std::shared_ptr<const RefinedBoundary>> Create(
      const CheckedMesh& coarse, SurfaceMesh mesh, std::vector<int32_t> sources) {
    H2BEM_ASSIGN_OR_RETURN(CheckedMesh checked, CheckRefinement(coarse, std::move(mesh), sources));
    return std::make_shared<const RefinedBoundary>(std::move(checked), std::move(sources));
  }

  RefinedBoundary(CheckedMesh mesh, std::vector<int32_t> source_triangles)
      : checked(std::move(mesh)), boundary(checked), sources(std::move(source_triangles)) {}
  RefinedBoundary(const RefinedBoundary&) = delete;
  RefinedBoundary& operator=(const RefinedBoundary&) = delete;

  CheckedMesh checked;
  Boundary boundary;
  std::vector<int32_t> sources;  // Each triangle's own among those of the user's file.
};

}  // namespace h2bem

#endif  // ENGINE_PROBLEMS_REFINED_BOUNDARY_H_
