#include "engine/potentials/field.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <map>
#include <optional>
#include <span>
#include <vector>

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

// All of the field in a region but its layers. A solution without regions is the outermost one.
class Backgrounds {
 public:
  explicit Backgrounds(const Solution& solution) {
    if (!solution.map) {
      whole_ = {kOutermost, solution.wavenumber, {}, solution.constants, {}, {}};
      for (size_t load = 0; load < solution.incident.size(); ++load)
        whole_.incident[load] = solution.incident[load];
      by_region_[kOutermost] = &whole_;
    }
    for (const RegionField& field : solution.regions) by_region_[field.region] = &field;
  }
  Backgrounds(const Backgrounds&) = delete;
  Backgrounds& operator=(const Backgrounds&) = delete;

  // It is null for a region without a field.
  const RegionField* Find(int32_t region) const {
    const auto found = by_region_.find(region);
    return found == by_region_.end() ? nullptr : found->second;
  }

 private:
  RegionField whole_;
  std::map<int32_t, const RegionField*> by_region_;
};

// Where the points lie.
struct Places {
  Vec3 PointAt(size_t i) const {
    Vec3 point = points[i];
    if (!is_lifted.empty() && is_lifted[i] != 0) point[lift_axis] = lifted_coordinate;
    return point;
  }

  std::span<const Vec3> points;
  std::vector<int32_t> regions;  // It is kBeyond where there is no field.
  bool are_at_surface = false;
  double resolution = 0;
  // Points on an aperture are taken just above it.
  std::vector<uint8_t> is_lifted = {};  // NOLINT(readability-redundant-member-init): optional.
  int lift_axis = 0;
  double lifted_coordinate = 0;
};

bool HasSourceAt(std::span<const Wave> waves, const Vec3& point, double resolution) {
  return std::ranges::any_of(waves, [&](const Wave& wave) {
    return wave.kind == Wave::kPointSource && Norm(wave.vector - point) <= resolution;
  });
}

// region_of(i) gives no region on the surface.
template <class RegionOf>
void LocateAll(const Backgrounds& backgrounds, const FieldOptions& options,
               const RegionOf& region_of, Places& places, std::vector<Location>& locations,
               const Progress& progress) {
  const auto locate = [&](int64_t i) {
    const std::optional<int32_t> region = region_of(i);
    if (!region) return Location::kOnSurface;
    const RegionField* field = backgrounds.Find(*region);
    if (field == nullptr) return Location::kWrongSide;
    places.regions[i] = *region;
    const auto has_source = [&](const WavesByLoad::value_type& waves) {
      return HasSourceAt(waves.second, places.points[i], places.resolution);
    };
    return !options.is_scattered && std::ranges::any_of(field->incident, has_source)
               ? Location::kAtSource
               : Location::kInDomain;
  };
  locations.resize(places.points.size());
  ParallelForRanges(std::ssize(locations), 1024, [&](int64_t begin, int64_t end) {
    for (int64_t i = begin; i < end && !progress.cancelled(); ++i) locations[i] = locate(i);
  });
}

Places Locate(const Boundary& boundary, const Solution& solution, std::span<const Vec3> points,
              const FieldOptions& options, std::vector<Location>& locations,
              const Progress& progress) {
  const Backgrounds backgrounds(solution);
  Places places = {points, std::vector<int32_t>(points.size(), kBeyond)};
  if (solution.map) {
    const RegionLocator locator(*solution.map);
    places.resolution = locator.search().resolution();
    if (const std::optional<Plane>& plane = solution.map->mirrors.half_space) {
      places.is_lifted.resize(points.size());
      places.lift_axis = plane->axis;
      places.lifted_coordinate = locator.lifted_coordinate();
    }
    const auto region_of = [&](int64_t i) {
      const RegionLocator::Found found = locator.Find(points[i]);
      if (found.is_on_aperture) places.is_lifted[i] = 1;
      return found.region;
    };
    LocateAll(backgrounds, options, region_of, places, locations, progress);
    return places;
  }
  const Locator locator(boundary, solution.conducts);
  places.resolution = locator.search().resolution();
  const auto region_of = [&](int64_t i) -> std::optional<int32_t> {
    const Place place = locator.Find(points[i]);
    if (place == Place::kOnSurface) return std::nullopt;
    return !solution.conducts.empty() || (place == Place::kOutside) == solution.is_exterior
               ? kOutermost
               : kBeyond;
  };
  LocateAll(backgrounds, options, region_of, places, locations, progress);
  return places;
}

