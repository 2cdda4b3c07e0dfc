#include "engine/adapt/refinement.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "engine/adapt/error_estimate.h"
#include "engine/adapt/estimate_constants.h"
#include "engine/adapt/first_mesh.h"
#include "engine/adapt/next_mesh.h"
#include "engine/base/memory.h"
#include "engine/base/status_macros.h"
#include "engine/base/stopwatch.h"
#include "engine/mesh/refine/split.h"

namespace h2bem {
namespace {

// An estimate can be too low, so it must end below a part of the accuracy. That of the first round
// has no earlier one to be checked against.
constexpr double kAcceptedPart = 0.7;
constexpr double kAcceptedPartAtFirst = 0.4;
// A mesh is planned for less, so that a narrow miss does not cost another round.
constexpr double kPlannedPart = 0.45;
// An estimate is raised at most so many times where the last one has proved too low.
constexpr double kMostCorrection = 4;
// Two answers may agree by chance, as at a single point. So an estimate is at least this part of
// what the last round led to expect.
constexpr double kLeastPartOfForecast = 0.2;
// Quartering grades toward sharp edges, which suits a conductor's flux. It may leave half the error
// of an interface's smoother potential, and nothing need cancel that. So this part of
// LevelPair::energy must meet the accuracy too, though most errors are far smaller.
constexpr double kPartOfEnergyLeft = 0.4;
// An answer may be far more sensitive to the operators than usual, as near a resonance. So the
// tolerance falls by the second of these after a round whose error is the first times its forecast.
constexpr double kMostErrorOverForecast = 3;
constexpr double kTightening = 0.3;

// The bounds on a mesh's triangles over those of the last.
constexpr double kLeastGrowth = 2;
constexpr double kMostGrowth = 8;
// A real mesh needs more triangles than the forecast, which takes them in fractions. Spanning
// triangles need more again, since their pieces are yet to be graded.
constexpr double kWasteOfCuts = 1.2;
constexpr double kWasteOfSpanning = 0.2;
// Under a limit, a last round is still worth its time from this growth on.
constexpr double kLeastGrowthAtLimit = 1.3;
// The refinement is given up if so many times the triangles have not halved the error.
constexpr double kGrowthWithoutGain = 100;

// The next round takes this much more for each triangle than its operators and levels did in the
// last. It has a lower tolerance, and needs room to work.
constexpr double kMarginOfMemory = 2;

// The error of one of a pair's levels, as their difference tells it.
double ErrorOf(const LevelPair& pair, bool is_fine) {
  return (kRemovedByQuartering.ErrorOverDifference(pair.shares.spanning) - (is_fine ? 1 : 0)) *
         pair.change;
}

class Refiner {
 public:
  Refiner(const LevelSolver& solver, const SolveSetting& setting, int64_t most_triangles,
          Progress& progress)
      : solver_(solver),
        options_(setting.options()),
        accuracy_(options_.accuracy.value_or(1)),
        most_triangles_(
            std::min(most_triangles, options_.max_refined_triangles.value_or(most_triangles))),
        warnings_(setting.warnings()),
        sharp_edges_(solver.base().start()),
        progress_(progress) {}

  absl::StatusOr<Solution> Run(SystemPlan plan) && {
    Subdivision first =
        FirstMesh(solver_.base(), solver_.question(), plan, most_triangles_ / 4, progress_);
    if (first.size() > most_triangles_ / 4) return WithoutRefinement(std::move(plan));
    H2BEM_ASSIGN_OR_RETURN(best_.coarse, first.size() == solver_.base().start().size()
                                             ? solver_.OnUsersMesh(std::move(plan))
                                             : OnFirstMesh(std::move(first)));
    absl::Status status = SolveFine(best_, accuracy_);
    if (status.ok()) EndRound(/*least_error=*/0);
    while (status.ok() && !IsEnough()) status = NextRound();
    H2BEM_RETURN_IF_ERROR(progress_.status());
    if (!rounds_.empty()) {
      const bool is_fine = !KeepsUsersMesh();
      return Finish(solver_.Deliver(std::move(best_), is_fine, Error()), status);
    }
    if (best_.coarse.refined != nullptr) return status;
    return Finish(std::move(best_.coarse.solution), status);
  }

