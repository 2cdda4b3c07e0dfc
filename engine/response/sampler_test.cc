#include "engine/response/sampler.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <random>
#include <vector>

namespace h2bem {
namespace {

using Response = std::function<ResponseValue(double)>;

constexpr double kTolerance = 1e-3;

SamplerOptions Options() {
  return {.lowest = 1, .highest = 2, .tolerance = kTolerance, .jitter = 1e-7};
}

// Modes with peaks of the given height, on a background of delayed waves of height 1.
Response Modes(const std::vector<Scalar>& poles, double height, size_t entries, int seed) {
  std::mt19937 random(seed);
  std::uniform_real_distribution<double> uniform(0, 6.28);
  std::vector<double> angles(entries * (poles.size() + 1));
  for (double& angle : angles) angle = uniform(random);
  return [=](double x) {
    std::vector<Scalar> part(entries);
    for (size_t next = 0; Scalar& entry : part) {
      entry = std::polar(1.0, 3 * angles[next++] * x);
      for (const Scalar pole : poles)
        entry += std::polar(height * std::max(-pole.imag(), 1e-3), angles[next++]) / (x - pole);
    }
    return ResponseValue{part};
  };
}

AdaptiveSampler Sampled(const Response& response, const SamplerOptions& options = Options()) {
  AdaptiveSampler sampler(options);
  const Progress progress;
  while (const std::optional<double> x = sampler.next())
    EXPECT_TRUE(sampler.Add(*x, response(*x), progress).ok());
  return sampler;
}

double LargestError(const AdaptiveSampler& sampler, const Response& response) {
  double largest = 0;
  for (int i = 0; i <= 3000; ++i) {
    const double x = 1 + i / 3000.0;
    const ResponseValue exact = response(x);
    largest = std::max(largest, RelativeDistance(sampler.fit().At(sampler.samples(), x), exact,
                                                 sampler.samples().Scales(x, exact)));
  }
  return largest;
}

TEST(AdaptiveSamplerTest, FindsAResonanceOfAThousandthOfTheRangeWhereverItLies) {
  for (int seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(seed);
    const Scalar pole(1.03 + 0.083 * seed, -0.5e-3);
    const Response response = Modes({pole}, /*height=*/1, seed % 2 == 0 ? 16 : 1, seed);
    const AdaptiveSampler sampler = Sampled(response);
    EXPECT_TRUE(sampler.is_confirmed());
    EXPECT_LT(sampler.samples().size(), 45);
    EXPECT_LT(LargestError(sampler, response), kTolerance);
    const std::vector<Resonance> found = sampler.Resonances();
    ASSERT_EQ(found.size(), 1);
    EXPECT_NEAR(found[0].position, pole.real(), 1e-5);
    EXPECT_NEAR(found[0].width, 1e-3, 1e-5);
    EXPECT_TRUE(found[0].is_resolved);
  }
}

TEST(AdaptiveSamplerTest, SeparatesManyResonancesInNoise) {
  std::vector<Scalar> poles = {{1.5, -4e-4}, {1.501, -4e-4}};
  for (int k = 0; k < 15; ++k) poles.emplace_back(1.02 + 0.064 * k, -3e-4 * (1 + k));
  const Response response = Modes(poles, /*height=*/10, /*entries=*/16, /*seed=*/1);
  const AdaptiveSampler sampler = Sampled([&](double x) {
    ResponseValue value = response(x);
    for (Scalar& entry : value[0]) entry *= 1.0 + std::polar(1e-5, 1e7 * entry.real());
    return value;
  });
  EXPECT_TRUE(sampler.is_confirmed());
  EXPECT_LT(sampler.samples().size(), 80);
  EXPECT_LT(LargestError(sampler, response), kTolerance);
  EXPECT_EQ(sampler.Resonances().size(), poles.size());
}

TEST(AdaptiveSamplerTest, BoundsTheWidthOfAResonanceWithoutLosses) {
  const AdaptiveSampler sampler = Sampled(Modes({1.37}, /*height=*/10, /*entries=*/8, /*seed=*/2));
  EXPECT_TRUE(sampler.is_confirmed());
  const std::vector<Resonance> found = sampler.Resonances();
  ASSERT_EQ(found.size(), 1);
  EXPECT_NEAR(found[0].position, 1.37, 1e-6);
  EXPECT_FALSE(found[0].is_resolved);
}

TEST(AdaptiveSamplerTest, FindsNoResonanceInDelaysOrInNothing) {
  for (const Response& response : {Modes({}, 0, 1, 3), Modes({}, 0, 16, 4),
                                   Response([](double) { return ResponseValue{{0, 0}}; })}) {
    const AdaptiveSampler sampler = Sampled(response);
    EXPECT_TRUE(sampler.is_confirmed());
    EXPECT_LT(LargestError(sampler, response), kTolerance);
    EXPECT_THAT(sampler.Resonances(), testing::IsEmpty());
  }
}

TEST(AdaptiveSamplerTest, DoesNotConfirmNoise) {
  SamplerOptions options = Options();
  options.most_samples = 40;
  const auto noisy = [](double x) {
    return ResponseValue{{1.0 + std::polar(0.02, 1e9 * x * x), 1.0 + std::polar(0.02, 1e8 / x)}};
  };
  const AdaptiveSampler sampler = Sampled(noisy, options);
  EXPECT_EQ(sampler.samples().size(), 40);
  EXPECT_FALSE(sampler.is_confirmed());
  EXPECT_GT(sampler.estimated_error(), options.tolerance);
}

}  // namespace
}  // namespace h2bem
