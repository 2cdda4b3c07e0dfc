#include "engine/potentials/field.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "engine/base/field_error.h"
#include "engine/base/status_macros.h"
#include "engine/base/threads.h"
#include "engine/mesh/wording.h"
#include "engine/potentials/layer_sums.h"
#include "engine/problems/locator.h"

namespace h2bem {
namespace {

// No point may be more than so many sizes of the mesh away.
constexpr double kFarthest = 1e12;

constexpr Scalar kNaN(std::numeric_limits<double>::quiet_NaN(),
                      std::numeric_limits<double>::quiet_NaN());
constexpr FieldSample kNoSample = {kNaN, {kNaN, kNaN, kNaN}};

// Where the points lie. Without locations, all are in the domain.
struct Places {
  std::span<const Location> locations;
  double resolution = 0;

  bool IsInDomain(size_t point) const {
    return locations.empty() || locations[point] == Location::kInDomain ||
           locations[point] == Location::kAtSource;
  }
};

bool HasSourceAt(const std::vector<Wave>& waves, const Vec3& point, double resolution) {
  return std::ranges::any_of(waves, [&](const Wave& wave) {
    return wave.kind == Wave::kPointSource && Norm(wave.vector - point) <= resolution;
  });
}

Location Locate(const Locator& locator, const Solution& solution, const Vec3& point,
                const FieldOptions& options) {
  const auto has_source = [&](const std::vector<Wave>& waves) {
    return HasSourceAt(waves, point, locator.resolution());
  };
  const Place place = locator.Find(point);
  if (place == Place::kOnSurface) return Location::kOnSurface;
  if (solution.conducts.empty() && (place == Place::kOutside) != solution.is_exterior)
    return Location::kWrongSide;
  return !options.is_scattered && std::ranges::any_of(solution.incident, has_source)
             ? Location::kAtSource
             : Location::kInDomain;
}

absl::Status Sample(const Boundary& boundary, const Solution& solution,
                    std::span<const Vec3> points, const Places& places, const FieldOptions& options,
                    TakeSamples take, Progress& progress) {
  const auto add = [&](LayerField::Evaluator& evaluator, size_t i, std::span<FieldSample> sums) {
    if (places.IsInDomain(i)) evaluator.AddField(points[i], sums);
  };
  const auto complete = [&](size_t load, size_t i, FieldSample& sample) {
    const std::vector<Wave>& waves = solution.incident[load];
    if (!places.IsInDomain(i) ||
        (!options.is_scattered && HasSourceAt(waves, points[i], places.resolution))) {
      sample = kNoSample;
      return;
    }
    sample.value += solution.constants[load];
    if (!options.is_scattered) sample.Add(1, WaveField(waves, solution.wavenumber, points[i]));
  };
  const auto finish = [&](size_t load, size_t first, std::span<FieldSample> samples) {
    ParallelForRanges(std::ssize(samples), 4096, [&](int64_t begin, int64_t end) {
      for (int64_t i = begin; i < end; ++i) complete(load, first + i, samples[i]);
    });
    return take(load, samples);
  };
  int64_t uses = 0;
  for (size_t i = 0; i < points.size(); ++i) uses += places.IsInDomain(i) ? 1 : 0;
  return SumLayers(boundary, solution, points.size(),
                   {options.has_gradient, uses, options.piece_bytes}, add, finish, progress);
}

}  // namespace

absl::Status StreamField(const Boundary& boundary, const Solution& solution,
                         std::span<const Vec3> points, const FieldOptions& options,
                         std::vector<Location>& locations, TakeSamples take, Progress& progress) {
  const Box& bounds = boundary.checked().report.bounds;
  for (size_t i = 0; i < points.size(); ++i) {
    if (Norm(points[i] - bounds.center()) <= kFarthest * bounds.diameter()) continue;
    return FieldError("points", ": point ", i, " is ", PointText(points[i]),
                      ", but must be finite, and within ", kFarthest, " sizes of the mesh");
  }
  locations.resize(points.size());
  const Locator locator(boundary, solution.conducts);
  ParallelForRanges(std::ssize(points), 1024, [&](int64_t begin, int64_t end) {
    for (int64_t i = begin; i < end && !progress.cancelled(); ++i)
      locations[i] = Locate(locator, solution, points[i], options);
  });
  return Sample(boundary, solution, points, {locations, locator.resolution()}, options, take,
                progress);
}

absl::StatusOr<MultiVector> NormalDerivatives(const Boundary& boundary, const Solution& solution,
                                              Progress& progress) {
  const Box& bounds = boundary.checked().report.bounds;
  const double least_offset = 1e-14 * (bounds.diameter() + Norm(bounds.center()));
  std::vector<int64_t> triangles;
  std::vector<Vec3> points;
  for (int64_t i = 0; i < std::ssize(boundary.areas()); ++i) {
    if (boundary.areas()[i] == 0) continue;
    const TriangleShape shape = boundary.Piece(i).shape;
    const double offset = std::max(1e-6 * boundary.areas()[i] / shape.radius, least_offset);
    triangles.push_back(i);
    points.push_back(shape.centroid + (solution.is_exterior ? offset : -offset) * shape.normal);
  }
  MultiVector t(std::ssize(boundary.areas()), std::ssize(solution.incident),
                solution.wavenumber.real() != 0);
  size_t taken = 0;
  const auto take = [&](size_t load, std::span<const FieldSample> samples) {
    for (const FieldSample& sample : samples) {
      const int64_t triangle = triangles[taken++ % triangles.size()];
      t.Set(triangle, load, sample.Derivative(boundary.Piece(triangle).shape.normal));
    }
    return absl::OkStatus();
  };
  H2BEM_RETURN_IF_ERROR(
      Sample(boundary, solution, points, Places(), {.has_gradient = true}, take, progress));
  return t;
}

absl::Status StreamFarField(const Boundary& boundary, const Solution& solution,
                            std::span<const Vec3> directions, const FarFieldOptions& options,
                            TakeSamples take, Progress& progress) {
  if (!solution.is_exterior) {
    return absl::InvalidArgumentError(
        "the solution is that of an interior problem, and so has no far field");
  }
  for (size_t i = 0; i < directions.size(); ++i) {
    if (Norm(Direction(directions[i])) > 0.5) continue;
    return FieldError("directions", ": direction ", i, " is ", PointText(directions[i]),
                      ", but must be finite and not 0");
  }
  // A dipole's pattern is κ times the size smaller than those of its charges, which cancel.
  // Compression keeps their sum only in single precision.
  constexpr double kLeastPhase = 1e-2;
  const double phase = std::abs(solution.wavenumber) * boundary.checked().report.bounds.diameter();
  const int64_t uses = phase == 0 || phase >= kLeastPhase ? std::ssize(directions) : 0;
  const auto add = [&](LayerField::Evaluator& evaluator, size_t i, std::span<FieldSample> sums) {
    evaluator.AddFarField(Direction(directions[i]), sums);
  };
  const auto finish = [&](size_t load, size_t first, std::span<FieldSample> pattern) {
    for (size_t i = 0; i < pattern.size() && options.is_total; ++i) {
      pattern[i].value += WavePattern(solution.incident[load], solution.wavenumber,
                                      Direction(directions[first + i]));
    }
    return take(load, pattern);
  };
  return SumLayers(boundary, solution, directions.size(),
                   {.uses = uses, .piece_bytes = options.piece_bytes}, add, finish, progress);
}

}  // namespace h2bem
