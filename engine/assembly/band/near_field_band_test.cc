#include "engine/assembly/band/near_field_band.h"

#include <gtest/gtest.h>

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "engine/mesh/sphere.h"
#include "engine/testing/sweep_sample.h"
#include "engine/testing/test_meshes.h"
#include "engine/testing/test_operators.h"

namespace h2bem {
namespace {

using enum SpaceKind;
using enum Term;
using OperatorAt = std::function<AssemblyOptions(std::complex<double>)>;

AssemblyOptions BurtonMiller(std::complex<double> wavenumber) {
  const std::complex<double> alpha = 1.0 - std::complex<double>(0, 1) * wavenumber;
  Weights weights = kHypersingular;
  weights[kDoubleLayer] = -alpha;
  weights[kMass] = alpha / 2.0;
  return OnP1(Options(weights, wavenumber));
}

AssemblyOptions FluxOperator(std::complex<double> wavenumber) {
  Weights weights = kAdjointDoubleLayer;
  weights[kSingleLayer] = 1.0 - std::complex<double>(0, 1) * wavenumber;
  return On(kP1, kP0, Options(weights, wavenumber));
}

struct BandCase {
  const char* name;
  SurfaceMesh mesh;
  OperatorAt at;
  std::complex<double> highest;
  OperatorForm form;
};

std::vector<AssemblyOptions> StepsOf(const BandCase& band, double tolerance) {
  constexpr int kSteps = 40;
  std::vector<AssemblyOptions> steps;
  for (int step = 1; step <= kSteps; ++step) {
    steps.push_back(band.at(band.highest * (1.0 * step / kSteps)));
    steps.back().tolerance = tolerance;
    steps.back().form = band.form;
  }
  return steps;
}

std::optional<NearFieldBand> BandOf(const SurfaceMesh& mesh,
                                    const std::vector<AssemblyOptions>& steps, int most_nodes = 20,
                                    int64_t most_bytes = int64_t{1} << 30) {
  Progress progress;
  const std::optional<BandPlan> plan =
      PlanBand(mesh, steps, most_nodes, most_bytes, progress).value();
  if (!plan) return std::nullopt;
  return NearFieldBand::Create(mesh, *plan, CpuOnly(), progress).value();
}

std::optional<AssembledOperator> FromBand(const NearFieldBand& band, const SurfaceMesh& mesh,
                                          const AssemblyOptions& options) {
  Progress progress;
  return band.Assemble(mesh, options, CpuOnly(), progress).value();
}

std::vector<BandCase> EachBandCase() {
  using enum OperatorForm;
  const OperatorAt single = [](std::complex<double> k) { return Options(kSingleLayer, k); };
  const OperatorAt linear = [](std::complex<double> k) { return OnP1(Options(kSingleLayer, k)); };
  const OperatorAt hypersingular = [](std::complex<double> k) {
    return OnP1(Options(kHypersingular, k));
  };
  const SurfaceMesh plate = MakeBrick({1, 0.8, 0.01}, 6);
  return {{"dense", MakeSphere(10), BurtonMiller, 5, kRoundedMultipoles},
          {"blocks with loss", MakeSphere(14), single, {7, 0.5}, kBlocks},
          {"multipoles", MakeSphere(24), BurtonMiller, 9, kRoundedMultipoles},
          {"plane waves", MakeSphere(24), BurtonMiller, 12, kRoundedWaves},
          {"a transposed sum", MakeBrick({1, 2, 1}, 8, 2), FluxOperator, 6, kBlocks},
          {"a thin plate", plate, linear, 10, kRoundedMultipoles},
          {"needles", MakeNeedleCylinder(0.5, 1, 24), hypersingular, 3, kRoundedMultipoles}};
}

TEST(NearFieldBandTest, StepsKeepThePromise) {
  for (const BandCase& each : SampleOf(EachBandCase(), 2)) {
    for (const double tolerance : {1e-3, 2e-5}) {
      const std::vector<AssemblyOptions> steps = StepsOf(each, tolerance);
      const NearFieldBand band = BandOf(each.mesh, steps).value();
      for (const int step : {1, 6, 22, 36}) {
        SCOPED_TRACE(each.name + (", " + Describe(steps[step])));
        const RowSample sample = {.count = 32, .thinnest = 4, .entry_error = tolerance / 100};
        const PromiseError error =
            ExactRows::Compute(each.mesh, steps[step], sample, MakeProbes(each.mesh, steps[step]))
                .value()
                .Measure(*FromBand(band, each.mesh, steps[step]).value().matrix)
                .value();
        EXPECT_LE(error.rms, tolerance);
        EXPECT_LE(error.worst_row, 10 * tolerance);
      }
    }
  }
}

TEST(NearFieldBandTest, ImagesAreInterpolatedToo) {
  const auto ball = std::make_shared<const SurfaceMesh>(Moved(MakeSphere(6), {0, 0, 3}));
  const auto at = [&](std::complex<double> wavenumber) {
    AssemblyOptions options = Options(kSingleLayer, wavenumber);
    options.surface = ball;
    options.mirrors = {{2, 0, true}};
    return options;
  };
  const std::vector<AssemblyOptions> steps = StepsOf({"", {}, at, 3, OperatorForm::kBlocks}, 1e-4);
  const AssembledOperator ours = FromBand(BandOf(*ball, steps).value(), *ball, steps[17]).value();
  const std::vector<double> ones(ball->triangles.size(), 1);
  EXPECT_LT(RelativeDifference(Times(ours, ones), Times(MustAssemble(*ball, steps[17]), ones)),
            1e-4);
}

TEST(NearFieldBandTest, GivesNothingThatItWasNotMadeFor) {
  const BandCase small = {"", MakeSphere(4), BurtonMiller, 2, OperatorForm::kBlocks};
  const std::vector<AssemblyOptions> steps = StepsOf(small, 1e-4);
  const NearFieldBand band = BandOf(small.mesh, steps).value();
  EXPECT_TRUE(FromBand(band, small.mesh, BurtonMiller(1.234)).has_value());
  AssemblyOptions tighter = steps[5];
  tighter.tolerance = 1e-5;
  AssemblyOptions reweighted = steps[5];
  reweighted.weights[kDoubleLayer] *= 1.01;
  for (const AssemblyOptions& other : {BurtonMiller(3), tighter, reweighted, FluxOperator(1)})
    EXPECT_FALSE(FromBand(band, small.mesh, other).has_value()) << Describe(other);
  EXPECT_FALSE(BandOf(small.mesh, steps, /*most_nodes=*/3).has_value());
  EXPECT_FALSE(BandOf(small.mesh, steps, 20, /*most_bytes=*/100'000).has_value());
}

}  // namespace
}  // namespace h2bem
