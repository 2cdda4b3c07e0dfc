// The seam between the scheduler and the hardware.

#ifndef ENGINE_DEVICE_DEVICE_H_
#define ENGINE_DEVICE_DEVICE_H_

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/base/progress.h"
#include "engine/base/scratch.h"
#include "engine/device/basis_package.h"
#include "engine/device/integrand.h"
#include "engine/device/package.h"
#include "engine/h2/cross_approximation.h"
#include "engine/h2/h2_matrix.h"

namespace h2bem {

struct PackageSummary {
  int64_t unconverged_pairs = 0;  // Pairs whose adaptive quadrature ran out of intervals.
};

// One worker's access to a device, with its buffers. It serves one thread, and looks for a
// cancellation in `progress` several times a second. After a failure it writes nothing more.
class Executor {
 public:
  virtual ~Executor() = default;

  // The host's memory that results reach soonest. It lasts until the next call.
  virtual absl::StatusOr<std::byte*> ResultBuffer(int64_t bytes) {
    return results_.Get<std::byte>(bytes);
  }

  // Computes the package. Its results are in the host's memory when this returns.
  virtual absl::StatusOr<PackageSummary> Execute(Package package, std::byte* results,
                                                 const Progress& progress) = 0;

  // Returns one interpolation for each problem, in the integrand's precision.
  virtual absl::StatusOr<std::vector<AnyInterpolation>> Interpolate(const BasisPackage& package,
                                                                    const Progress& progress) = 0;

 private:
  Scratch results_;
};

// One assembly's access to a device. It must outlive its executors. Thread-safe.
class Session {
 public:
  virtual ~Session() = default;

  virtual absl::StatusOr<std::unique_ptr<Executor>> NewExecutor() = 0;

  // The rest is for a device with memory of its own.

  // The memory that it can give to an operator now.
  virtual absl::StatusOr<int64_t> SpareBytes() { return 0; }

  // Copies the finished matrix to the device. Returns null if it does not fit.
  virtual absl::StatusOr<std::unique_ptr<ResidentCopy>> Keep(const H2Matrix& /*matrix*/) {
    return nullptr;
  }
};

// A CPU or a GPU that executes packages. Thread-safe.
class Device {
 public:
  struct Traits {
    std::string kind;  // "cpu", "cuda"
    std::string name;  // "cpu", "cuda:0"
    std::string instruction_set;
    int workers = 1;            // The number of workers that keep it busy.
    int64_t package_bytes = 0;  // The size of results that suits it.
    bool has_own_memory = false;
    // The size of Green matrices that suits it. They never leave a card, so it can take more.
    int64_t basis_package_bytes = package_bytes;
    // The clusters of a package that it takes no longer for than for one.
    int clusters_at_once = 1;
  };

  virtual ~Device() = default;

  virtual Traits traits() const = 0;

  // `integrand` must outlive the result.
  virtual std::unique_ptr<Session> Open(const Integrand& integrand) const = 0;
};

}  // namespace h2bem

#endif  // ENGINE_DEVICE_DEVICE_H_
