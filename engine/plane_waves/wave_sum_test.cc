#include "engine/plane_waves/wave_sum.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <numbers>
#include <random>
#include <vector>

#include "engine/base/threads.h"
#include "engine/plane_waves/spherical_bessel.h"
#include "engine/testing/each_target.h"

namespace h2bem {
namespace {

using Number = std::complex<double>;

// Points with random strengths and normals, by cell. Their positions are from the origin.
struct Cloud {
  template <class Place>
  Cloud(int count, const Place& place) {
    std::mt19937 engine(count);
    const auto random = [&] { return std::uniform_real_distribution<double>(-1, 1)(engine); };
    std::vector<WavePoint> all;
    for (int i = 0; i < count; ++i) {
      const Vec3 normal = {random(), random(), random()};
      all.push_back({place(Vec3{random(), random(), random()}), (1 / Norm(normal)) * normal,
                     Number(random(), random()), 0.2 * Number(random(), random())});
      cells.push_back(WaveGrid().CellOf(all.back().position));
    }
    cells = SortedCells(cells);
    points.resize(cells.size());
    for (const WavePoint& point : all)
      points[IndexOfCell(cells, WaveGrid().CellOf(point.position))].push_back(point);
  }

  std::vector<int64_t> Counts() const {
    std::vector<int64_t> counts = {0};
    for (const auto& some : points) counts.push_back(counts.back() + std::ssize(some));
    return counts;
  }

