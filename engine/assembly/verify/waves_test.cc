// Operators whose far field is plane waves, on bodies that are ten or more wavelengths long. The
// wavelength is 1.

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <numbers>
#include <string>
#include <vector>

#include "engine/assembly/estimate/estimate.h"
#include "engine/h2/matvec/product.h"
#include "engine/mesh/sphere.h"
#include "engine/testing/sweep_sample.h"
#include "engine/testing/test_meshes.h"
#include "engine/testing/test_operators.h"

namespace h2bem {
namespace {

using enum SpaceKind;
using enum Term;
constexpr double kWavenumber = 2 * std::numbers::pi;

// place(u, v) maps the unit square, which has `along` × `across` quadrilaterals.
template <class Place>
SurfaceMesh Sheet(int along, int across, const Place& place) {
  SurfaceMesh mesh;
  for (int i = 0; i <= along; ++i) {
    for (int j = 0; j <= across; ++j) {
      const int32_t corner = i * (across + 1) + j;
      mesh.vertices.push_back(place(1.0 * i / along, 1.0 * j / across));
      if (i == along || j == across) continue;
      mesh.triangles.push_back({corner, corner + across + 1, corner + across + 2});
      mesh.triangles.push_back({corner, corner + across + 2, corner + 1});
    }
  }
  return mesh;
}

SurfaceMesh Ellipsoid() {
  SurfaceMesh mesh = MakeSphere(26);
  for (Vec3& x : mesh.vertices) x = {5.2 * x.x, 2.4 * x.y, 1.9 * x.z};
  return Moved(mesh, {3, -2, 100}, 1, 0.4);
}

SurfaceMesh FlatPlate() {
  return Sheet(60, 24, [](double u, double v) { return Vec3{10.5 * u, 4 * v, 0}; });
}

SurfaceMesh LongHelix() {
  return Sheet(400, 3, [](double u, double v) {
    return Vec3{60 * u, (1 + v / 2) * std::cos(30 * u), (1 + v / 2) * std::sin(30 * u)};
  });
}

// Its triangles are from a fortieth to a third of a wavelength wide.
SurfaceMesh GradedTrough() {
  return Sheet(64, 26, [](double u, double v) {
    const double angle = 4 * v * (0.15 + 0.85 * v);
    return Vec3{11 * u * (0.15 + 0.85 * u), std::cos(angle), std::sin(angle)};
  });
}

// Two walls at opposite faces of their cells, and a few triangles that no cell holds.
SurfaceMesh WallsAndLargeTriangles() {
  const auto wall = [](double y) {
    return Sheet(50, 12, [y](double u, double v) { return Vec3{10 * u, y, 2.4 * v}; });
  };
  return Joined(Joined(wall(0), wall(1.9)),
                Sheet(2, 1, [](double u, double v) { return Vec3{1 + 3 * u, 3 + 1.5 * v, 1}; }));
}

struct WaveShape {
  const char* name;
  SurfaceMesh (*make)();
};

constexpr std::array kWaveShapes = {
    WaveShape{"ellipsoid", Ellipsoid}, WaveShape{"plate", FlatPlate}, WaveShape{"helix", LongHelix},
    WaveShape{"graded trough", GradedTrough}, WaveShape{"walls", WallsAndLargeTriangles}};

AssemblyOptions InForm(OperatorForm form, AssemblyOptions options) {
  options.form = form;
  return options;
}

std::vector<AssemblyOptions> EachWaveOperator() {
  const auto of = [](const Weights& weights, double loss = 0) {
    return InForm(OperatorForm::kRoundedWaves, Options(weights, {kWavenumber, loss}));
  };
  Weights burton_miller = kHypersingular;
  burton_miller[kDoubleLayer] = {0, kWavenumber};
  burton_miller[kMass] = {0, -kWavenumber / 2};
  Weights brakhage_werner = kDoubleLayer;
  brakhage_werner[kSingleLayer] = {0, -kWavenumber};
  return {of(kSingleLayer),
          of(kDoubleLayer),
          of(kAdjointDoubleLayer, 0.1),
          OnP1(of(kSingleLayer, 1.5)),
          On(kP0, kP1, of(kDoubleLayer)),
          On(kP1ZeroRim, kP1ZeroRim, of(kHypersingular)),
          OnP1(of(burton_miller)),
          OnP1(of(brakhage_werner)),
          OnP1(of(SumOfAll(1), 0.02))};
}

// A wave that runs along the surface adds up the errors of all the boxes on its way.
std::vector<Probe> ProbesWithAGrazingWave(const SurfaceMesh& mesh, const AssemblyOptions& options) {
  std::vector<Probe> probes = MakeProbes(mesh, options);
  Probe& wave = probes.emplace_back(Probe{"grazing wave", {}});
  if (options.column_space.kind() == kP0) {
    for (const Triangle& corners : mesh.triangles)
      wave.x.push_back(std::cos(kWavenumber * mesh.vertices[corners[0]].x));
  } else {
    for (const Vec3& x : mesh.vertices) wave.x.push_back(std::cos(kWavenumber * x.x));
  }
  return probes;
}

using WavePromiseTest = testing::TestWithParam<WaveShape>;

TEST_P(WavePromiseTest, HoldsOnSampledRows) {
  const SurfaceMesh mesh = GetParam().make();
  for (AssemblyOptions& options : SampleOf(EachWaveOperator(), 7)) {
    const RowSample sample = {.count = 48, .thinnest = 4, .entry_error = 1e-8};
    const ExactRows exact =
        ExactRows::Compute(mesh, options, sample, ProbesWithAGrazingWave(mesh, options)).value();
    for (const double tolerance : {1e-2, 1e-4, 1e-6}) {
      options.tolerance = tolerance;
      const AssembledOperator assembled = MustAssemble(mesh, options);
      const PromiseError error = exact.Measure(*assembled.matrix).value();
      SCOPED_TRACE(Describe(options) + ", " + error.worst_probe);
      EXPECT_GT(assembled.summary.wave_levels, 0);
      EXPECT_LE(error.rms, tolerance);
      EXPECT_LE(error.worst_row, 10 * tolerance);
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Shapes, WavePromiseTest, testing::ValuesIn(kWaveShapes));

AssemblyOptions BothLayers(double tolerance) {
  Weights weights = kAdjointDoubleLayer;
  weights[kSingleLayer] = {0, 3};
  return InForm(OperatorForm::kWaves, On(kP1, kP0, Options(weights, kWavenumber, tolerance)));
}

TEST(WavesTest, TransposedAndAdjointProductsAreThoseOfBlocks) {
  const SurfaceMesh mesh = Ellipsoid();
  const AssembledOperator waves = MustAssemble(mesh, BothLayers(1e-3));
  const AssembledOperator blocks =
      MustAssemble(mesh, InForm(OperatorForm::kBlocks, BothLayers(1e-3)));
  ASSERT_GT(waves.summary.wave_levels, 0);
  ASSERT_EQ(blocks.summary.wave_levels, 0);
  std::vector<double> x = Noise(mesh, kP1);
  const std::vector<double> reversed(x.rbegin(), x.rend());
  x.insert(x.end(), reversed.begin(), reversed.end());
  for (const Transposition way : {Transposition::kTranspose, Transposition::kAdjoint}) {
    const auto times = [&](const AssembledOperator& matrix) {
      std::vector<double> y(2 * mesh.triangles.size());
      EXPECT_TRUE(Multiply(*matrix.matrix, way, {x, 1, true}, {y, 1, true}, Progress()).ok());
      return y;
    };
    EXPECT_LT(RelativeDifference(times(waves), times(blocks)), 1e-3);
  }
}

TEST(WavesTest, ProductsAreLinearAsFarAsTheirFormSays) {
  const SurfaceMesh mesh = Ellipsoid();
  const std::vector<double> x = Noise(mesh);
  for (const auto& [form, most] :
       {std::pair(OperatorForm::kWaves, 1e-10), {OperatorForm::kRoundedWaves, 1e-5}}) {
    const AssembledOperator matrix = MustAssemble(mesh, InForm(form, BothLayers(1e-3)));
    EXPECT_LT(Nonlinearity(matrix, x), most);
  }
}

TEST(WavesTest, ImagesGiveWhatTheyDoWithBlocks) {
  const auto trough = std::make_shared<const SurfaceMesh>(Sheet(50, 16, [](double u, double v) {
    return Vec3{10 * u, 2 * std::cos(1.5 * v), 2 * std::sin(1.5 * v)};
  }));
  for (AssemblyOptions options : {Options(kSingleLayer, kWavenumber, 1e-3), BothLayers(1e-3)}) {
    options.surface = trough;
    options.mirrors = {{2, 0, true}, {0, 0, false}, {1, -7.3, false}};
    const AssembledOperator waves = MustAssemble(*trough, InForm(OperatorForm::kWaves, options));
    const AssembledOperator blocks = MustAssemble(*trough, InForm(OperatorForm::kBlocks, options));
    ASSERT_GT(waves.summary.wave_levels, 0);
    for (const Probe& probe : MakeProbes(*trough, options))
      EXPECT_LT(RelativeDifference(Times(waves, probe.x), Times(blocks, probe.x)), 2e-3)
          << probe.name;
  }
}

TEST(WavesTest, SlicesAddUpToTheOperator) {
  const SurfaceMesh mesh = Ellipsoid();
  const std::vector<double> x = Noise(mesh);
  std::vector<double> sum(2 * mesh.vertices.size());
  const auto add = [&](std::shared_ptr<const H2Matrix> slice) {
    const std::vector<double> part = Times({std::move(slice), {}}, x);
    for (size_t i = 0; i < sum.size(); ++i) sum[i] += part[i];
    return absl::OkStatus();
  };
  Progress progress;
  ASSERT_TRUE(AssembleInSlices(mesh, BothLayers(1e-2), CpuOnly(), {3, add}, progress).ok());
  EXPECT_LT(RelativeDifference(sum, Times(MustAssemble(mesh, BothLayers(1e-2)), x)), 1e-10);
}

TEST(WavesTest, MemoryGrowsWithTheUnknownsAndIsForeseen) {
  std::vector<double> bytes;
  for (const int divisions : {24, 48}) {
    const SurfaceMesh sphere = MakeSphere(divisions);
    const AssemblyOptions options =
        InForm(OperatorForm::kRoundedWaves, OnP1(Options(kHypersingular, divisions / 2.0, 1e-3)));
    bytes.push_back(static_cast<double>(MustAssemble(sphere, options).matrix->bytes()));
    Progress progress;
    const MemoryEstimate estimate = EstimateMemory(sphere, options, progress).value();
    EXPECT_NEAR(static_cast<double>(estimate.operator_bytes) / bytes.back(), 1, 0.2);
  }
  EXPECT_LT(bytes[1] / bytes[0], 4.5);
}

TEST(WavesTest, ASmallBodyKeepsItsBlocks) {
  const AssemblyOptions options = InForm(OperatorForm::kWaves, Options(kSingleLayer, 3));
  EXPECT_EQ(MustAssemble(MakeSphere(8), options).summary.wave_levels, 0);
}

TEST(WavesTest, AProductCanBeCancelled) {
  const SurfaceMesh mesh = FlatPlate();
  const AssembledOperator matrix = MustAssemble(mesh, BothLayers(1e-2));
  std::vector<double> y(2 * mesh.vertices.size());
  Progress progress;
  progress.Cancel();
  EXPECT_TRUE(absl::IsCancelled(
      matrix.matrix->waves()->AddProduct(false, 1, {Noise(mesh)}, {y, 1, true}, progress)));
  EXPECT_EQ(std::ranges::count(y, 0), std::ssize(y));
}

}  // namespace
}  // namespace h2bem
