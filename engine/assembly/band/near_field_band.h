// One operator over a band of wavenumbers. The near field takes most of an assembly, so it is
// computed only at the band's nodes (kernel_fit.h), and every step combines those. For that, all
// steps have the trees and the blocks of the highest wavenumber. Their far fields are their own.

#ifndef ENGINE_ASSEMBLY_BAND_NEAR_FIELD_BAND_H_
#define ENGINE_ASSEMBLY_BAND_NEAR_FIELD_BAND_H_

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/assembly/assemble.h"
#include "engine/assembly/tuning/settings.h"

namespace h2bem {

// Whether two operators differ only in their numbers, so that one band could hold both.
bool AreAlike(const AssemblyOptions& a, const AssemblyOptions& b);

struct BandPlan {
  std::vector<AssemblyOptions> nodes;  // They are as they are stored.
  Settings frame;
  double reach = 0;  // The longest distance within a near block.
  int64_t bytes = 0;
};

// The steps must be alike and complex, with one tolerance. There is no result if they cannot share
// their blocks, or if that would take more than so many nodes or bytes.
absl::StatusOr<std::optional<BandPlan>> PlanBand(const SurfaceMesh& whole,
                                                 std::span<const AssemblyOptions> steps,
                                                 int most_nodes, int64_t most_bytes,
                                                 Progress& progress);

// Immutable, and so thread-safe.
class NearFieldBand {
 public:
  // Fails like Assemble.
  static absl::StatusOr<NearFieldBand> Create(const SurfaceMesh& whole, BandPlan plan,
                                              const DeviceSet& devices, Progress& progress);

  // There is no result if the band cannot give this operator within its tolerance.
  absl::StatusOr<std::optional<AssembledOperator>> Assemble(const SurfaceMesh& whole,
                                                            const AssemblyOptions& options,
                                                            const DeviceSet& devices,
                                                            Progress& progress) const;

 private:
  BandPlan plan_;
  // Each node has one of each.
  std::vector<BlockStore> near_fields_;
  std::vector<double> factors_;
  std::vector<std::string> warnings_;
};

}  // namespace h2bem

#endif  // ENGINE_ASSEMBLY_BAND_NEAR_FIELD_BAND_H_