  std::vector<Cell> cells;
  std::vector<std::vector<WavePoint>> points;
};

Cloud Shell(int count, double radius, const Vec3& center = {0.3, 0.2, 0.1}) {
  return {count, [&](const Vec3& random) { return center + (radius / Norm(random)) * random; }};
}

Cloud Evaluated(const WaveSum& sum, const Cloud& sources, Cloud targets) {
  const auto list = [&](int32_t cell, std::vector<WavePoint>& points) {
    for (WavePoint point : sources.points[cell]) {
      point.position = point.position - Cast<double>(sources.cells[cell]) - Vec3{0.5, 0.5, 0.5};
      points.push_back(point);
    }
  };
  const auto take = [&](int level, int32_t box, const std::byte* incoming) {
    const Vec3 center = sum.targets().Center(level, box);
    const auto [begin, end] = sum.targets().cells(level, box);
    for (int32_t cell = begin; cell < end; ++cell) {
      std::vector<WavePoint>& points = targets.points[cell];
      for (WavePoint& point : points) point.position = point.position - center;
      Receive(sum.levels()[level], incoming, TraceKind::kBoth, points);
      for (WavePoint& point : points) point.position = point.position + center;
    }
  };
  EXPECT_TRUE(sum.Evaluate(list, TraceKind::kBoth, take, Progress()).ok());
  return targets;
}

// The error of the field and of its derivative, over the size that the terms' sum would have with
// random phases and without loss.
double ErrorOf(const WaveGrid& grid, const Cloud& sources, const Cloud& targets) {
  const Number ik = Number(0, 1) * grid.wavenumber;
  double errors2 = 0;
  double terms2 = 0;
  for (size_t cell = 0; cell < targets.cells.size(); cell += 1 + targets.cells.size() / 60) {
    const WavePoint& x = targets.points[cell].front();
    Number value = 0;
    Number derivative = 0;
    for (int image = 0; image < ImageCount(grid.mirrors); ++image) {
      for (size_t other = 0; other < sources.cells.size(); ++other) {
        if (!grid.AreApart(targets.cells[cell], grid.ImageOf(sources.cells[other], image)))
          continue;
        for (const WavePoint& y : sources.points[other]) {
          const Vec3 z = x.position - ImageOf(y.position, grid.mirrors, image);
          const Vec3 normal = ImageOf(y.normal, grid.mirrors, image);
          const double r = Norm(z);
          const Number g = ImageSign(grid.mirrors, image) * std::exp(ik * r) / r;
          const Number first = g * (ik - 1 / r) / r;
          const Number second = g * (ik * ik - 3.0 * ik / r + 3 / (r * r)) / (r * r);
          value += y.value * g - y.derivative * first * Dot(normal, z);
          derivative += y.value * first * Dot(x.normal, z) -
                        y.derivative * (second * Dot(x.normal, z) * Dot(normal, z) +
                                        first * Dot(x.normal, normal));
          terms2 += 2 * (std::norm(y.value) + std::norm(ik * y.derivative)) / (r * r);
        }
      }
    }
    errors2 += std::norm(x.value - value) + std::norm((x.derivative - derivative) / ik);
  }
  return std::sqrt(errors2 / terms2);
}

WaveGrid GridFor(Number wavenumber, int separation2, double error) {
  WaveGrid grid;
  grid.wavenumber = wavenumber;
  grid.separation2 = separation2;
  grid.error = error;
  grid.least_precision = Precision::kSingle;
  return grid;
}

WaveSum MustTabulate(const WaveGrid& grid, const Cloud& targets, const Cloud& sources,
                     std::span<const int64_t> counts = {}) {
  WaveSum sum = WaveSum::Plan(grid, targets.cells, sources.cells, counts, Progress()).value();
  EXPECT_TRUE(sum.TabulateAll(Progress()).ok());
  return sum;
}

double ErrorOnShell(const WaveGrid& grid, const Cloud& shell, size_t least_levels) {
  const WaveSum sum = MustTabulate(grid, shell, shell);
  EXPECT_GE(sum.levels().size(), least_levels);
  return ErrorOf(grid, shell, Evaluated(sum, shell, shell));
}

TEST(SphericalBesselTest, KeepsTheWronskianAlsoAtAZeroOfTheFirst) {
  for (const Number z : {Number(std::numbers::pi), Number(0.3), Number(150, 4), Number(-20, 1)}) {
    const auto j = SphericalBessel(60, z);
    const auto h = SphericalHankel(60, z);
    for (int l = 1; l < 60; ++l)
      EXPECT_LT(std::abs((j[l] * h[l - 1] - j[l - 1] * h[l]) * z * z - Number(0, 1)), 1e-11) << z;
  }
}

TEST(OctreeTest, KeepsTheCellsOfEachBoxTogetherOnBothSidesOfTheOrigin) {
  const Octree tree(Shell(3000, 9).cells);
  for (int level = 1; level < tree.levels(); ++level) {
    EXPECT_EQ(SortedCells(tree.boxes(level)), tree.boxes(level));
    for (int32_t box = 0; box < tree.size(level); ++box) {
      const auto [begin, end] = tree.cells(level, box);
      for (int32_t cell = begin; cell < end; ++cell) {
        const Vec3 offset = tree.Center(0, cell) - tree.Center(level, box);
        EXPECT_LT(std::max({std::abs(offset.x), std::abs(offset.y), std::abs(offset.z)}),
                  1 << (level - 1));
      }
    }
  }
}

TEST(WaveSumTest, KeepsItsErrorInEachPrecision) {
  const Cloud shell = Shell(6000, 13);
  EXPECT_LT(ErrorOnShell(GridFor(3, 8, 1e-2), shell, 3), 1e-2);
  EXPECT_LT(ErrorOnShell(GridFor(6, 4, 1e-3), shell, 3), 1e-3);
  EXPECT_LT(ErrorOnShell(GridFor(-4, 9, 1e-5), shell, 3), 1e-5);
  EXPECT_LT(ErrorOnShell(GridFor(5, 12, 1e-8), shell, 2), 1e-8);
}

TEST(WaveSumTest, KeepsItsErrorOnEachInstructionSet) {
  const Cloud shell = Shell(1200, 9);
  ForEachTarget([&] {
    EXPECT_LT(ErrorOnShell(GridFor(3, 6, 1e-3), shell, 2), 1e-3);
    EXPECT_LT(ErrorOnShell(GridFor({3, 0.1}, 12, 1e-7), shell, 2), 1e-7);
  });
}

TEST(WaveSumTest, TakesSinglePrecisionOnlyOnTheLevelsThatBearIt) {
  const Cloud shell = Shell(3000, 13);
  const WaveGrid grid = GridFor(2, 8, 1e-5);
  const WaveSum sum = MustTabulate(grid, shell, shell);
  EXPECT_EQ(sum.levels().front().precision, Precision::kDouble);
  EXPECT_EQ(sum.levels().back().precision, Precision::kSingle);
  EXPECT_LT(ErrorOf(grid, shell, Evaluated(sum, shell, shell)), grid.error);
}

TEST(WaveSumTest, FindsNoDegreeForSmallCells) {
  EXPECT_FALSE(ChooseForCells(GridFor(0.1, 4, 1e-6)).has_value());
}

TEST(WaveSumTest, KeepsItsErrorInLossyMedia) {
  const Cloud shell = Shell(4000, 12);
  for (const double loss : {0.02, 0.5, 3.0})
    EXPECT_LT(ErrorOnShell(GridFor({4, loss}, 6, 1e-4), shell, 1), 1e-4) << loss;
}

TEST(WaveSumTest, AddsTheImagesWithTheirSigns) {
  WaveGrid grid = GridFor(4, 6, 1e-3);
  grid.mirrors = {{2, 0, true}, {0, 0, false}};
  EXPECT_LT(ErrorOnShell(grid, Shell(2000, 7, {7.2, 1, 8}), 2), 1e-3);
}

TEST(WaveSumTest, ServesSparseTargetsFromLargeBoxes) {
  const Cloud sources = Shell(3000, 8);
  const Cloud targets(2000, [](const Vec3& random) { return 25.0 * random; });
  const WaveGrid grid = GridFor(3, 8, 1e-3);
  const WaveSum sum = MustTabulate(grid, targets, sources, targets.Counts());
  EXPECT_LT(ErrorOf(grid, sources, Evaluated(sum, sources, targets)), 1e-3);
  std::atomic<int> large_boxes = 0;
  const auto count = [&](int level, int32_t /*box*/, const std::byte* /*incoming*/) {
    if (level > 0) ++large_boxes;
  };
  const auto none = [](int32_t /*cell*/, std::vector<WavePoint>& /*sources*/) {};
  ASSERT_TRUE(sum.Evaluate(none, TraceKind::kValue, count, Progress()).ok());
  EXPECT_GT(large_boxes, 100);
}

TEST(WaveSumTest, GivesTheSameBitsOnAnyNumberOfThreads) {
  const Cloud shell = Shell(2000, 8);
  const WaveSum sum = MustTabulate(GridFor(4, 6, 1e-3), shell, shell);
  const Cloud usual = Evaluated(sum, shell, shell);
  const ThreadBudget budget(1);
  const Cloud alone = Evaluated(sum, shell, shell);
  for (size_t cell = 0; cell < shell.cells.size(); ++cell)
    EXPECT_EQ(usual.points[cell].front().value, alone.points[cell].front().value);
}

}  // namespace
}  // namespace h2bem
