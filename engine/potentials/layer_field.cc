#include "engine/potentials/layer_field.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <utility>

#include "engine/h2/matvec/basis_product.h"
#include "engine/mesh/box_tree.h"

namespace h2bem {
namespace {

// Within so many radii of a triangle's centroid, the closed form costs less than a rule.
constexpr double kClose = 2.5;
// With plane waves, the closed form's series ends at this part of the tolerance. Longer waves have
// small imaginary parts that must keep their digits.
constexpr double kNegligiblePart = 1e-3;
// |κ| times a piece's radius, for the closed form's series.
constexpr double kMostPhase = 2;

// Their points stay in the cache.
constexpr size_t kPartsAtOnce = 64;

Scalar Blend(const std::array<Scalar, 3>& at_corners, const Vec3& weights) {
  return weights.x * at_corners[0] + weights.y * at_corners[1] + weights.z * at_corners[2];
}

}  // namespace

LayerField::LayerField(const SurfaceMesh& mesh, std::span<const double> areas,
                       const ScaledSurface& surface, const LayerPotential& layer,
                       const Skeleton& skeleton, const LayerFieldOptions& options,
                       const Progress& progress)
    : mesh_(mesh),
      areas_(areas),
      surface_(surface),
      space_(layer.space),
      densities_(layer.densities),
      first_load_(static_cast<int64_t>(options.first_load)),
      loads_(options.loads),
      skeleton_(skeleton),
      kernel_{options.wavenumber * surface.unit,
              {layer.weights.single * surface.unit / (4 * std::numbers::pi),
               layer.weights.dipole / (4 * std::numbers::pi)},
              options.has_gradient},
      choice_({Layer::kDouble, kernel_.wavenumber}, options.tolerance, Precision::kDouble,
              {.is_linear = true, .is_mixed = true}),
      negligible_(skeleton.waves ? kNegligiblePart * options.tolerance : kNegligibleTerm),
      pivots_(options.loads) {
  if (skeleton.side) PlaceSources(progress);
}

void LayerField::PlaceSources(const Progress& progress) {
  const MatrixSide& side = *skeleton_.side;
  std::vector<double> numbers(2 * loads_ * side.bases.slots);
  const WorkVectors work = {numbers.data(), side.bases.slots, static_cast<int>(2 * loads_)};
  for (int load = 0; load < work.count / 2; ++load) {
    for (int64_t i = 0; i < side.size(); ++i) {
      const Scalar charge =
          side.scale[i] / (surface_.unit * surface_.unit) * Density(side.tree.permutation[i], load);
      work(2 * load, i) = charge.real();
      work(2 * load + 1, i) = charge.imag();
    }
  }
  TransformUpward(side, work, progress);
  for (int32_t cluster = 0; cluster < std::ssize(side.tree.clusters); ++cluster) {
    const int64_t begin = pivots_.size();
    int64_t slot = side.segment(cluster, /*is_far=*/true).slot;
    for (const SurfacePoint<double>& pivot : skeleton_.pivots[cluster]) {
      pivots_.Add(pivot, [&](size_t load) {
        const int real = 2 * static_cast<int>(load);
        return Scalar(work(real, slot), work(real + 1, slot));
      });
      ++slot;
    }
    ranges_.push_back(pivots_.Close(begin));
    const Box& box = side.tree.clusters[cluster].box;
    green_boxes_.push_back(box.Enlarged(skeleton_.admissibility.Margin(box)));
  }
}

LayerField::Evaluator::Evaluator(const LayerField& field)
    : field_(field),
      shared_{{}, PointSources(field.loads_), {}, {}},
      near_(field.loads_),
      densities_(field.loads_) {}

void LayerField::Evaluator::AddLeaf(const Cluster& leaf) {
  const Skeleton& skeleton = field_.skeleton_;
  for (int64_t i = leaf.begin; i < leaf.end; ++i) {
    for (const Part& part : skeleton.space->support(skeleton.side->tree.permutation[i]))
      parts_.push_back(part);
  }
}

void LayerField::Evaluator::Descend(int32_t cluster, const Vec3* point) {
  const Skeleton& skeleton = field_.skeleton_;
  const Cluster& node = skeleton.side->tree.clusters[cluster];
  if (skeleton.waves && point == nullptr && !node.stays_near) return;
  if (skeleton.has_basis[cluster] &&
      (point == nullptr || !Overlap(field_.green_boxes_[cluster], {*point, *point}))) {
    far_.push_back(field_.ranges_[cluster]);
  } else if (node.is_leaf()) {
    AddLeaf(node);
  } else {
    for (const int32_t child : node.children) Descend(child, point);
  }
}

void LayerField::Evaluator::DescendNearCell(int32_t cluster) {
  const Skeleton& skeleton = field_.skeleton_;
  const Cluster& node = skeleton.side->tree.clusters[cluster];
  if (!node.stays_near) {
    const Vec3 gaps = Gaps(shared_.cell, skeleton.waves->cells_of_clusters[cluster]);
    if (Dot(gaps, gaps) >= skeleton.waves->grid.separation2) return;
  }
  if (skeleton.has_basis[cluster]) {
    shared_.bases.push_back(cluster);
  } else if (node.is_leaf()) {
    AddLeaf(node);
  } else {
    for (const int32_t child : node.children) DescendNearCell(child);
  }
}

void LayerField::Evaluator::EnterCell(const Box& cell) {
  shared_.cell = cell;
  shared_.rules.Clear();
  shared_.parts.clear();
  shared_.bases.clear();
  parts_.clear();
  DescendNearCell(0);
  MergeParts();
  const WaveGrid& grid = field_.skeleton_.waves->grid;
  const double unit = field_.surface_.unit;
  const Vec3 center = (1 / unit) * (grid.origin + grid.width * (cell.low + Vec3{0.5, 0.5, 0.5}));
  const Box cube = Box{center, center}.Enlarged(grid.width / unit / 2);
  for (const Part& part : parts_) {
    const TriangleShape& shape = field_.surface_.shapes[part.triangle];
    const double distance = Norm(Gaps(cube, {shape.centroid, shape.centroid}));
    if (distance < kClose * shape.radius) {
      shared_.parts.push_back(part);
    } else {
      AddRule(Load(part),
              field_.choice_.LevelForPoints(shape.radius, distance, distance - shape.radius),
              shared_.rules);
    }
  }
  shared_.rules.Close(0);
}

void LayerField::Evaluator::Start(const Vec3* point) {
  const std::optional<SkeletonWaves>& waves = field_.skeleton_.waves;
  const bool has_cell = waves && point != nullptr;
  if (has_cell) {
    const Vec3 place = waves->grid.InCells(*point);
    const Vec3 cell = {std::floor(place.x), std::floor(place.y), std::floor(place.z)};
    if (cell != shared_.cell.low) EnterCell({cell, cell});
  }
  far_.clear();
  parts_.clear();
  close_.assign(densities_.size(), {});
  if (!has_cell) Descend(0, point);
  for (size_t i = 0; has_cell && i < shared_.bases.size(); ++i) Descend(shared_.bases[i], point);
  MergeParts();
  if (has_cell) parts_.insert(parts_.end(), shared_.parts.begin(), shared_.parts.end());
}

void LayerField::Evaluator::MergeParts() {
  if (field_.space_ == SpaceKind::kP0) return;
  std::ranges::sort(parts_, {}, &Part::triangle);
  size_t kept = 0;
  for (const Part& part : parts_) {
    if (kept > 0 && parts_[kept - 1].triangle == part.triangle) {
      parts_[kept - 1].corners |= part.corners;
    } else {
      parts_[kept++] = part;
    }
  }
  parts_.resize(kept);
}

TrianglePiece LayerField::Evaluator::Load(const Part& part) {
  for (int corner = 0; corner < 3; ++corner) {
    const int32_t unknown = field_.space_ == SpaceKind::kP0
                                ? part.triangle
                                : field_.mesh_.triangles[part.triangle][corner];
    for (size_t load = 0; load < densities_.size(); ++load) {
      densities_[load][corner] =
          (part.corners >> corner & 1) != 0 ? field_.Density(unknown, load) : 0;
    }
  }
  const double unit = field_.surface_.unit;
  return {field_.surface_.shapes[part.triangle], field_.areas_[part.triangle] / (unit * unit)};
}

void LayerField::Evaluator::AddRule(const TrianglePiece& piece, int level, PointSources& sources) {
  for (const RulePoint<double>& point : TriangleRule<double>(level)) {
    const Vec3 weights = (piece.area * point.weight) * piece.Shapes(point);
    sources.Add({piece.Position(point), piece.shape.normal},
                [&](size_t load) { return Blend(densities_[load], weights); });
  }
}

void LayerField::Evaluator::AddPiece(const TrianglePiece& piece, const Vec3& x) {
  const PointSources::Kernel& kernel = field_.kernel_;
  const double radius = piece.shape.radius;
  const double distance = Norm(x - piece.shape.centroid);
  if (distance >= kClose * radius) {
    AddRule(piece, field_.choice_.LevelForPoints(radius, distance, distance - radius), near_);
  } else if (std::abs(kernel.wavenumber) * radius > kMostPhase) {
    for (int i = 0; i < 4; ++i) AddPiece(piece.Quarter(i), x);
  } else {
    const std::array<FieldSample, 3> fields = TriangleField(
        piece.shape, piece.area, kernel.wavenumber, kernel.weights, x, field_.negligible_);
    for (size_t load = 0; load < densities_.size(); ++load) {
      for (int i = 0; i < 3; ++i)
        close_[load].Add(Blend(densities_[load], piece.shapes[i]), fields[i]);
    }
  }
}

void LayerField::Evaluator::AddField(const Vec3& point, std::span<FieldSample> sums) {
  Start(&point);
  AddParts(point, sums);
}

void LayerField::Evaluator::AddParts(const Vec3& point, std::span<FieldSample> sums) {
  const double unit = field_.surface_.unit;
  const Vec3 x = (1 / unit) * point;
  for (size_t first = 0; first < parts_.size(); first += kPartsAtOnce) {
    near_.Clear();
    for (size_t i = first; i < std::min(first + kPartsAtOnce, parts_.size()); ++i)
      AddPiece(Load(parts_[i]), x);
    const PointSources::Range all = near_.Close(0);
    for (size_t load = 0; load < sums.size(); ++load)
      close_[load].Add(1, near_.Field(field_.kernel_, {&all, 1}, load, x));
  }
  for (size_t load = 0; load < sums.size(); ++load) {
    FieldSample& sum = close_[load];
    if (!far_.empty()) sum.Add(1, field_.pivots_.Field(field_.kernel_, far_, load, x));
    if (const PointSources::Range all = {0, shared_.rules.size()}; all.end > 0)
      sum.Add(1, shared_.rules.Field(field_.kernel_, {&all, 1}, load, x));
    for (Scalar& derivative : sum.gradient) derivative /= unit;
    sums[load].Add(1, sum);
  }
}

void LayerField::Evaluator::ShareRules(int32_t begin, int32_t end, double least_distance,
                                       const Vec3& point) {
  // A triangle that needs a finer rule takes each point alone.
  constexpr int kMostSharedLevel = 5;
  shared_.rules.Clear();
  parts_.clear();
  for (int32_t triangle = begin; triangle < end; ++triangle) {
    const TriangleShape& shape = field_.surface_.shapes[triangle];
    if (shape.radius == 0) continue;
    const double distance = least_distance > 0 ? least_distance : Norm(point - shape.centroid);
    const int level =
        distance < kClose * shape.radius
            ? kLevels
            : field_.choice_.LevelForPoints(shape.radius, distance, distance - shape.radius);
    const Part whole = {triangle, 0b111};
    if (std::isinf(distance) || level <= kMostSharedLevel) {
      AddRule(Load(whole), level, shared_.rules);
    } else {
      parts_.push_back(whole);
    }
  }
}

void LayerField::Evaluator::AddDirectly(int32_t begin, int32_t end, std::span<const Vec3> targets,
                                        bool are_directions, std::span<FieldSample> sums) {
  const double unit = field_.surface_.unit;
  const size_t loads = densities_.size();
  Box centroids;
  double radius = 0;
  for (int32_t triangle = begin; triangle < end; ++triangle) {
    centroids.Include(field_.surface_.shapes[triangle].centroid);
    radius = std::max(radius, field_.surface_.shapes[triangle].radius);
  }
  // Targets share their rules if their distances round down to the same power of two, so that no
  // result depends on the other targets. One that is close has 0 instead, and rules of its own.
  std::vector<std::pair<double, size_t>> distances;
  distances.reserve(targets.size());
  for (size_t i = 0; i < targets.size(); ++i) {
    const Vec3 x = (1 / unit) * targets[i];
    const double distance = are_directions ? Box::kInfinity : Norm(Gaps(centroids, Box{x, x}));
    distances.emplace_back(
        distance > 4 * kClose * radius ? std::exp2(std::floor(std::log2(distance))) : 0, i);
  }
  std::ranges::sort(distances);
  PointSources::Range all = {};
  for (double last = 0; const auto& [distance, i] : distances) {
    if (std::exchange(last, distance) != distance || distance == 0) {
      ShareRules(begin, end, distance, (1 / unit) * targets[i]);
      all = shared_.rules.Close(0);
    }
    const std::span<FieldSample> of_target = sums.subspan(i * loads, loads);
    if (are_directions) {
      for (size_t load = 0; load < loads; ++load)
        of_target[load].value +=
            unit * shared_.rules.FarField(field_.kernel_, {&all, 1}, load, targets[i]);
    } else {
      close_.assign(loads, {});
      AddParts(targets[i], of_target);
    }
  }
}

void LayerField::Evaluator::AddFarField(const Vec3& direction, std::span<FieldSample> sums) {
  const auto add = [&](const PointSources& sources, std::span<const PointSources::Range> ranges) {
    for (size_t load = 0; load < sums.size(); ++load) {
      sums[load].value +=
          field_.surface_.unit * sources.FarField(field_.kernel_, ranges, load, direction);
    }
  };
  Start(nullptr);
  for (const Part& part : parts_) {
    const TrianglePiece piece = Load(part);
    near_.Clear();
    AddRule(piece,
            field_.choice_.LevelForPoints(piece.shape.radius, Box::kInfinity, Box::kInfinity),
            near_);
    const PointSources::Range all = near_.Close(0);
    add(near_, {&all, 1});
  }
  add(field_.pivots_, far_);
}

}  // namespace h2bem
