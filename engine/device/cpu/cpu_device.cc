#include "engine/device/cpu/cpu_device.h"

#include "engine/base/scratch.h"
#include "engine/base/simd.h"
#include "engine/base/status_macros.h"
#include "engine/base/threads.h"
#include "engine/device/cpu/bases.h"
#include "engine/device/cpu/costly_pairs.h"
#include "engine/device/cpu/entries.h"
#include "engine/device/cpu/planner.h"
#include "engine/device/host_results.h"
#include "engine/device/patch_pairs.h"
#include "engine/quadrature/rules/rule_choice.h"

namespace h2bem {
namespace {

class CpuExecutor : public Executor {
 public:
  CpuExecutor(const Integrand& integrand, CostlyPairs& costly)
      : integrand_(integrand), costly_(costly) {}

  absl::StatusOr<PackageSummary> Execute(Package package, std::byte* results,
                                         const Progress& progress) override {
    PackageSummary summary;
    if (package.points.empty()) {
      summary.unconverged_pairs = IntegratePairs(package, results, progress);
    } else {
      EvaluatePointTiles(integrand_, package, results);
    }
    // Patches go one at a time, so that the results of their pairs stay in the cache.
    for (const Patch& patch : package.patches) {
      Package pairs;
      const PairLayout layout = AppendPairs(patch, integrand_.kernel.is_complex(), pairs);
      auto* of_pairs =
          pair_results_.Get<std::byte>(pairs.reals * BytesPerReal(integrand_.precision));
      summary.unconverged_pairs += IntegratePairs(pairs, of_pairs, progress);
      H2BEM_RETURN_IF_ERROR(progress.status());
      SumPatch(patch, layout, integrand_.precision, of_pairs, results, scratch_);
    }
    H2BEM_RETURN_IF_ERROR(progress.status());
    ApplyMirrors(integrand_, package.mirrors, results);
    return summary;
  }

  absl::StatusOr<std::vector<AnyInterpolation>> Interpolate(const BasisPackage& package,
                                                            const Progress& progress) override {
    return InterpolateOnCpu(integrand_, package, scratch_, progress);
  }

 private:
  // Returns the number of pairs that did not converge.
  int64_t IntegratePairs(Package& package, std::byte* results, const Progress& progress) {
    std::vector<ClosePairList> close_pairs = PlanPackage(integrand_, package, progress);
    const bool is_p0_layer = integrand_.is_p0_layer();
    (is_p0_layer ? IntegrateTiles : IntegrateShapeTiles)(integrand_, package, results, scratch_,
                                                         progress);
    int64_t unconverged = 0;
    for (ClosePairList& list : close_pairs) {
      unconverged += costly_.Integrate(list, results, progress);
      if (list.pairs.empty()) continue;
      (is_p0_layer ? IntegrateClosePairs : IntegrateShapeClosePairs)(integrand_, list, results,
                                                                     progress);
    }
    return unconverged;
  }

  const Integrand& integrand_;
  CostlyPairs& costly_;
  Scratch scratch_;
  Scratch pair_results_;
};

class CpuSession : public Session {
 public:
  CpuSession(const Integrand& integrand, bool keeps_planned_rules)
      : integrand_(integrand), costly_(integrand, keeps_planned_rules) {}

  absl::StatusOr<std::unique_ptr<Executor>> NewExecutor() override {
    return std::make_unique<CpuExecutor>(integrand_, costly_);
  }

 private:
  const Integrand& integrand_;
  CostlyPairs costly_;
};

}  // namespace

Device::Traits CpuDevice::traits() const {
  // At this size, a package's results are still in the cache when its close pairs overwrite them.
  return {"cpu", "cpu", InstructionSetName(), ThreadCount(), int64_t{256} << 10};
}

std::unique_ptr<Session> CpuDevice::Open(const Integrand& integrand) const {
  return std::make_unique<CpuSession>(integrand, keeps_planned_rules_);
}

}  // namespace h2bem