 private:
  // The user's own mesh is kept if it is good enough.
  bool KeepsUsersMesh() const {
    return best_.coarse.refined == nullptr &&
           ErrorOf(best_, /*is_fine=*/false) <= kAcceptedPartAtFirst * accuracy_;
  }
  double Error() const { return rounds_.back().estimated_error; }
  // This must meet the accuracy. It is too high on most meshes to serve as the estimate.
  double CautiousError() const {
    return std::max({Error(), kPartOfEnergyLeft * best_.energy, inherited_error_});
  }
  bool IsEnough() const {
    const double error = CautiousError();
    if (rounds_.size() > 1) return error <= kAcceptedPart * accuracy_;
    // A first mesh that had to be cut has barely begun to show its features.
    return KeepsUsersMesh() ||
           (best_.coarse.refined == nullptr && error <= kAcceptedPartAtFirst * accuracy_);
  }

  // The operators' errors must stay below that which is expected of the round.
  SolverOptions OptionsFor(double error) const {
    SolverOptions options = options_;
    options.usual_tolerance = tolerance_factor_ * error;
    return options;
  }

  // The user's mesh may be good enough, and otherwise gives the best answer that there is.
  absl::StatusOr<Solution> WithoutRefinement(SystemPlan plan) {
    absl::StatusOr<Solution> solution = SolveAndEstimate(solver_, std::move(plan), progress_);
    // It is too coarse for the waves.
    if (absl::IsInvalidArgument(solution.status())) return AtLimit();
    H2BEM_RETURN_IF_ERROR(solution.status());
    return Finish(*std::move(solution), AtLimit());
  }

  absl::StatusOr<Level> OnFirstMesh(Subdivision mesh) const {
    const int32_t triangles = mesh.size();
    absl::StatusOr<Level> level = solver_.On(std::move(mesh), OptionsFor(accuracy_), nullptr);
    if (!absl::IsResourceExhausted(level.status())) return level;
    return absl::ResourceExhaustedError(absl::StrCat("the waves and the gaps need at least ",
                                                     triangles, " triangles, on which ",
                                                     level.status().message()));
  }

  absl::Status SolveFine(LevelPair& pair, double expected_error) {
    if (!pair.coarse.solution.summary.krylov.converged) return NotConverged();
    if (4 * int64_t{pair.coarse.mesh.size()} > most_triangles_) return AtLimit();
    progress_.Report({rounds_, /*is_estimating=*/true});
    H2BEM_ASSIGN_OR_RETURN(pair.fine, solver_.On(Quartered(pair.coarse.mesh.NextGeneration()),
                                                 OptionsFor(expected_error), &pair.coarse));
    if (!pair.fine.solution.summary.krylov.converged) return NotConverged();
    return solver_.Compare(pair);
  }

  void EndRound(double least_error) {
    const bool is_fine = !KeepsUsersMesh();
    const Level& level = is_fine ? best_.fine : best_.coarse;
    const SolveSummary& summary = level.solution.summary;
    const double error = std::max({correction_ * ErrorOf(best_, is_fine), least_error,
                                   kHiddenPartOfTolerance * summary.tolerance});
    rounds_.push_back(
        {level.mesh.size(), summary.unknowns, best_.difference.answer, error, stopwatch_.Lap()});
    progress_.Report({rounds_});
  }

  static absl::Status NotConverged() { return absl::AbortedError("a solve did not converge"); }
  absl::Status AtLimit() const {
    return absl::ResourceExhaustedError(
        absl::StrCat("a finer mesh would have more than ", most_triangles_, " triangles"));
  }

  // The error of the next round's finer mesh, if its coarser one were no better than this round's.
  double ErrorWithoutGain() const {
    const double of_coarse =
        std::max({correction_ * ErrorOf(best_, /*is_fine=*/false), Error(), inherited_error_});
    return std::max(of_coarse * (1 - kRemovedByQuartering.usual), kPartOfEnergyLeft * best_.energy);
  }

  // If more than one round is left, the last should still grow by much.
  double WantedGrowth(const NextMesh& next) const {
    const double needed = (kWasteOfCuts + kWasteOfSpanning * best_.shares.spanning) *
                          next.GrowthFor(kPlannedPart * accuracy_ / ErrorWithoutGain());
    return std::clamp(needed <= kMostGrowth ? needed : needed / (kMostGrowth / 2), kLeastGrowth,
                      kMostGrowth);
  }

  absl::StatusOr<double> AllowedGrowth(double wanted) const {
    const Level& last = best_.fine;
    const double bytes =
        kMarginOfMemory * static_cast<double>(last.solution.summary.bytes +
                                              LevelBytes(solver_.question(), last.mesh.size()));
    double growth = std::min(wanted, static_cast<double>(most_triangles_) / last.mesh.size());
    if (growth < kLeastGrowthAtLimit) return AtLimit();
    if (!MakeRoom(std::llround(growth * bytes), Sacrifice::kRecoverable))
      growth = std::min(growth, static_cast<double>(AvailableMemory() - kMemoryMargin) / bytes);
    if (growth >= kLeastGrowthAtLimit) return growth;
    return absl::ResourceExhaustedError("there is too little memory for a finer mesh");
  }

