#include "engine/testing/reference_device.h"

#include <vector>
#include "engine/device/cpu/bases.h"
#include "engine/device/cpu/planner.h"
#include "engine/device/host_results.h"
#include "engine/device/patch_pairs.h"
#include "engine/quadrature/rules/rule_choice.h"
#include "engine/testing/scalar_formulas.h"

namespace h2bem {
namespace {

class ReferenceExecutor : public Executor {
 public:
  explicit ReferenceExecutor(const Integrand& integrand) : integrand_(integrand) {}

  absl::StatusOr<PackageSummary> Execute(Package package, std::byte* results,
                                         const Progress& progress) override {
    PackageSummary summary;
    if (package.points.empty()) {
      IntegratePairs(package, results, summary, progress);
    } else {
      EvaluatePoints(package, results);
    }
    for (const Patch& patch : package.patches) {
      Package pairs;
      const PairLayout layout = AppendPairs(patch, integrand_.kernel.is_complex(), pairs);
      WithReal(integrand_.precision, [&]<class Real>(Real) {
        std::vector<Real> of_pairs(pairs.reals);
        IntegratePairs(pairs, reinterpret_cast<std::byte*>(of_pairs.data()), summary, progress);
        const PatchView view = {ViewOf(patch.rows), ViewOf(patch.columns), layout, patch.target,
                                patch.row_stride};
        for (int32_t entry = 0; entry < view.rows.size * view.columns.size; ++entry) {
          view.SumEntry(entry, of_pairs.data(), reinterpret_cast<Real*>(results));
        }
      });
    }
    if (progress.cancelled()) return progress.status();
    ApplyMirrors(integrand_, package.mirrors, results);
    return summary;
  }

  absl::StatusOr<std::vector<AnyInterpolation>> Interpolate(const BasisPackage& package,
                                                            const Progress& progress) override {
    Scratch scratch;
    return InterpolateOnCpu(integrand_, package, scratch, progress);
  }

 private:
  static PatchSideView ViewOf(const PatchSide& side) {
    return {side.size(), side.shapes.data(), side.starts.data(), side.inverse_integrals.data()};
  }

  // Calls visit(row, column, target, tile), with indices of the package's triangles or points.
  template <class Visit>
  static void ForEachPair(const Package& package, const Visit& visit) {
    for (const Tile& tile : package.tiles) {
      for (int i = 0; i < tile.rows; ++i) {
        for (int j = 0; j < tile.columns; ++j) {
          visit(tile.first_row + i, tile.first_column + j,
                Target{tile.target.offset + i * tile.row_stride + j, tile.target.part_stride},
                tile);
        }
      }
    }
  }

  void EvaluatePoints(const Package& package, std::byte* results) const {
    ForEachPair(package, [&](int64_t i, int64_t j, const Target& target, const Tile& /*tile*/) {
      const Vec3& origin = integrand_.shapes[package.points[i].triangle].centroid;
      const auto at = [&](int64_t k) {
        return Locate(package.points[k], integrand_.shapes.data(), origin);
      };
      const std::complex<double> value =
          ScalarKernel(integrand_.weights, integrand_.kernel.wavenumber, at(i), at(j));
      StoreResult(integrand_, {value.real(), value.imag()}, target, results);
    });
  }

  void IntegratePairs(Package& package, std::byte* results, PackageSummary& summary,
                      const Progress& progress) const {
    const std::vector<ClosePairList> close_pairs = PlanPackage(integrand_, package, progress);
    if (progress.cancelled()) return;
    ForEachPair(package, [&](int64_t i, int64_t j, const Target& target, const Tile& tile) {
      const ClosePair pair = {package.triangles[i], package.triangles[j], target, CornerOrder()};
      if (tile.is_expanded) {
        Expand(pair, results);
      } else {
        IntegrateByRule(pair, Adjacency::kDisjoint, tile.level, results);
      }
    });
    for (const ClosePairList& list : close_pairs) {
      for (const ClosePair& pair : list.pairs) {
        if (list.level != kAdaptive) {
          IntegrateByRule(pair, list.adjacency, list.level, results);
        } else if (!StoreAdaptiveResult(integrand_, pair, ScalarFormulas(), results)) {
          ++summary.unconverged_pairs;
        }
      }
    }
  }

  void Expand(const ClosePair& pair, std::byte* results) const {
    if (!integrand_.is_p0_layer()) {
      StoreResult(integrand_,
                  ScalarExpandedEntries(integrand_.weights, integrand_.kernel.wavenumber,
                                        integrand_.shapes[pair.row_triangle],
                                        integrand_.shapes[pair.column_triangle]),
                  pair, results);
      return;
    }
    const std::complex<double> mean = ScalarExpandedMean(
        integrand_.kernel, Localize(integrand_.shapes[pair.row_triangle],
                                    integrand_.shapes[pair.column_triangle], pair.order));
    StoreResult(integrand_, {mean.real(), mean.imag()}, pair.target, results);
  }

  void IntegrateByRule(const ClosePair& listed, Adjacency adjacency, int level,
                       std::byte* results) const {
    const ShapePair<double> pair =
        MakeShapePair(integrand_.shapes[listed.row_triangle],
                      integrand_.shapes[listed.column_triangle], listed.order);
    const Kernel& kernel = integrand_.kernel;
    if (!integrand_.is_p0_layer()) {
      StoreResult(integrand_,
                  ScalarEntries(integrand_.weights, kernel.wavenumber, pair, adjacency, level),
                  listed, results);
    } else {
      const std::complex<double> mean = ScalarMean(kernel, pair.triangles, adjacency, level);
      StoreResult(integrand_, {mean.real(), mean.imag()}, listed.target, results);
    }
  }

  const Integrand& integrand_;
};

class ReferenceSession : public Session {
 public:
  explicit ReferenceSession(const Integrand& integrand) : integrand_(integrand) {}

  absl::StatusOr<std::unique_ptr<Executor>> NewExecutor() override {
    return std::make_unique<ReferenceExecutor>(integrand_);
  }

 private:
  const Integrand& integrand_;
};

}  // namespace

std::unique_ptr<Session> ReferenceDevice::Open(const Integrand& integrand) const {
  return std::make_unique<ReferenceSession>(integrand);
}

}  // namespace h2bem
