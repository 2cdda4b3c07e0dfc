// Chooses the steps of an adaptive sweep. See docs/problems.md.
//
// After each sample it fits a rational function, and compares that with two rivals: the fit before
// this sample, and one of the next higher order. The next sample goes
//
//   1. where they disagree most, as long as that matters,
//   2. or else onto a peak that has no sample yet,
//   3. or else into a wide gap, as a check.
//
// Each sample is first predicted. The sweep ends once three checks have come out as predicted, with
// no miss of any sample in between. A narrow resonance is found by its tail, which falls only as
// one over the distance.

#ifndef ENGINE_RESPONSE_SAMPLER_H_
#define ENGINE_RESPONSE_SAMPLER_H_

#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "absl/status/status.h"
#include "engine/base/progress.h"
#include "engine/response/rational.h"
#include "engine/response/samples.h"

namespace h2bem {

struct SamplerOptions {
  double lowest = 0;  // It must be positive, and below `highest`.
  double highest = 0;
  double tolerance = 1e-3;
  size_t most_samples = 200;
  // How far a pole may seem to move from one sample to the next, over its position. Within this
  // over `tolerance` of a pole, the samples themselves are less accurate than the tolerance.
  double jitter = 0;
  // Where the response may have a kink. A kink has no tail, so each of these is sampled.
  std::vector<double> kinks = {};  // NOLINT(readability-redundant-member-init): optional.
};

struct Resonance {
  double position = 0;
  double width = 0;  // The full width at half the power.
  // If it is false, the jitter hides the peak's height, and the width is only an upper bound.
  bool is_resolved = true;
};

// Given the same samples, it makes the same choices.
class AdaptiveSampler {
 public:
  explicit AdaptiveSampler(SamplerOptions options)
      : options_(std::move(options)), next_(options_.lowest) {}

  // Where to sample next. It is unset once the fit is confirmed, or the limit is reached.
  std::optional<double> next() const { return next_; }
  // Fails only if `progress` is cancelled, and the sampler is then of no more use.
  absl::Status Add(double position, ResponseValue value, const Progress& progress);

  const ResponseSamples& samples() const { return samples_; }
  const Rational& fit() const { return fit_; }
  bool is_confirmed() const { return is_confirmed_; }
  // The largest relative error among the last three predictions.
  double estimated_error() const;
  // The poles that shape the response, and that a rival has too. They are in rising order.
  std::vector<Resonance> Resonances() const;

 private:
  struct Place {
    double position = 0;
    double size = 0;
  };

  void Refit(const Progress& progress);
  void ChooseNext();
  double Blur(double position) const;
  bool IsPeak(const ResponsePole& pole) const;
  // The pole's own term over the whole response, as near to the pole as the blur allows.
  Place TopOf(const ResponsePole& pole) const;
  Place LargestDisagreement() const;
  std::optional<double> UnsampledPeak() const;
  double InWidestGap(bool is_logarithmic) const;
  double DistanceToSamples(double position) const;

  SamplerOptions options_;
  ResponseSamples samples_;
  std::vector<double> sorted_;  // The samples' positions.
  Rational fit_;
  Rational previous_;
  std::optional<Rational> higher_;
  std::vector<ResponsePole> poles_;

  std::vector<double> misses_;  // The relative error of each prediction.
  int hits_ = 0;                // The predictions since the last miss.
  int checks_ = 0;              // The checks among those.
  std::optional<double> next_;
  bool is_next_a_check_ = false;
  bool is_confirmed_ = false;
};

}  // namespace h2bem

#endif  // ENGINE_RESPONSE_SAMPLER_H_
