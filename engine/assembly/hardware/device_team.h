#ifndef ENGINE_ASSEMBLY_HARDWARE_DEVICE_TEAM_H_
#define ENGINE_ASSEMBLY_HARDWARE_DEVICE_TEAM_H_

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "engine/assembly/hardware/device_set.h"
#include "engine/assembly/options.h"
#include "engine/assembly/summary.h"
#include "engine/device/device.h"
#include "engine/device/scheduler/scheduler.h"
#include "engine/h2/h2_matrix.h"

namespace h2bem {

// The devices of one assembly. The one with the most memory to spare is the operator's home, and
// keeps a copy of it. Whatever goes wrong with that only sends the products to the CPU.
class DeviceTeam {
 public:
  // `integrand` must outlive it.
  DeviceTeam(const DeviceSet& devices, const Integrand& integrand, const ExpertOptions& expert);

  std::vector<WorkerGroup> groups() const;

  // Gives the finished matrix a resident copy, unless it does not fit or the CPU wins the race.
  void Keep(H2Matrix& matrix);
  std::string product_device() const { return is_kept_ ? home_->traits.name : "cpu"; }

  // `records` has one entry for each of groups().
  void Summarize(std::span<const WorkerGroupRecord> records, AssemblySummary& summary) const;

 private:
  struct Member {
    Device::Traits traits;  // The expert options are applied to them.
    bool is_reserve;
    std::unique_ptr<Session> session;
    absl::Status error = {};  // The first error that did not come from a package.
  };

  void ChooseHome();

  std::vector<Member> members_;
  Member* home_ = nullptr;
  bool races_products_;
  bool fits_home_ = false;
  bool is_kept_ = false;
};

}  // namespace h2bem

#endif  // ENGINE_ASSEMBLY_HARDWARE_DEVICE_TEAM_H_
