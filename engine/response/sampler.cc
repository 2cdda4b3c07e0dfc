#include "engine/response/sampler.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <utility>

namespace h2bem {
namespace {

// These are fractions of the range. The last two are irregular, lest all miss a periodic response.
constexpr std::array kFirstSamples = {0.0, 1.0, 0.5, 0.21, 0.83};
constexpr int kChecks = 3;
// Both are fractions of the tolerance: what a fit may miss a sample by, and what a prediction may.
constexpr double kOfFit = 0.2;
constexpr double kOfPrediction = 0.5;

}  // namespace

absl::Status AdaptiveSampler::Add(double position, ResponseValue value, const Progress& progress) {
  if (samples_.size() > 0) {
    misses_.push_back(
        RelativeDistance(fit_.At(samples_, position), value, samples_.Scales(position, value)));
    const bool is_hit = misses_.back() <= kOfPrediction * options_.tolerance;
    hits_ = is_hit ? hits_ + 1 : 0;
    checks_ = is_hit ? checks_ + (is_next_a_check_ ? 1 : 0) : 0;
  }
  samples_.Add(position, std::move(value));
  sorted_.insert(std::ranges::upper_bound(sorted_, position), position);
  Refit(progress);
  if (progress.cancelled()) return progress.status();
  poles_ = fit_.Poles(samples_);
  ChooseNext();
  if (is_confirmed_ || samples_.size() >= options_.most_samples) next_.reset();
  return absl::OkStatus();
}

// The support grows by the sample that fits worst, as long as the others determine the weights.
void AdaptiveSampler::Refit(const Progress& progress) {
  previous_ = fit_;
  fit_ =
      Rational(samples_, samples_.size() == 1 ? std::vector<size_t>{0} : fit_.support(), progress);
  higher_.reset();
  while (!progress.cancelled()) {
    std::vector<size_t> support = fit_.support();
    const size_t others = samples_.size() - support.size();
    if (others < 2 || (others - 1) * samples_.width() < support.size()) return;
    size_t worst = 0;
    double misfit = -1;
    for (size_t i = 0; i < samples_.size(); ++i) {
      if (std::ranges::count(support, i) > 0) continue;
      const double x = samples_.positions()[i];
      const double own = RelativeDistance(fit_.At(samples_, x), samples_.value(i),
                                          samples_.Scales(x, samples_.value(i)));
      if (own <= misfit) continue;
      worst = i;
      misfit = own;
    }
    support.push_back(worst);
    Rational higher(samples_, std::move(support), progress);
    if (misfit <= kOfFit * options_.tolerance) {
      higher_ = std::move(higher);
      return;
    }
    fit_ = std::move(higher);
  }
}

void AdaptiveSampler::ChooseNext() {
  is_next_a_check_ = false;
  if (samples_.size() < kFirstSamples.size()) {
    next_ = std::lerp(options_.lowest, options_.highest, kFirstSamples.at(samples_.size()));
    return;
  }
  for (const double kink : options_.kinks) {
    if (kink > options_.lowest && kink < options_.highest && DistanceToSamples(kink) > Blur(kink)) {
      next_ = kink;
      return;
    }
  }
  // A rival that has been wrong so often in a row is not heard any more.
  constexpr int kMostFalseAlarms = 8;
  const Place doubt = LargestDisagreement();
  if (doubt.size > kOfPrediction * options_.tolerance && hits_ < kMostFalseAlarms) {
    next_ = doubt.position;
    return;
  }
  next_ = UnsampledPeak();
  if (next_) return;
  is_confirmed_ = checks_ >= kChecks;
  is_next_a_check_ = true;
  next_ = checks_ == 1 && doubt.size > 0 ? doubt.position : InWidestGap(checks_ == 2);
}

double AdaptiveSampler::Blur(double position) const {
  const double range = options_.highest - options_.lowest;
  return std::max(std::min(position * options_.jitter / options_.tolerance, 2e-4 * range),
                  1e-12 * position);
}

bool AdaptiveSampler::IsPeak(const ResponsePole& pole) const {
  constexpr double kLeastQuality = 5;
  const double position = pole.place.real();
  return position >= options_.lowest && position <= options_.highest &&
         2 * std::abs(pole.place.imag()) * kLeastQuality <= position;
}

AdaptiveSampler::Place AdaptiveSampler::TopOf(const ResponsePole& pole) const {
  double x = pole.place.real();
  if (const double blur = Blur(x); std::abs(pole.place.imag()) < blur)
    x += x + blur <= options_.highest ? blur : -blur;
  const std::vector<double> scales = samples_.Scales(x, fit_.At(samples_, x));
  return {x, RelativeSize(pole.residue, scales) / std::abs(x - pole.place)};
}

AdaptiveSampler::Place AdaptiveSampler::LargestDisagreement() const {
  std::vector<double> candidates;
  for (size_t k = 1; k < sorted_.size(); ++k) {
    const double low = sorted_[k - 1];
    const double high = sorted_[k];
    for (const double part : {0.1, 0.3, 0.5, 0.7, 0.9}) {
      candidates.push_back(std::lerp(low, high, part));
      if (high > 2 * low) candidates.push_back(low * std::pow(high / low, part));
    }
  }
  for (const ResponsePole& pole : poles_) {
    const double reach = std::max(std::abs(pole.place.imag()), Blur(std::abs(pole.place)));
    for (const double side : {-1, 0, 1}) candidates.push_back(pole.place.real() + side * reach);
  }
  Place largest;
  for (const double x : candidates) {
    const double blur = Blur(x);
    const auto is_too_near = [&](const ResponsePole& pole) {
      return std::norm(x - pole.place) < 0.9 * blur * blur;
    };
    if (x <= options_.lowest || x >= options_.highest || DistanceToSamples(x) < blur / 4 ||
        std::ranges::any_of(poles_, is_too_near))
      continue;
    const ResponseValue value = fit_.At(samples_, x);
    const std::vector<double> scales = samples_.Scales(x, value);
    double size = RelativeDistance(previous_.At(samples_, x), value, scales);
    if (higher_) size = std::max(size, RelativeDistance(higher_->At(samples_, x), value, scales));
    if (size > largest.size) largest = {x, size};
  }
  return largest;
}

std::optional<double> AdaptiveSampler::UnsampledPeak() const {
  std::optional<double> position;
  double highest = kOfPrediction * options_.tolerance;
  for (const ResponsePole& pole : poles_) {
    if (!IsPeak(pole)) continue;
    const double half_width = std::abs(pole.place.imag());
    const double blur = Blur(pole.place.real());
    if (DistanceToSamples(pole.place.real()) <= (half_width < blur ? 2 * blur : half_width / 2))
      continue;
    if (const Place top = TopOf(pole); top.size > highest) {
      position = top.position;
      highest = top.size;
    }
  }
  return position;
}

double AdaptiveSampler::InWidestGap(bool is_logarithmic) const {
  Place widest;
  for (size_t k = 1; k < sorted_.size(); ++k) {
    const double low = sorted_[k - 1];
    const double high = sorted_[k];
    const Place gap = is_logarithmic ? Place{low * std::sqrt(high / low), high / low}
                                     : Place{(low + high) / 2, high - low};
    if (gap.size > widest.size) widest = gap;
  }
  return widest.position;
}

double AdaptiveSampler::DistanceToSamples(double position) const {
  const auto above = std::ranges::lower_bound(sorted_, position);
  if (above == sorted_.end()) return position - sorted_.back();
  if (above == sorted_.begin()) return *above - position;
  return std::min(*above - position, position - *(above - 1));
}

double AdaptiveSampler::estimated_error() const {
  if (misses_.empty()) return 1;
  return std::ranges::max(std::span(misses_).last(std::min<size_t>(misses_.size(), kChecks)));
}

std::vector<Resonance> AdaptiveSampler::Resonances() const {
  // The poles by which a fit imitates a delay are large, cancel each other, and do not stay put.
  constexpr double kLargestPart = 3;
  constexpr double kLargestMove = 0.02;
  const double least_part = 10 * options_.tolerance;
  const std::vector<ResponsePole> rivals = (higher_ ? *higher_ : previous_).Poles(samples_);
  std::vector<Resonance> found;
  for (const ResponsePole& pole : poles_) {
    const double blur = Blur(pole.place.real());
    // With the time factor exp(-iωt), what decays lies below the real axis.
    const double half_width = -pole.place.imag();
    if (!IsPeak(pole) || half_width < -blur) continue;
    const double part = TopOf(pole).size;
    const auto is_same = [&](const ResponsePole& rival) {
      return std::abs(rival.place - pole.place) <= std::max(kLargestMove * half_width, blur / 4);
    };
    if (part < least_part || part > kLargestPart || std::ranges::none_of(rivals, is_same)) continue;
    found.push_back({pole.place.real(), 2 * std::max(half_width, blur), half_width >= blur});
  }
  std::ranges::sort(found, {}, &Resonance::position);
  // Poles within one blur cannot be told apart.
  const auto are_one = [](const Resonance& a, const Resonance& b) {
    return !a.is_resolved && !b.is_resolved && b.position - a.position < a.width;
  };
  found.erase(std::ranges::unique(found, are_one).begin(), found.end());
  return found;
}

}  // namespace h2bem