absl::Status Sample(const Boundary& boundary, const Solution& solution, const Places& places,
                    const FieldOptions& options, TakeSamples take, Progress& progress) {
  const Backgrounds backgrounds(solution);
  const auto point_at = [&](int32_t region, size_t i) {
    return places.regions[i] == region ? std::optional(places.PointAt(i)) : std::nullopt;
  };
  const auto complete = [&](size_t load, size_t i, FieldSample& sample) {
    const RegionField* field = backgrounds.Find(places.regions[i]);
    if (field == nullptr ||
        (!options.is_scattered &&
         HasSourceAt(WavesOf(field->incident, load), places.points[i], places.resolution))) {
      sample = kNoSample;
      return;
    }
    sample.value += field->constants[load];
    sample.Add(options.is_scattered ? -1 : 1,
               WaveField(WavesOf(options.is_scattered ? field->entering : field->incident, load),
                         field->wavenumber, places.points[i]));
  };
  const auto finish = [&](size_t load, size_t first, std::span<FieldSample> samples) {
    ParallelForRanges(std::ssize(samples), 4096, [&](int64_t begin, int64_t end) {
      for (int64_t i = begin; i < end; ++i) complete(load, first + i, samples[i]);
    });
    return take(load, samples);
  };
  LayerSumOptions sums = {
      options.has_gradient, {}, options.piece_bytes, false, places.are_at_surface};
  for (const int32_t region : places.regions) ++sums.uses[region];
  return SumLayers(boundary, solution, places.points.size(), sums, point_at, finish, progress);
}

}  // namespace

absl::Status CheckPoints(const Boundary& boundary, std::span<const Vec3> points) {
  const Box& bounds = boundary.checked().report.bounds;
  for (size_t i = 0; i < points.size(); ++i) {
    if (Norm(points[i] - bounds.center()) <= kFarthest * bounds.diameter()) continue;
    return FieldError("points", ": point ", i, " is ", PointText(points[i]),
                      ", but must be finite, and within ", kFarthest, " sizes of the mesh");
  }
  return absl::OkStatus();
}

absl::Status CheckDirections(std::span<const Vec3> directions) {
  for (size_t i = 0; i < directions.size(); ++i) {
    if (Norm(Direction(directions[i])) > 0.5) continue;
    return FieldError("directions", ": direction ", i, " is ", PointText(directions[i]),
                      ", but must be finite and not 0");
  }
  return absl::OkStatus();
}

absl::Status StreamField(const Boundary& users, const Solution& solution,
                         std::span<const Vec3> points, const FieldOptions& options,
                         std::vector<Location>& locations, TakeSamples take, Progress& progress) {
  const Boundary& boundary = solution.BoundaryOfLayers(users);
  H2BEM_RETURN_IF_ERROR(CheckPoints(boundary, points));
  return Sample(boundary, solution,
                Locate(boundary, solution, points, options, locations, progress), options, take,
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
      Sample(boundary, solution,
             {points, std::vector<int32_t>(points.size(), kOutermost), /*are_at_surface=*/true},
             {.has_gradient = true}, take, progress));
  return t;
}

absl::Status StreamFarField(const Boundary& users, const Solution& solution,
                            std::span<const Vec3> directions, const FarFieldOptions& options,
                            TakeSamples take, Progress& progress) {
  const Boundary& boundary = solution.BoundaryOfLayers(users);
  const Backgrounds backgrounds(solution);
  const RegionField* field = backgrounds.Find(kOutermost);
  if (!solution.is_exterior || field == nullptr) {
    return absl::InvalidArgumentError(
        "the solution is that of an interior problem, and so has no far field");
  }
  H2BEM_RETURN_IF_ERROR(CheckDirections(directions));
  // A dipole's pattern is κ times the size smaller than those of its charges, which cancel.
  // Compression keeps their sum only in single precision.
  constexpr double kLeastPhase = 1e-2;
  const double phase = std::abs(field->wavenumber) * boundary.checked().report.bounds.diameter();
  const int64_t uses = phase == 0 || phase >= kLeastPhase ? std::ssize(directions) : 0;
  const auto direction_at = [&](int32_t /*region*/, size_t i) {
    return std::optional(Direction(directions[i]));
  };
  const std::optional<Plane> floor = solution.map ? solution.map->mirrors.half_space : std::nullopt;
  const auto finish = [&](size_t load, size_t first, std::span<FieldSample> pattern) {
    for (size_t i = 0; i < pattern.size(); ++i) {
      const Vec3 direction = Direction(directions[first + i]);
      pattern[i].value +=
          options.is_total
              ? WavePattern(WavesOf(field->incident, load), field->wavenumber, direction)
              : -WavePattern(WavesOf(field->entering, load), field->wavenumber, direction);
      // A direction along the plane may miss it by the rounding of a sine.
      if (floor && direction[floor->axis] < -1e-12) pattern[i].value = 0;
    }
    return take(load, pattern);
  };
  return SumLayers(
      boundary, solution, directions.size(),
      {.uses = {{kOutermost, uses}}, .piece_bytes = options.piece_bytes, .are_directions = true},
      direction_at, finish, progress);
}

}  // namespace h2bem
