#include "server/rpc/sweep_steps.h"

#include <algorithm>
#include <numbers>
#include <utility>
#include <vector>

#include "absl/strings/str_format.h"
#include "engine/base/status_macros.h"
#include "engine/response/sketch.h"
#include "server/wire/answer.h"

namespace h2bem::server {
namespace {

class Listed final : public SweepSteps {
 public:
  Listed(const v1::SolveRequest& request, const PlannedSweep& planned)
      : steps_(planned.steps), is_estimated_(EstimatedSteps(request)) {}

  absl::Status Note(const StoredSolution* /*solved*/, Progress& /*progress*/) override {
    ++done_;
    return absl::OkStatus();
  }

  std::optional<SweepStep> Next() const override {
    if (done_ >= steps_.wavenumbers.size()) return std::nullopt;
    return SweepStep{steps_.wavenumbers[done_], steps_.frequencies[done_], is_estimated_[done_]};
  }

  std::optional<InterpolationDescription> Interpolation() const override { return std::nullopt; }

 private:
  Sweep steps_;
  std::vector<bool> is_estimated_;
  size_t done_ = 0;
};

class Adaptive final : public SweepSteps {
 public:
  Adaptive(const v1::SolveRequest& request, const PlannedSweep& planned,
           const SamplerOptions& options, int64_t piece_bytes)
      : sampler_(options),
        tolerance_(options.tolerance),
        answer_(planned.answer),
        piece_bytes_(piece_bytes),
        per_hertz_(2 * std::numbers::pi / planned.sound_speed),
        imaginary_(planned.steps.wavenumbers.front().imag()),
        is_by_frequency_(!request.frequencies().empty()),
        has_estimates_(!request.options().no_estimate()),
        has_accuracy_(request.options().has_accuracy()) {}

  absl::Status Note(const StoredSolution* solved, Progress& progress) override {
    if (solved == nullptr) {
      return absl::FailedPreconditionError(
          "the adaptive sweep cannot go on after the restart, since one of its solutions is gone");
    }
    const SolutionDescription& description = solved->description;
    const SolutionDescription::Array& array = description.arrays.front();
    if (sampler_.samples().size() == 0) first_array_ = array;
    if (array.name != first_array_.name || array.length != first_array_.length) {
      return absl::FailedPreconditionError(absl::StrFormat(
          "the solution at %g Hz is of another kind than at the lowest step, and cannot be "
          "interpolated with that. Split the range, or use a plain sweep",
          description.frequency));
    }
    H2BEM_ASSIGN_OR_RETURN(
        ResponseValue sketch,
        SketchOf(solved->boundary->boundary, solved->solution, *answer_, piece_bytes_, progress));
    return sampler_.Add(is_by_frequency_ ? description.frequency : description.wavenumber.real(),
                        std::move(sketch), progress);
  }

  std::optional<SweepStep> Next() const override {
    const std::optional<double> position = sampler_.next();
    if (!position) return std::nullopt;
    // The first three are the lowest, the highest and the middle, as in a plain sweep.
    const bool is_estimated = has_accuracy_ || (has_estimates_ && sampler_.samples().size() < 3);
    return SweepStep{{Wavenumber(*position), imaginary_}, Hertz(*position), is_estimated};
  }

  std::optional<InterpolationDescription> Interpolation() const override {
    InterpolationDescription made;
    made.nodes = sampler_.samples().positions();
    made.weights = sampler_.fit().weights();
    made.tolerance = tolerance_;
    made.is_confirmed = sampler_.is_confirmed();
    made.estimated_error = sampler_.estimated_error();
    for (const auto& [position, width, is_resolved] : sampler_.Resonances())
      made.resonances.push_back({Hertz(position), Wavenumber(position), Hertz(width), is_resolved});
    if (!made.is_confirmed) {
      made.warnings.push_back(absl::StrFormat(
          "The adaptive sweep reached its limit of %d solves before it could confirm the "
          "interpolation within %g. Its last predictions were off by up to %.1e. Values between "
          "the solved steps may be wrong, and resonances may be missing. Allow more solves, narrow "
          "the range, or lower the solves' own tolerance.",
          made.nodes.size(), tolerance_, made.estimated_error));
    }
    const auto is_unresolved = [](const auto& resonance) { return !resonance.is_resolved; };
    if (const auto first = std::ranges::find_if(made.resonances, is_unresolved);
        first != made.resonances.end()) {
      made.warnings.push_back(absl::StrFormat(
          "Too narrow to resolve: %d of the resonances, the first at %.6g Hz. Within their widths, "
          "which are only upper bounds, the response is not known. Give the problem losses, or "
          "lower the solves' own tolerance.",
          std::ranges::count_if(made.resonances, is_unresolved), first->frequency));
    }
    return made;
  }

 private:
  double Hertz(double position) const {
    return is_by_frequency_ ? position : position / per_hertz_;
  }
  double Wavenumber(double position) const {
    return is_by_frequency_ ? per_hertz_ * position : position;
  }

  AdaptiveSampler sampler_;
  SolutionDescription::Array first_array_ = {};
  double tolerance_;
  std::shared_ptr<const AnswerSpec> answer_;
  int64_t piece_bytes_;
  double per_hertz_;
  double imaginary_;
  bool is_by_frequency_;
  bool has_estimates_;
  bool has_accuracy_;
};

}  // namespace

std::unique_ptr<SweepSteps> ListedSteps(const v1::SolveRequest& request,
                                        const PlannedSweep& planned) {
  return std::make_unique<Listed>(request, planned);
}

std::unique_ptr<SweepSteps> AdaptiveSteps(const v1::SolveRequest& request,
                                          const PlannedSweep& planned,
                                          const SamplerOptions& options, int64_t piece_bytes) {
  return std::make_unique<Adaptive>(request, planned, options, piece_bytes);
}

}  // namespace h2bem::server
