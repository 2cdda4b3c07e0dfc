#include "tests/benchmark/metered_device.h"

#include <utility>
#include <vector>

#include "engine/base/status_macros.h"
#include "engine/base/stopwatch.h"
#include "engine/device/cpu/planner.h"
#include "engine/device/tile_rules.h"

namespace h2bem {
namespace {

class MeteredExecutor : public Executor {
 public:
  MeteredExecutor(std::unique_ptr<Executor> inner, const Integrand& integrand,
                  MeteredDevice::Readings& readings)
      : inner_(std::move(inner)), integrand_(integrand), readings_(readings) {}

  absl::StatusOr<PackageSummary> Execute(Package package, std::byte* results,
                                         const Progress& progress) override {
    Stopwatch stopwatch;
    absl::StatusOr<PackageSummary> summary = inner_->Execute(package, results, progress);
    Reading reading = {stopwatch.Lap()};
    for (const ClosePairList& list : PlanPackage(integrand_, package, progress)) {
      if (list.level == kAdaptive) continue;
      reading.evaluations +=
          static_cast<double>(list.pairs.size()) * PairRuleCost(list.adjacency, list.level);
    }
    const TileRules rules(integrand_);
    for (const Tile& tile : package.tiles) {
      reading.evaluations += rules.Cost(tile.level) * tile.rows * tile.columns;
    }
    Add(reading, readings_.entries);
    return summary;
  }

  absl::StatusOr<std::vector<AnyInterpolation>> Interpolate(const BasisPackage& package,
                                                            const Progress& progress) override {
    Stopwatch stopwatch;
    auto found = inner_->Interpolate(package, progress);
    Reading reading = {stopwatch.Lap()};
    for (const BasisProblem& problem : package.problems) {
      for (const MeshPoint& row : problem.rows) {
        const int level = problem.box.Level(integrand_.shapes[row.triangle], package.choice);
        reading.evaluations += kRuleSizes[level].points * problem.box.points();
      }
    }
    Add(reading, readings_.bases);
    return found;
  }

 private:
  void Add(const Reading& reading, Reading& sum) {
    const std::scoped_lock lock(readings_.mutex);
    sum.seconds += reading.seconds;
    sum.evaluations += reading.evaluations;
  }

  std::unique_ptr<Executor> inner_;
  const Integrand& integrand_;
  MeteredDevice::Readings& readings_;
};

class MeteredSession : public Session {
 public:
  MeteredSession(const Integrand& integrand, MeteredDevice::Readings& readings)
      : inner_(CpuDevice().Open(integrand)), integrand_(integrand), readings_(readings) {}

  absl::StatusOr<std::unique_ptr<Executor>> NewExecutor() override {
    H2BEM_ASSIGN_OR_RETURN(std::unique_ptr<Executor> executor, inner_->NewExecutor());
    return std::make_unique<MeteredExecutor>(std::move(executor), integrand_, readings_);
  }

 private:
  std::unique_ptr<Session> inner_;
  const Integrand& integrand_;
  MeteredDevice::Readings& readings_;
};

}  // namespace

std::unique_ptr<Session> MeteredDevice::Open(const Integrand& integrand) const {
  return std::make_unique<MeteredSession>(integrand, readings_);
}

}  // namespace h2bem
