#ifndef ENGINE_DEVICE_CUDA_GEOMETRY_H_
#define ENGINE_DEVICE_CUDA_GEOMETRY_H_

#include <array>

#include "absl/status/statusor.h"
#include "engine/device/cuda/buffered_stream.h"
#include "engine/device/cuda/kernels/hard_pairs.h"
#include "engine/device/cuda/kernels/views.h"
#include "engine/device/cuda/tables.h"
#include "engine/device/integrand.h"

namespace h2bem::cuda {

// An integrand's triangles and the CPU's quadrature rules, on a card.
struct Geometry {
  static absl::StatusOr<Geometry> Upload(const Integrand& integrand, BufferedStream& stream);

  Tables tables;
  GeometryView view;
  std::array<PairRuleView, kAdaptiveList> rule_of_list;
  const AdaptiveTables* adaptive = nullptr;
  // The RadialPasses for each adjacency. A P0 layer has none.
  std::array<const void*, kAdjacencies> passes = {};
};

}  // namespace h2bem::cuda

#endif  // ENGINE_DEVICE_CUDA_GEOMETRY_H_
