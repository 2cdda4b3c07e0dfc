#include "engine/potentials/wave_field.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "engine/base/status_macros.h"
#include "engine/base/threads.h"
#include "engine/plane_waves/outgoing_harmonics.h"
#include "engine/plane_waves/translation_error.h"
#include "engine/plane_waves/wave_sum.h"
#include "engine/plane_waves/whole_pattern.h"

namespace h2bem {
namespace {

// A square of the degree costs a point about a sixteenth of what a triangle does.
constexpr double kDegrees2OfATriangle = 16;
// The harmonics that are left out each add this part of the error.
constexpr double kPartOfAHarmonic = 0.01;
constexpr int64_t kBearingsAtOnce = 256;

struct TargetInCell {
  Cell cell;
  int32_t index;
};

// One load's sources. They are scaled to about 1, for the range of single precision.
struct LoadSources {
  LoadSources(const SkeletonWaves& of, const LayerPotential& layer, int64_t column)
      : waves(of), densities(layer.densities), load(column) {
    for (int64_t i = 0; i < densities.rows(); ++i) {
      const Scalar density = densities(i, load);
      largest = std::max({largest, std::abs(density.real()), std::abs(density.imag())});
    }
    const Scalar single = layer.weights.single * waves.grid.width;
    const double size = std::abs(single) + std::abs(layer.weights.dipole);
    traces = {single / size, layer.weights.dipole / size};
    factor = largest * size / (4 * std::numbers::pi);
  }

  void operator()(int32_t cell, std::vector<WavePoint>& points) const {
    AppendSources(
        waves.side.of_cell(cell), traces,
        [&](int32_t unknown) { return densities(unknown, load) / largest; }, points);
  }

  const SkeletonWaves& waves;
  const MultiVector& densities;
  int64_t load;
  double largest = 0;
  TraceWeights traces;
  double factor = 0;  // It takes the sources' field to the layer's.
};

// The derivative along an axis multiplies a pattern by iκ k.
std::vector<double> Differentiated(std::vector<double> pattern, const Directions& directions,
                                   Scalar wavenumber, int axis) {
  for (int64_t direction = 0; direction < std::ssize(directions.weights); ++direction) {
    for (int octant = 0; octant < 8; ++octant) {
      double* number = &pattern[PlaceInPattern(direction, octant)];
      const Scalar value = Scalar(0, Reflected(directions.vector(direction), octant)[axis]) *
                           wavenumber * Scalar(number[0], number[kMaxLanes]);
      number[0] = value.real();
      number[kMaxLanes] = value.imag();
    }
  }
  return pattern;
}

class WaveFieldSum {
 public:
  WaveFieldSum(const SkeletonWaves& waves, const WaveBall& ball, const LayerPotential& layer,
               const LayerFieldOptions& options, const FieldTargets& targets,
               const Progress& progress)
      : waves_(waves),
        ball_(ball),
        layer_(layer),
        options_(options),
        targets_(targets),
        progress_(progress) {}

  absl::Status AddTo(const SortedTargets& sorted,
                     std::span<std::vector<FieldSample>> samples) const {
    const auto outside = std::span(sorted.indices).subspan(sorted.starts.back());
    if (!outside.empty()) AddOutside(outside, samples);
    return sorted.cells.empty() ? progress_.status() : AddInside(sorted, samples);
  }

 private:
  LoadSources SourcesOf(size_t load) const {
    return {waves_, layer_, static_cast<int64_t>(options_.first_load + load)};
  }
  // Only those that have a result are asked for again.
  Vec3 TargetAt(int32_t index) const { return targets_.at(index).value_or(Vec3()); }

  absl::Status AddInside(const SortedTargets& sorted,
                         std::span<std::vector<FieldSample>> samples) const {
    const std::vector<int64_t>& starts = sorted.starts;
    H2BEM_ASSIGN_OR_RETURN(WaveSum sum,
                           WaveSum::Plan(grid_, sorted.cells, waves_.cells, starts, progress_));
    H2BEM_RETURN_IF_ERROR(sum.TabulateAll(progress_));
    for (size_t load = 0; load < samples.size(); ++load) {
      const LoadSources sources = SourcesOf(load);
      if (sources.factor == 0) continue;
      const auto take = [&](int level, int32_t box, const std::byte* incoming) {
        const auto [begin, end] = sum.targets().cells(level, box);
        AddIncoming(sum.levels()[level], incoming, sum.targets().Center(level, box), sources.factor,
                    std::span(sorted.indices).subspan(starts[begin], starts[end] - starts[begin]),
                    samples[load]);
      };
      H2BEM_RETURN_IF_ERROR(sum.Evaluate(sources, sources.traces.kind(), take, progress_));
    }
    return absl::OkStatus();
  }

  void AddIncoming(const WaveLevel& level, const std::byte* incoming, const Vec3& center,
                   double factor, std::span<const int32_t> targets,
                   std::vector<FieldSample>& samples) const {
    thread_local std::vector<WavePoint> points;
    points.clear();
    for (const int32_t target : targets)
      points.push_back({grid_.InCells(TargetAt(target)) - center, {}});
    Receive(level, incoming, TraceKind::kValue, points);
    for (size_t i = 0; i < targets.size(); ++i)
      samples[targets[i]].value += factor * points[i].value;
    for (int axis = 0; axis < 3 && options_.has_gradient; ++axis) {
      Vec3 along = {};
      along[axis] = 1;
      for (WavePoint& point : points) point.normal = along;
      Receive(level, incoming, TraceKind::kDerivative, points);
      for (size_t i = 0; i < targets.size(); ++i)
        samples[targets[i]].gradient[axis] += factor / grid_.width * points[i].derivative;
    }
  }

