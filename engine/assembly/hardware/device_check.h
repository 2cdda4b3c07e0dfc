#ifndef ENGINE_ASSEMBLY_HARDWARE_DEVICE_CHECK_H_
#define ENGINE_ASSEMBLY_HARDWARE_DEVICE_CHECK_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/assembly/assemble.h"
#include "engine/device/device.h"

namespace h2bem {

// The self-test of a GPU. It assembles and applies a small operator for each Green's function,
// kind of operator and precision, on a mesh that has every kind of pair, and compares them with the
// CPU's.
class DeviceCheck {
 public:
  // Assembles the operators on the CPU, as the reference.
  static absl::StatusOr<DeviceCheck> Create();

  // The error says what failed or differed, and for which operator. Thread-safe.
  absl::Status Run(const Device& device) const;

 private:
  struct Case {
    std::string name;
    AssemblyOptions options;
    AssembledOperator on_cpu;
  };

  absl::Status Compare(const Case& expected, const Device& device) const;

  SurfaceMesh mesh_;
  std::vector<Case> cases_;
};

}  // namespace h2bem

#endif  // ENGINE_ASSEMBLY_HARDWARE_DEVICE_CHECK_H_
