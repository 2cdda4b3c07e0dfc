#include "engine/assembly/tuning/narrow_gap.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <mutex>
#include <numbers>

#include "engine/base/box.h"
#include "engine/base/threads.h"

namespace h2bem {
namespace {

constexpr int kSamples = 32;

// The distance from the centroid of `from` to `to`, along the normal of `from`. It is infinite if
// that line misses `to`, or if `to` is a copy of `from`.
double DistanceToHit(const TriangleShape& from, const TriangleShape& to) {
  const Vec3 apart = to.centroid - from.centroid;
  const double along = Dot(apart, from.normal);
  if (Dot(apart, apart) - along * along >= to.radius * to.radius) return Box::kInfinity;
  std::array<double, 3> weights = {};
  for (int i = 0; i < 3; ++i) {
    weights[i] = Dot(from.normal,
                     Cross(to.corners[i] - from.centroid, to.corners[(i + 1) % 3] - from.centroid));
  }
  const auto [least, most] = std::ranges::minmax(weights);
  const double rounding = 1e-12 * to.radius * to.radius;
  if (least < -rounding && most > rounding) return Box::kInfinity;
  const double distance = std::abs(Dot(apart, to.normal) / Dot(from.normal, to.normal));
  return distance > 1e-13 * to.radius ? distance : Box::kInfinity;
}

}  // namespace

double NarrowGap(std::span<const TriangleShape> shapes) {
  // Steps of the golden ratio follow no pattern of the numbering.
  std::array<TriangleShape, kSamples> samples = {};
  for (int i = 0; i < kSamples; ++i) {
    const double place = std::fmod(i * std::numbers::phi, 1.0);
    samples[i] = shapes[static_cast<size_t>(place * static_cast<double>(shapes.size()))];
  }
  std::array<double, kSamples> gaps = {};
  gaps.fill(Box::kInfinity);
  std::mutex mutex;
  ParallelForRanges(std::ssize(shapes), 512, [&](int64_t begin, int64_t end) {
    for (int i = 0; i < kSamples; ++i) {
      if (samples[i].radius == 0) continue;
      double gap = Box::kInfinity;
      for (int64_t j = begin; j < end; ++j)
        gap = std::min(gap, DistanceToHit(samples[i], shapes[j]));
      if (gap == Box::kInfinity) continue;
      const std::scoped_lock lock(mutex);
      gaps[i] = std::min(gaps[i], gap);
    }
  });
  std::ranges::sort(gaps);
  return gaps[kSamples / 4 - 1];
}

}  // namespace h2bem
