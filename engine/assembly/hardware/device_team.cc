#include "engine/assembly/hardware/device_team.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "engine/h2/matvec/product_race.h"

namespace h2bem {
namespace {

std::string FailureWarning(const DeviceSummary& device) {
  std::string warning = absl::StrFormat("%s failed: %s.", device.name, device.error);
  if (device.failed_packages > 0) {
    absl::StrAppendFormat(&warning, " Other workers did %d of its packages again.",
                          device.failed_packages);
  }
  return warning + " The operator is complete.";
}

}  // namespace

DeviceTeam::DeviceTeam(const DeviceSet& devices, const Integrand& integrand,
                       const ExpertOptions& expert)
    : races_products_(devices.races_products) {
  const auto add = [&](const Device& device, bool is_reserve) {
    Device::Traits traits = device.traits();
    traits.workers = expert.workers_per_device.value_or(traits.workers);
    traits.package_bytes = expert.package_bytes.value_or(traits.package_bytes);
    traits.basis_package_bytes = expert.package_bytes.value_or(traits.basis_package_bytes);
    members_.push_back({std::move(traits), is_reserve, device.Open(integrand)});
  };
  for (const Device* device : devices.working) add(*device, false);
  if (devices.reserve != nullptr) add(*devices.reserve, true);
}

std::vector<WorkerGroup> DeviceTeam::groups() const {
  std::vector<WorkerGroup> groups;
  groups.reserve(members_.size());
  for (const Member& member : members_) {
    const Device::Traits& traits = member.traits;
    groups.push_back({member.session.get(), traits.workers, traits.package_bytes, member.is_reserve,
                      traits.has_own_memory, traits.basis_package_bytes, traits.clusters_at_once});
  }
  return groups;
}

void DeviceTeam::ChooseHome() {
  int64_t most = -1;
  for (Member& member : members_) {
    if (!member.traits.has_own_memory) continue;
    const absl::StatusOr<int64_t> spare = member.session->SpareBytes();
    member.error.Update(spare.status());
    if (spare.ok() && *spare > most) {
      most = *spare;
      home_ = &member;
    }
  }
}

void DeviceTeam::Keep(H2Matrix& matrix) {
  ChooseHome();
  if (home_ == nullptr || !home_->error.ok()) return;
  absl::StatusOr<std::unique_ptr<ResidentCopy>> copy = home_->session->Keep(matrix);
  home_->error = copy.status();
  is_kept_ = fits_home_ = copy.ok() && *copy != nullptr;
  if (!is_kept_) return;
  matrix.set_resident_copy(*std::move(copy));
  if (!races_products_) return;
  const absl::StatusOr<bool> host_wins = HostMultipliesFaster(matrix);
  home_->error = host_wins.status();
  is_kept_ = !host_wins.value_or(true);
  if (!is_kept_) matrix.set_resident_copy(nullptr);
}

void DeviceTeam::Summarize(std::span<const WorkerGroupRecord> records,
                           AssemblySummary& summary) const {
  int64_t total_bytes = 0;
  for (const WorkerGroupRecord& record : records) total_bytes += record.bytes;
  std::vector<std::string> kinds;
  for (size_t index = 0; index < members_.size(); ++index) {
    const Device::Traits& traits = members_[index].traits;
    const WorkerGroupRecord& record = records[index];
    if (!record.has_started) continue;
    const absl::Status& error = record.error.ok() ? members_[index].error : record.error;
    summary.devices.push_back(
        {.name = traits.name,
         .instruction_set = traits.instruction_set,
         .workers = traits.workers,
         .packages = record.packages,
         .share = static_cast<double>(record.bytes) / static_cast<double>(total_bytes),
         .failed_packages = record.failed_packages,
         .error = std::string(error.message())});
    if (!error.ok()) summary.warnings.push_back(FailureWarning(summary.devices.back()));
    summary.packages += record.packages;
    if (record.packages == 0) continue;
    if (kinds.empty()) {
      summary.instruction_set = traits.instruction_set;
      summary.settings.workers_per_device = traits.workers;
      summary.settings.package_bytes = traits.package_bytes;
    }
    if (std::ranges::count(kinds, traits.kind) == 0) kinds.push_back(traits.kind);
  }
  summary.device = absl::StrJoin(kinds, "+");
  summary.product_device = product_device();
  if (home_ != nullptr && !fits_home_ && home_->error.ok()) {
    summary.warnings.push_back(absl::StrFormat(
        "The operator does not fit in the free memory of %s, so its products run on the CPU.",
        home_->traits.name));
  }
}

}  // namespace h2bem
