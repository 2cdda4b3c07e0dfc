#ifndef ENGINE_ASSEMBLY_SUMMARY_H_
#define ENGINE_ASSEMBLY_SUMMARY_H_

#include <cstdint>
#include <string>
#include <vector>

#include "engine/assembly/options.h"

namespace h2bem {

// What one device did in an assembly.
struct DeviceSummary {
  std::string name;             // "cpu", or "cuda:0".
  std::string instruction_set;  // "AVX2", or "sm_80".
  int workers = 0;
  int64_t packages = 0;         // The packages that it finished.
  double share = 0;             // Its fraction of all the results' bytes.
  int64_t failed_packages = 0;  // Another worker did each of them again.
  std::string error;            // Its first error, if any.
};

struct AssemblySummary {
  // The settings in force. Those still unset varied from cluster to cluster or from pair to pair.
  ExpertOptions settings;
  std::string device;           // The kinds that did work: "cpu", "cuda" or "cuda+cpu".
  std::string instruction_set;  // The instruction set of the first device that did work.
  std::vector<DeviceSummary> devices;
  std::string product_device;  // The name of the device that keeps and multiplies the operator.

  double trees_seconds = 0;
  double bases_seconds = 0;  // Idle workers start on the near field meanwhile.
  double entries_seconds = 0;
  double total_seconds = 0;

  // These two count only the clusters that have a basis.
  int32_t max_rank = 0;
  double mean_rank = 0;

  int64_t near_blocks = 0;
  int64_t far_blocks = 0;
  int64_t near_bytes = 0;
  int64_t coupling_bytes = 0;
  int64_t basis_bytes = 0;
  int64_t packages = 0;
  // Both are 0 without plane waves.
  int64_t wave_bytes = 0;
  int32_t wave_levels = 0;

  // Sentences for the user.
  std::vector<std::string> warnings;
};

}  // namespace h2bem

#endif  // ENGINE_ASSEMBLY_SUMMARY_H_