  void AddOutside(std::span<const int32_t> outside,
                  std::span<std::vector<FieldSample>> samples) const {
    const WholePattern whole(grid_, waves_.cells, ball_.center, ball_.degree);
    for (size_t load = 0; load < samples.size() && !progress_.cancelled(); ++load) {
      const LoadSources sources = SourcesOf(load);
      if (sources.factor == 0) continue;
      const std::vector<double> pattern = whole.Compute(sources, sources.traces.kind(), progress_);
      AddHarmonics(
          {whole.directions(), ball_.degree, pattern}, outside,
          [&](int32_t i, Scalar value) { samples[load][i].value += sources.factor * value; });
      for (int axis = 0; axis < 3 && options_.has_gradient; ++axis) {
        AddHarmonics({whole.directions(), ball_.degree,
                      Differentiated(pattern, whole.directions(), grid_.wavenumber, axis)},
                     outside, [&](int32_t i, Scalar value) {
                       samples[load][i].gradient[axis] += sources.factor * value;
                     });
      }
    }
  }

  void AddHarmonics(const OutgoingHarmonics& harmonics, std::span<const int32_t> outside,
                    absl::FunctionRef<void(int32_t, Scalar)> add) const {
    const Scalar wavenumber = grid_.wavenumber * grid_.width;
    const Vec3 center = grid_.origin + grid_.width * ball_.center;
    ParallelForRanges(std::ssize(outside), kBearingsAtOnce, [&](int64_t begin, int64_t end) {
      if (progress_.cancelled()) return;
      std::vector<Bearing> bearings;
      std::vector<Scalar> carriers;
      for (int64_t i = begin; i < end; ++i) {
        const Vec3 target = TargetAt(outside[i]);
        if (targets_.are_directions) {
          bearings.push_back({target, 0});
          carriers.push_back(grid_.width *
                             std::exp(Scalar(0, -Dot(target, center)) * grid_.wavenumber));
        } else {
          const Vec3 offset = grid_.InCells(target) - ball_.center;
          const double distance = Norm(offset);
          bearings.push_back({(1 / distance) * offset, 1.0 / (wavenumber * distance)});
          carriers.push_back(std::exp(Scalar(0, distance) * wavenumber) / distance);
        }
      }
      std::vector<Scalar> values(bearings.size());
      harmonics.Evaluate(bearings, values);
      for (int64_t i = begin; i < end; ++i)
        add(outside[i], carriers[i - begin] * values[i - begin]);
    });
  }

  const SkeletonWaves& waves_;
  const WaveGrid& grid_ = waves_.grid;
  const WaveBall& ball_;
  const LayerPotential& layer_;
  const LayerFieldOptions& options_;
  const FieldTargets& targets_;
  const Progress& progress_;
};

}  // namespace

WaveBall::WaveBall(const SurfaceMesh& mesh, const WaveGrid& grid) {
  Box bounds;
  for (const Triangle& triangle : mesh.triangles) {
    for (const int32_t vertex : triangle) bounds.Include(mesh.vertices[vertex]);
  }
  center = grid.InCells(bounds.center());
  for (const Triangle& triangle : mesh.triangles) {
    for (const int32_t vertex : triangle)
      radius = std::max(radius, Norm(grid.InCells(mesh.vertices[vertex]) - center));
  }
  const Scalar wavenumber = grid.wavenumber * grid.width;
  const double phase = std::abs(wavenumber) * radius;
  // A gradient has one degree more.
  degree = phase > kMostHarmonicDegree
               ? kMostHarmonicDegree + 1
               : 1 + BandwidthOf(wavenumber * radius, kPartOfAHarmonic * grid.error);
  // The centre of a support can lie off the surface, but not by more than the overhang.
  radius = std::max(degree / std::abs(wavenumber),
                    radius + 2 * grid.overhang + std::sqrt(grid.separation2) + std::numbers::sqrt3);
}

bool WaveBall::Pays(const SurfaceMesh& mesh) const {
  return degree <= kMostHarmonicDegree &&
         degree * degree <= kDegrees2OfATriangle * static_cast<double>(mesh.triangles.size());
}

SortedTargets::SortedTargets(const FieldTargets& targets, const WaveGrid& grid,
                             const WaveBall& ball) {
  std::vector<TargetInCell> inside;
  std::vector<int32_t> outside;
  for (int32_t i = 0; i < targets.count; ++i) {
    const std::optional<Vec3> target = targets.at(i);
    if (!target) continue;
    if (targets.are_directions || Norm(grid.InCells(*target) - ball.center) > ball.radius) {
      outside.push_back(i);
    } else {
      inside.push_back({grid.CellOf(*target), i});
    }
  }
  std::ranges::sort(inside, [](const TargetInCell& a, const TargetInCell& b) {
    return ComesBefore(a.cell, b.cell);
  });
  for (const auto& [cell, index] : inside) {
    if (cells.empty() || cell != cells.back()) {
      cells.push_back(cell);
      starts.push_back(std::ssize(indices));
    }
    indices.push_back(index);
  }
  starts.push_back(std::ssize(indices));
  indices.insert(indices.end(), outside.begin(), outside.end());
}

absl::Status AddWaveField(const SkeletonWaves& waves, const WaveBall& ball,
                          const LayerPotential& layer, const LayerFieldOptions& options,
                          const FieldTargets& targets, const SortedTargets& sorted,
                          std::span<std::vector<FieldSample>> samples, const Progress& progress) {
  if (waves.cells.empty()) return absl::OkStatus();
  return WaveFieldSum(waves, ball, layer, options, targets, progress).AddTo(sorted, samples);
}

}  // namespace h2bem
