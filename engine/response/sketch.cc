#include "engine/response/sketch.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>
#include <span>
#include <vector>

#include "engine/base/status_macros.h"
#include "engine/potentials/field.h"

namespace h2bem {
namespace {

// The parts of one quantity. Its entries must come in the same order for each solution.
class QuantitySketch {
 public:
  explicit QuantitySketch(size_t loads)
      : parts_(std::min(loads, kMostParts)),
        counts_(parts_.size()),
        length_(std::clamp<size_t>(64 / parts_.size(), 16, 32)) {}

  void Add(size_t load, Scalar entry) {
    constexpr double kRadiansOfOne = 2 * std::numbers::pi / 0x1p64;
    const Scalar phase = std::polar(1.0, static_cast<double>(random_()) * kRadiansOfOne);
    std::vector<Scalar>& sums = parts_[load % parts_.size()];
    const size_t index = counts_[load % parts_.size()]++ % length_;
    if (index == sums.size()) sums.emplace_back();
    // A point off the domain has no value.
    if (!std::isnan(entry.real() + entry.imag())) sums[index] += phase * entry;
  }

  void AppendTo(ResponseValue& value) const {
    if (counts_.front() > 0) value.insert(value.end(), parts_.begin(), parts_.end());
  }

 private:
  static constexpr size_t kMostParts = 8;

  ResponseValue parts_;
  std::vector<size_t> counts_;
  size_t length_;
  // NOLINTNEXTLINE(bugprone-random-generator-seed): each sketch needs the same phases.
  std::mt19937_64 random_{1};
};

}  // namespace

absl::StatusOr<ResponseValue> SketchOf(const Boundary& users, const Solution& solution,
                                       const AnswerSpec& answer, int64_t piece_bytes,
                                       Progress& progress) {
  const MultiVector& array = solution.arrays.front().values;
  QuantitySketch surface(array.count());
  QuantitySketch field = surface;
  QuantitySketch gradient = surface;
  QuantitySketch far_field = surface;
  const bool has_places = !answer.points.empty() || !answer.directions.empty();
  if (!has_places || solution.summary.error.accuracy == 0) {
    for (int64_t load = 0; load < array.count(); ++load) {
      for (int64_t i = 0; i < array.rows(); ++i) surface.Add(load, array(i, load));
    }
  }
  if (!answer.points.empty()) {
    std::vector<Location> locations;
    const auto take = [&](size_t load, std::span<const FieldSample> samples) {
      for (const FieldSample& sample : samples) {
        field.Add(load, sample.value);
        if (!answer.has_gradient) continue;
        for (const Scalar slope : sample.gradient) gradient.Add(load, slope);
      }
      return absl::OkStatus();
    };
    H2BEM_RETURN_IF_ERROR(StreamField(users, solution, answer.points,
                                      {answer.has_gradient, answer.is_scattered, piece_bytes},
                                      locations, take, progress));
  }
  if (!answer.directions.empty()) {
    const auto take = [&](size_t load, std::span<const FieldSample> samples) {
      for (const FieldSample& sample : samples) far_field.Add(load, sample.value);
      return absl::OkStatus();
    };
    H2BEM_RETURN_IF_ERROR(StreamFarField(users, solution, answer.directions,
                                         {answer.is_total, piece_bytes}, take, progress));
  }
  ResponseValue value;
  for (const QuantitySketch* each : {&surface, &field, &gradient, &far_field})
    each->AppendTo(value);
  return value;
}

}  // namespace h2bem
