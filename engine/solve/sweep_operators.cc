#include "engine/solve/sweep_operators.h"

#include <algorithm>
#include <limits>
#include <memory>
#include <span>
#include <utility>

#include "engine/base/memory.h"
#include "engine/base/status_macros.h"
#include "engine/solve/sweep_guesses.h"

namespace h2bem {
namespace {

// A band must serve enough steps to repay its nodes, and each step reads all of them.
constexpr double kMostNodesForAStep = 0.6;
constexpr int kMostNodes = 20;
// A plan looks at no more steps than this.
constexpr int64_t kMostPlannedSteps = 120;
// A preconditioner serves wavenumbers that differ by this part.
constexpr double kPreconditionerRange = 0.2;

int64_t RankAmongAlike(const SweepOperators::Request& request) {
  return std::ranges::count_if(
      std::span(request.planned).first(request.index),
      [&](const PlannedOperator& each) { return AreAlike(each.options, request.options()); });
}

// The operator that stands for the request's in another plan.
std::optional<AssemblyOptions> Counterpart(const SweepOperators::Request& request,
                                           const SystemPlan& plan) {
  if (request.system >= plan.systems.size()) return std::nullopt;
  int64_t rank = RankAmongAlike(request);
  for (const PlannedOperator& each :
       OperatorsOf(plan.systems[request.system], plan.setting.boundary(),
                   std::numeric_limits<int64_t>::max())) {
    if (AreAlike(each.options, request.options()) && rank-- == 0) return each.options;
  }
  return std::nullopt;
}

// The weights and the medium's wavenumber are taken to be linear in the step's. Where they are not,
// the band's fit finds that out, and the step is assembled in full.
AssemblyOptions Between(const AssemblyOptions& first, const AssemblyOptions& last, Scalar part) {
  AssemblyOptions options = std::abs(last.wavenumber) > std::abs(first.wavenumber) ? last : first;
  options.surface = first.surface;
  options.tolerance = std::min(first.tolerance, last.tolerance);
  options.serves_once = false;
  options.wavenumber = first.wavenumber + part * (last.wavenumber - first.wavenumber);
  for (const Term term : kTerms)
    options.weights[term] = first.weights[term] + part * (last.weights[term] - first.weights[term]);
  return options;
}

bool MayHaveBand(const PlannedOperator& planned) {
  return planned.role != OperatorRole::kPreconditioner && planned.slices == 1 &&
         planned.options.wavenumber.real() != 0 && planned.options.weights.has_kernel();
}

}  // namespace

SweepOperators::SweepOperators(std::vector<Scalar> wavenumbers, PlanAt plan_at)
    : expected_(std::move(wavenumbers)), plan_at_(std::move(plan_at)) {
  std::erase_if(expected_, [](Scalar wavenumber) { return wavenumber.real() == 0; });
}

SweepOperators::Family& SweepOperators::FamilyOf(const Request& request) {
  const int64_t rank = RankAmongAlike(request);
  for (Family& family : families_) {
    if (family.system == request.system && family.rank == rank &&
        AreAlike(family.last, request.options())) {
      return family;
    }
  }
  return families_.emplace_back(Family{request.system, rank, request.options()});
}

// It tries all the expected steps, and then ever fewer of the nearest ones.
absl::StatusOr<std::optional<SweepOperators::PlannedBand>> SweepOperators::PlanWidestBand(
    const Request& request, int64_t most_bytes, Progress& progress) const {
  const Scalar here = request.setting.wavenumber();
  std::vector<Scalar> nearest = expected_;
  if (std::ranges::count(nearest, here) == 0) nearest.push_back(here);
  std::ranges::sort(nearest, {}, [&](Scalar each) { return std::abs(each - here); });
  for (int64_t count = std::ssize(nearest); count >= kLeastStepsOfABand; count = count * 3 / 5) {
    std::vector<Scalar> steps(nearest.begin(), nearest.begin() + count);
    std::ranges::sort(steps, {}, [](Scalar each) { return std::abs(each); });
    if (steps.front() == steps.back()) break;
    std::vector<AssemblyOptions> ends;
    for (const Scalar end : {steps.front(), steps.back()}) {
      if (end == here) {
        ends.push_back(request.options());
      } else if (const absl::StatusOr<SystemPlan> plan = plan_at_(end, progress); plan.ok()) {
        if (const auto other = Counterpart(request, *plan)) ends.push_back(*other);
      }
    }
    H2BEM_RETURN_IF_ERROR(progress.status());
    if (ends.size() < 2) continue;
    ends[0].tolerance = std::min(ends[0].tolerance, request.options().tolerance);
    std::vector<AssemblyOptions> operators;
    const int64_t planned = std::min(count, kMostPlannedSteps);
    for (int64_t i = 0; i < planned; ++i) {
      const Scalar step = steps[i * (count - 1) / (planned - 1)];
      operators.push_back(
          Between(ends[0], ends[1], (step - steps.front()) / (steps.back() - steps.front())));
    }
    H2BEM_ASSIGN_OR_RETURN(
        std::optional<BandPlan> plan,
        PlanBand(
            request.setting.boundary().mesh(), operators,
            std::min(kMostNodes, static_cast<int>(kMostNodesForAStep * static_cast<double>(count))),
            most_bytes, progress));
    if (plan) return PlannedBand{*std::move(plan), std::abs(steps.front()), std::abs(steps.back())};
  }
  return std::nullopt;
}

absl::Status SweepOperators::AddBand(const Request& request, const OperatorSource& source,
                                     Family& family, Progress& progress) {
  const double here = std::abs(request.setting.wavenumber());
  std::erase_if(family.bands, [&](const Band& band) {
    return band.near_field.Get() == nullptr || (band.lowest <= here && here <= band.highest);
  });
  int64_t most_bytes =
      source.most_bytes_for_one_use / std::ranges::count_if(request.planned, MayHaveBand);
  for (const Band& band : family.bands) most_bytes -= band.bytes;
  H2BEM_ASSIGN_OR_RETURN(
      std::optional<PlannedBand> planned,
      PlanWidestBand(request, std::min(most_bytes, AvailableMemory() / 2), progress));
  // A band that is lost soon, or cannot be had, must not cost more than the steps themselves.
  family.pause = planned ? std::ssize(planned->plan.nodes) : std::ssize(expected_) / 8 + 1;
  if (!planned) return absl::OkStatus();
  const int64_t bytes = planned->plan.bytes;
  H2BEM_ASSIGN_OR_RETURN(const DeviceSet devices, source.devices());
  absl::StatusOr<NearFieldBand> band = NearFieldBand::Create(
      request.setting.boundary().mesh(), std::move(planned->plan), devices, progress);
  if (absl::IsResourceExhausted(band.status())) return absl::OkStatus();
  H2BEM_RETURN_IF_ERROR(band.status());
  family.bands.push_back({{std::make_shared<const NearFieldBand>(*std::move(band)), bytes},
                          planned->lowest,
                          planned->highest,
                          bytes});
  return absl::OkStatus();
}

absl::StatusOr<std::optional<AssembledOperator>> SweepOperators::FromBands(
    const Request& request, const OperatorSource& source, Progress& progress) {
  H2BEM_ASSIGN_OR_RETURN(const DeviceSet devices, source.devices());
  for (const Band& band : FamilyOf(request).bands) {
    const std::shared_ptr<const NearFieldBand> near_field = band.near_field.Get();
    if (near_field == nullptr) continue;
    auto assembled = near_field->Assemble(request.setting.boundary().mesh(), request.options(),
                                          devices, progress);
    // The step may fit once the band has gone.
    if (absl::IsResourceExhausted(assembled.status())) break;
    if (!assembled.ok() || assembled->has_value()) return assembled;
  }
  return std::nullopt;
}

absl::StatusOr<AssembledOperator> SweepOperators::Assemble(const Request& request,
                                                           const OperatorSource& source,
                                                           Progress& progress) {
  const PlannedOperator& planned = request.planned[request.index];
  const AssemblyOptions& options = planned.options;
  Family& family = FamilyOf(request);
  // The source itself keeps those on the whole mesh in the form of blocks.
  if (planned.role == OperatorRole::kPreconditioner &&
      (options.surface || options.form != OperatorForm::kBlocks)) {
    const auto kept = family.preconditioner ? family.preconditioner->Get() : nullptr;
    if (kept != nullptr && std::abs(options.wavenumber - family.last.wavenumber) <=
                               kPreconditionerRange * std::abs(options.wavenumber)) {
      return AssembledOperator{{kept, kept->matrix.get()}, kept->summary};
    }
    family.preconditioner.reset();
    // It is made for a wavenumber some way toward the next step, and so serves twice as long.
    AssemblyOptions ahead = options;
    const Scalar here = request.setting.wavenumber();
    const auto next = std::ranges::find_if(expected_, [&](Scalar each) { return each != here; });
    if (next != expected_.end() && options.wavenumber.real() != 0)
      ahead.wavenumber *=
          1 + std::copysign(0.9 * kPreconditionerRange, std::abs(*next) - std::abs(here));
    H2BEM_ASSIGN_OR_RETURN(AssembledOperator made, source.assemble(ahead, planned.role, progress));
    const auto shared = std::make_shared<const AssembledOperator>(std::move(made));
    family.last = std::move(ahead);
    family.preconditioner.emplace(shared, shared->matrix->bytes());
    return AssembledOperator{{shared, shared->matrix.get()}, shared->summary};
  }
  if (MayHaveBand(planned)) {
    const bool may_add = family.pause-- <= 0;
    H2BEM_ASSIGN_OR_RETURN(std::optional<AssembledOperator> assembled,
                           FromBands(request, source, progress));
    if (!assembled && may_add) {
      H2BEM_RETURN_IF_ERROR(AddBand(request, source, family, progress));
      H2BEM_ASSIGN_OR_RETURN(assembled, FromBands(request, source, progress));
    }
    if (assembled) return *std::move(assembled);
  }
  return source.assemble(options, planned.role, progress);
}

void SweepOperators::Finish(Scalar wavenumber) {
  if (const auto found = std::ranges::find(expected_, wavenumber); found != expected_.end())
    expected_.erase(found);
  for (Family& family : families_) {
    std::erase_if(family.bands, [&](const Band& band) {
      return std::ranges::none_of(expected_, [&](Scalar each) {
        return band.lowest <= std::abs(each) && std::abs(each) <= band.highest;
      });
    });
  }
}

absl::StatusOr<int64_t> SweepOperators::EstimateBytes(const SystemPlan& plan, int64_t most_bytes,
                                                      Progress& progress) const {
  int64_t bytes = 0;
  for (size_t system = 0; system < plan.systems.size(); ++system) {
    const std::vector<PlannedOperator> planned =
        OperatorsOf(plan.systems[system], plan.setting.boundary(), most_bytes);
    for (size_t index = 0; index < planned.size(); ++index) {
      if (!MayHaveBand(planned[index])) continue;
      H2BEM_ASSIGN_OR_RETURN(
          const std::optional<PlannedBand> band,
          PlanWidestBand({plan.setting, system, planned, index},
                         most_bytes / std::ranges::count_if(planned, MayHaveBand), progress));
      if (band) bytes += band->plan.bytes;
    }
    const MultiVector& b = plan.systems[system].right_side.known;
    bytes += SweepGuesses::MostBytes(b.rows() * b.count() * int64_t{sizeof(Scalar)});
  }
  return bytes;
}

}  // namespace h2bem