  bool HasStalled() const {
    return std::ranges::any_of(rounds_, [&](const Round& round) {
      return kGrowthWithoutGain * static_cast<double>(round.triangles) <= best_.fine.mesh.size() &&
             round.estimated_error < 2 * Error();
    });
  }

  // Two rounds' answers lie as far apart as their errors do. If that is more than their estimates
  // say, quartering removes less than usual, as across a gap that is narrower than the triangles.
  void Correct(const LevelPair& next) {
    const double before = ErrorOf(best_, /*is_fine=*/true);
    const double gain = std::max(before - ErrorOf(next, /*is_fine=*/true), before / 2);
    if (gain > 0)
      correction_ =
          std::clamp(solver_.Distance(best_.fine, next.fine) / gain, 1.0, kMostCorrection);
  }

  // One cut ends a triangle's spanning, and so lowers the estimate, before its pieces are graded.
  // If the difference has hardly fallen, the error may not have either. The third power makes that
  // bound vanish soon.
  double InheritedError(const LevelPair& next) const {
    const double part_left = next.change < best_.change ? next.change / best_.change : 1;
    return ErrorOf(best_, /*is_fine=*/true) * std::pow(part_left, 3);
  }

  absl::Status NextRound() {
    if (HasStalled())
      return absl::AbortedError(
          "finer meshes do not reduce it, as for an answer that is 0 or infinite");
    best_.fine.systems.clear();
    const NextMesh next(solver_.base(), best_.coarse.mesh, best_.shares);
    H2BEM_ASSIGN_OR_RETURN(const double growth, AllowedGrowth(WantedGrowth(next)));
    const double forecast = ErrorWithoutGain() * next.PartLeftBy(growth);
    const double expected = std::max(forecast, kPlannedPart * accuracy_);
    LevelPair pair;
    H2BEM_ASSIGN_OR_RETURN(pair.coarse, solver_.On(next.Make(growth, sharp_edges_, progress_),
                                                   OptionsFor(expected), &best_.coarse));
    H2BEM_RETURN_IF_ERROR(SolveFine(pair, expected));
    Correct(pair);
    inherited_error_ = InheritedError(pair);
    best_ = std::move(pair);
    EndRound(kLeastPartOfForecast * forecast);
    if (Error() > kMostErrorOverForecast * expected) tolerance_factor_ *= kTightening;
    return absl::OkStatus();
  }

  // `status` says why the refinement ended, if it did so early.
  Solution Finish(Solution solution, const absl::Status& status) {
    SolveSummary& summary = solution.summary;
    if (solution.refined)
      summary.warnings.insert(summary.warnings.begin(), warnings_.begin(), warnings_.end());
    summary.error.accuracy = accuracy_;
    const std::optional<double> error = summary.error.estimate;
    summary.error.is_accuracy_missed = error.value_or(1) > accuracy_;
    if (summary.error.is_accuracy_missed) {
      summary.warnings.push_back(
          absl::StrFormat("The accuracy %g was not reached, and %s: %s.", accuracy_,
                          error ? absl::StrFormat("the estimated error is %.2g", *error)
                                : "the error was not estimated",
                          status.message()));
    }
    double seconds = stopwatch_.Lap();
    for (const Round& round : rounds_) seconds += round.seconds;
    summary.error.seconds = std::max(seconds - summary.setup_seconds - summary.solve_seconds, 0.0);
    summary.error.rounds = std::move(rounds_);
    return solution;
  }

  const LevelSolver& solver_;
  SolverOptions options_;
  double accuracy_;
  int64_t most_triangles_;
  std::vector<std::string> warnings_;  // Those about the user's description.
  SharpEdges sharp_edges_;
  Progress& progress_;
  Stopwatch stopwatch_;
  std::vector<Round> rounds_;
  LevelPair best_;
  double correction_ = 1;  // The factor by which its difference underrates its error.
  double inherited_error_ = 0;
  double tolerance_factor_ = kToleranceOverError;
};

}  // namespace

absl::StatusOr<Solution> Refine(const LevelSolver& solver, SystemPlan plan, int64_t most_triangles,
                                Progress& progress) {
  const SolveSetting setting = plan.setting;
  return Refiner(solver, setting, most_triangles, progress).Run(std::move(plan));
}

}  // namespace h2bem
