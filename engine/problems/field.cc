#include "engine/problems/field.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "absl/strings/str_cat.h"
#include "engine/base/memory.h"
#include "engine/base/status_macros.h"
#include "engine/base/threads.h"
#include "engine/mesh/wording.h"
#include "engine/problems/layer_field.h"
#include "engine/problems/locator.h"

namespace h2bem {
namespace {

constexpr int64_t kPointsAtOnce = 64;
// In sizes of the mesh.
constexpr double kFarthest = 1e12;

constexpr Scalar kNaN(std::numeric_limits<double>::quiet_NaN(),
                      std::numeric_limits<double>::quiet_NaN());
constexpr FieldSample kNoSample = {kNaN, {kNaN, kNaN, kNaN}};

using AddOne = void (LayerField::Evaluator::*)(const Vec3&, std::span<FieldSample>);

absl::Status CheckMemoryFor(size_t points, size_t loads) {
  const size_t bytes = points * (sizeof(Vec3) + 2 * loads * sizeof(FieldSample));
  return CheckMemory(static_cast<int64_t>(bytes), absl::StrCat("the field at ", points, " points"));
}

absl::StatusOr<FieldSamples> SumLayers(const Boundary& boundary, const Solution& solution,
                                       std::span<const Vec3> points, bool has_gradient,
                                       bool may_compress, AddOne add, Progress& progress) {
  const size_t loads = solution.incident.size();
  H2BEM_RETURN_IF_ERROR(CheckMemoryFor(points.size(), loads));
  FieldSamples samples(loads, std::vector<FieldSample>(points.size()));
  H2BEM_ASSIGN_OR_RETURN(const ScaledSurface surface, ScaleSurface(boundary.mesh(), progress));
  for (const LayerPotential& layer : solution.layers) {
    if (AreZero(layer.densities)) continue;
    H2BEM_ASSIGN_OR_RETURN(const LayerField field,
                           LayerField::Create(boundary, surface, layer,
                                              {solution.wavenumber, solution.summary.tolerance,
                                               has_gradient, may_compress ? std::ssize(points) : 0},
                                              progress));
    const int64_t grain = std::clamp<int64_t>(std::ssize(points) / kPointsAtOnce, 1, kPointsAtOnce);
    ParallelForRanges(std::ssize(points), grain, [&](int64_t begin, int64_t end) {
      LayerField::Evaluator evaluator(field);
      std::vector<FieldSample> sums;
      for (int64_t i = begin; i < end && !progress.cancelled(); ++i) {
        sums.assign(loads, {});
        (evaluator.*add)(points[i], sums);
        for (size_t load = 0; load < loads; ++load) samples[load][i].Add(1, sums[load]);
      }
    });
  }
  H2BEM_RETURN_IF_ERROR(progress.status());
  return samples;
}

bool HasSourceAt(const std::vector<Wave>& waves, const Vec3& point, const Locator& locator) {
  return std::ranges::any_of(waves, [&](const Wave& wave) {
    return wave.kind == Wave::kPointSource && Norm(wave.vector - point) <= locator.resolution();
  });
}

Location Locate(const Locator& locator, const Solution& solution, const Vec3& point) {
  const Place place = locator.Find(point);
  if (place == Place::kOnSurface) return Location::kOnSurface;
  const bool is_wrong =
      solution.conducts.empty() && (place == Place::kOutside) != solution.is_exterior;
  return is_wrong ? Location::kWrongSide : Location::kInDomain;
}

// From the samples at the points in the domain to those at all points.
void Spread(const std::vector<Location>& locations, std::vector<FieldSample>& samples) {
  size_t next = samples.size();
  samples.resize(locations.size());
  for (size_t i = samples.size(); i-- > 0;) {
    samples[i] = locations[i] == Location::kInDomain ? samples[--next] : kNoSample;
  }
}

}  // namespace

absl::StatusOr<FieldSamples> SampleField(const Boundary& boundary, const Solution& solution,
                                         std::span<const Vec3> points, const FieldOptions& options,
                                         Progress& progress) {
  H2BEM_ASSIGN_OR_RETURN(
      FieldSamples samples,
      SumLayers(boundary, solution, points, options.has_gradient, /*may_compress=*/true,
                &LayerField::Evaluator::AddField, progress));
  ParallelForRanges(std::ssize(points), 4096, [&](int64_t begin, int64_t end) {
    for (size_t load = 0; load < samples.size(); ++load) {
      for (int64_t i = begin; i < end; ++i) {
        samples[load][i].value += solution.constants[load];
        if (!options.is_scattered)
          samples[load][i].Add(1,
                               WaveField(solution.incident[load], solution.wavenumber, points[i]));
      }
    }
  });
  return samples;
}

absl::StatusOr<Field> EvaluateField(const Boundary& boundary, const Solution& solution,
                                    std::span<const Vec3> points, const FieldOptions& options,
                                    Progress& progress) {
  const Box& bounds = boundary.checked().report.bounds;
  for (size_t i = 0; i < points.size(); ++i) {
    if (Norm(points[i] - bounds.center()) <= kFarthest * bounds.diameter()) continue;
    return absl::InvalidArgumentError(
        absl::StrCat("points: point ", i, " is ", PointText(points[i]),
                     ", but must be finite, and within ", kFarthest, " sizes of the mesh"));
  }
  Field field = {std::vector<Location>(points.size()), {}};
  const Locator locator(boundary, solution.conducts);
  ParallelForRanges(std::ssize(points), 1024, [&](int64_t begin, int64_t end) {
    for (int64_t i = begin; i < end && !progress.cancelled(); ++i) {
      field.locations[i] = Locate(locator, solution, points[i]);
    }
  });
  std::vector<Vec3> valid;
  for (size_t i = 0; i < points.size(); ++i) {
    if (field.locations[i] == Location::kInDomain) valid.push_back(points[i]);
  }
  H2BEM_RETURN_IF_ERROR(CheckMemoryFor(points.size(), solution.incident.size()));
  H2BEM_ASSIGN_OR_RETURN(field.samples, SampleField(boundary, solution, valid, options, progress));

  for (std::vector<FieldSample>& samples : field.samples) Spread(field.locations, samples);
  for (size_t load = 0; load < field.samples.size() && !options.is_scattered; ++load) {
    for (size_t i = 0; i < points.size(); ++i) {
      if (!HasSourceAt(solution.incident[load], points[i], locator)) continue;
      field.locations[i] = Location::kAtSource;
      field.samples[load][i] = kNoSample;
    }
  }
  return field;
}

absl::StatusOr<FieldSamples> EvaluateFarField(const Boundary& boundary, const Solution& solution,
                                              std::span<const Vec3> directions, Progress& progress,
                                              bool is_total) {
  if (!solution.is_exterior) {
    return absl::InvalidArgumentError(
        "the solution is that of an interior problem, and so has no far field");
  }
  std::vector<Vec3> units;
  for (const Vec3& direction : directions) {
    units.push_back(Direction(direction));
    if (Norm(units.back()) > 0.5) continue;
    return absl::InvalidArgumentError(absl::StrCat("directions: direction ", units.size() - 1,
                                                   " is ", PointText(direction),
                                                   ", but must be finite and not 0"));
  }
  // A dipole's pattern is κ times the size smaller than those of its charges, which cancel.
  // Compression keeps their sum only in single precision.
  constexpr double kLeastPhase = 1e-2;
  const double phase = std::abs(solution.wavenumber) * boundary.checked().report.bounds.diameter();
  H2BEM_ASSIGN_OR_RETURN(FieldSamples pattern,
                         SumLayers(boundary, solution, units, /*has_gradient=*/false,
                                   /*may_compress=*/phase == 0 || phase >= kLeastPhase,
                                   &LayerField::Evaluator::AddFarField, progress));
  for (size_t load = 0; load < pattern.size() && is_total; ++load) {
    for (size_t i = 0; i < units.size(); ++i)
      pattern[load][i].value += WavePattern(solution.incident[load], solution.wavenumber, units[i]);
  }
  return pattern;
}

}  // namespace h2bem
