#include "engine/device/cuda/kernels/hard_pairs.h"

#include <gtest/gtest.h>

#include <complex>
#include <vector>

#include "engine/device/cuda/buffered_stream.h"
#include "engine/device/cuda/emulator/control.h"
#include "engine/device/cuda/geometry.h"
#include "engine/testing/random_pairs.h"
#include "engine/testing/scalar_formulas.h"

namespace h2bem::cuda {
namespace {

constexpr double kError = 1e-6;

// Each pair is a tile of its own.
class HardPairsTest : public testing::Test {
 protected:
  HardPairsTest() {
    RandomPairs random(1);
    for (int32_t i = 0; i < 24; ++i) {
      const auto [row, column] = random.Next(static_cast<Adjacency>(i % kAdjacencies), 3);
      shapes_.insert(shapes_.end(), {row, column});
      triangles_.insert(triangles_.end(), {2 * i, 2 * i + 1});
      tiles_.push_back({.first_row = 2 * i,
                        .first_column = 2 * i + 1,
                        .rows = 1,
                        .columns = 1,
                        .target = {2 * i, 1}});
      pairs_.push_back({i, 0, 0, kAdaptiveList});
    }
  }

  // Compares those that the card finishes with the host, and returns how many it leaves over.
  int Integrate(const Kernel& kernel) const {
    const cuda_emulator::Machine machine;
    Card card({}, [](const std::string& problem) { ADD_FAILURE() << problem; });
    StreamPool streams(card);
    const StreamPool::Lease stream = streams.Borrow().value();
    const Integrand integrand = {kernel, shapes_, 2, Precision::kDouble, kError};
    const Geometry geometry = Geometry::Upload(integrand, *stream).value();
    const auto count = static_cast<int32_t>(pairs_.size());
    stream->Begin();
    auto* results = stream->Zeros<std::complex<double>>(count);
    const PackageView package = {geometry.view, stream->Upload(triangles_), stream->Upload(tiles_),
                                 count, reinterpret_cast<std::byte*>(results)};
    const HardPairList list = {stream->Upload(pairs_), count, geometry.adaptive,
                               stream->Scratch<ListedPair>(count), stream->Zeros<int32_t>(1)};
    stream->Launch("IntegrateHardPairs", LaunchHardPairs, integrand, package, list);
    const std::complex<double>* means = stream->Download(results, count);
    const ListedPair* left_over = stream->Download(list.left_over, count);
    const int32_t* left = stream->Download(list.left_over_count, 1);
    EXPECT_TRUE(stream->Wait().ok());
    EXPECT_TRUE(machine.violations().empty());

    for (int32_t i = 0; i < count; ++i) {
      if (std::ranges::count(std::span(left_over, *left), i, &ListedPair::tile) > 0) continue;
      const std::complex<double> expected =
          ScalarAdaptiveMean(kernel, shapes_[2 * i], shapes_[2 * i + 1], kError).value;
      EXPECT_LE(std::abs(means[i] - expected), kError * std::abs(expected) + 1e-12) << "pair " << i;
    }
    return *left;
  }

  std::vector<TriangleShape> shapes_;
  std::vector<int32_t> triangles_;
  std::vector<Tile> tiles_;
  std::vector<ListedPair> pairs_;
};

TEST_F(HardPairsTest, TheCardFinishesEveryAdjacency) {
  for (const Layer layer : {Layer::kSingle, Layer::kDouble}) {
    for (const std::complex<double> wavenumber : {std::complex(0.0), {1.5, 0.2}, {0, 1}}) {
      EXPECT_EQ(Integrate({layer, wavenumber}), 0) << wavenumber;
    }
  }
}

TEST_F(HardPairsTest, ItLeavesPairsOfSeveralWavelengthsToTheHost) {
  const int left = Integrate({Layer::kSingle, 5});
  EXPECT_GT(left, 0);
  EXPECT_LT(left, std::ssize(pairs_));
}

}  // namespace
}  // namespace h2bem::cuda
