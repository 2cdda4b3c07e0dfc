#include "engine/adapt/indicators.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "engine/adapt/transfer.h"
#include "engine/mesh/distance.h"
#include "engine/mesh/triangle_measures.h"

namespace h2bem {
namespace {

// The flux, and the two components of the gradient.
using Densities = std::array<Scalar, 3>;

// A triangle of the coarser mesh, with its pieces in the finer one.
struct Family {
  Vec3 along = {};  // These two have the length 1, and the first runs along its longest edge.
  Vec3 across = {};
  double area = 0;
  double width = 0;
  double length = 0;
  double shift = 0;  // How far the true surface lies from it.
  // The second moments of its pieces' centroids.
  double along2 = 0;
  double mixed = 0;
  double across2 = 0;
};

// A triangle of the finer mesh, in the plane and the axes of its parent.
struct ChildShape {
  double area = 0;
  double along = 0;  // These two lead from the parent's centroid to its own.
  double across = 0;
  // The gradients of the shape functions of its last two corners.
  std::array<std::array<double, 2>, 2> gradients = {};
};

// The integrals over one face of a family.
struct FaceSums {
  Densities mean = {};
  Densities along = {};  // These two are first moments.
  Densities across = {};
  double square = 0;
  double of_values = 0;  // The energy of u itself, which waves have.
};

struct WeightedFunction {
  std::span<const FaceEntries> faces;
  const MultiVector* values;
};

class ErrorLocator {
 public:
  ErrorLocator(const Level& coarse, const Level& fine)
      : mesh_(fine.mesh), families_(coarse.mesh.size()), children_(fine.mesh.size()) {
    for (int32_t i = 0; i < coarse.mesh.size(); ++i) MeasureFamily(coarse.mesh.flat, i);
    for (int32_t i = 0; i < mesh_.size(); ++i) MeasureChild(coarse.mesh.flat, i);
    MeasureShifts(coarse.refined ? coarse.boundary->mesh() : coarse.mesh.flat, *fine.boundary);
    for (std::vector<double>* part : {&shares_.across, &shares_.along, &shares_.of_shape})
      part->resize(families_.size());
  }

  // `column_of` takes a function's values to those of the load. Returns its whole energy.
  template <class ColumnOf>
  double AddLoad(std::span<const WeightedFunction> functions, double weight,
                 const ColumnOf& column_of) {
    if (weight == 0) return 0;
    energies_.assign(families_.size(), {});
    for (const auto& [faces, values] : functions) AddEnergies(faces, column_of(*values));
    double total = 0;
    for (const Vec3& energy : energies_) total += energy.x + energy.y + energy.z;
    for (size_t i = 0; i < energies_.size() && total > 0; ++i) {
      shares_.across[i] += weight / total * energies_[i].x;
      shares_.along[i] += weight / total * energies_[i].y;
      shares_.of_shape[i] += weight / total * energies_[i].z;
    }
    return total;
  }

  ErrorShares Finish() && {
    const auto total = [&] {
      double sum = 0;
      for (int64_t i = 0; i < std::ssize(families_); ++i) sum += shares_.Total(i);
      return sum;
    };
    // Without any sign of it, the error is spread evenly.
    if (total() == 0) {
      for (size_t i = 0; i < families_.size(); ++i)
        shares_.across[i] = shares_.along[i] = families_[i].area;
    }
    const double sum = total();
    for (std::vector<double>* part : {&shares_.across, &shares_.along, &shares_.of_shape}) {
      for (double& share : *part) share /= sum;
    }
    return std::move(shares_);
  }

 private:
  void MeasureFamily(const SurfaceMesh& coarse, int32_t triangle) {
    Family& family = families_[triangle];
    family.area = TriangleArea(coarse, triangle);
    if (family.area == 0) return;
    const auto [a, b, c] = CornersOf(coarse, triangle);
    const Vec3 longest =
        std::ranges::max({b - a, c - b, a - c}, {}, [](const Vec3& edge) { return Norm(edge); });
    family.length = Norm(longest);
    family.width = 2 * family.area / family.length;
    family.along = 1 / family.length * longest;
    family.across = Cross(NormalOf(coarse, triangle), family.along);
  }

  void MeasureChild(const SurfaceMesh& coarse, int32_t triangle) {
    const int32_t parent = mesh_.descents[triangle].parent;
    Family& family = families_[parent];
    const auto [a, b, c] = CornersOf(mesh_.flat, triangle);
    const auto in_plane = [&](const Vec3& x) {
      return std::array{Dot(x, family.along), Dot(x, family.across)};
    };
    const auto [to_b, to_c, offset] =
        std::array{in_plane(b - a), in_plane(c - a),
                   in_plane(Centroid(mesh_.flat, triangle) - Centroid(coarse, parent))};
    const double twice = to_b[0] * to_c[1] - to_b[1] * to_c[0];
    if (twice <= 0) return;
    ChildShape& child = children_[triangle];
    child = {twice / 2,
             offset[0],
             offset[1],
             {{{to_c[1] / twice, -to_c[0] / twice}, {-to_b[1] / twice, to_b[0] / twice}}}};
    family.along2 += child.area * child.along * child.along;
    family.mixed += child.area * child.along * child.across;
    family.across2 += child.area * child.across * child.across;
  }

  // A rim that bulges in its own plane adds area, which counts like a shift by its width.
  void MeasureShifts(const SurfaceMesh& coarse, const Boundary& fine) {
    std::vector<double> volumes(families_.size());
    std::vector<double> areas(families_.size());
    for (int32_t i = 0; i < mesh_.size(); ++i) {
      const int32_t parent = mesh_.descents[i].parent;
      if (families_[parent].area == 0) continue;
      areas[parent] += fine.areas()[i];
      volumes[parent] += fine.areas()[i] * Dot(NormalOf(coarse, parent),
                                               Centroid(fine.mesh(), i) - Centroid(coarse, parent));
    }
    for (int32_t i = 0; i < std::ssize(families_); ++i) {
      Family& family = families_[i];
      if (family.area == 0) continue;
      const double added = std::abs(areas[i] - TriangleArea(coarse, i));
      family.shift = (std::abs(volumes[i]) + added * family.width) / family.area;
    }
  }

  void AddEnergies(std::span<const FaceEntries> faces, const MultiVector& x) {
    const auto value = [&](int32_t entry) { return entry < 0 ? 0 : x(entry, 0); };
    sums_.assign(2 * families_.size(), {});
    for (const FaceEntries& face : faces) {
      const ChildShape& child = children_[TriangleOf(face.face)];
      const int32_t parent = mesh_.descents[TriangleOf(face.face)].parent;
      FaceSums& sums = sums_[IsFront(face.face) ? FrontOf(parent) : BackOf(parent)];
      Densities densities = {std::sqrt(face.flux_weight) * value(face.flux)};
      for (int corner = 1; corner < 3; ++corner) {
        const Scalar rise =
            std::sqrt(face.value_weight) * (value(face.corners[corner]) - value(face.corners[0]));
        for (int axis = 0; axis < 2; ++axis)
          densities[axis + 1] += child.gradients[corner - 1][axis] * rise;
      }
      for (size_t i = 0; i < densities.size(); ++i) {
        sums.mean[i] += child.area * densities[i];
        sums.along[i] += child.area * child.along * densities[i];
        sums.across[i] += child.area * child.across * densities[i];
        sums.square += child.area * std::norm(densities[i]);
      }
      sums.of_values +=
          child.area * face.value_weight * std::norm(face.wavenumber * value(face.corners[0]));
    }
    for (int32_t face = 0; face < std::ssize(sums_); ++face) {
      if (sums_[face].square + sums_[face].of_values == 0) continue;
      Vec3& energy = energies_[TriangleOf(face)];
      energy = energy + EnergyOf(families_[TriangleOf(face)], sums_[face]);
    }
  }

  // The three parts of ErrorShares. A plane through the pieces' densities divides their variance.
  static Vec3 EnergyOf(const Family& family, const FaceSums& sums) {
    double variance = sums.square;
    double along = 0;
    double across = 0;
    for (size_t i = 0; i < sums.mean.size(); ++i) {
      variance -= std::norm(sums.mean[i]) / family.area;
      along +=
          family.along2 * std::norm(family.across2 * sums.along[i] - family.mixed * sums.across[i]);
      across +=
          family.across2 * std::norm(family.along2 * sums.across[i] - family.mixed * sums.along[i]);
    }
    const double product = family.along2 * family.across2;
    const bool has_plane = along + across > 0 && family.mixed * family.mixed < 0.99 * product;
    const double part_along = has_plane ? along / (along + across) : 0.5;
    const double energy = std::max(variance, 0.0) * family.width / (4 * std::numbers::pi);
    return {(1 - part_along) * energy, part_along * energy,
            family.shift * (sums.square + sums.of_values)};
  }

  const Subdivision& mesh_;
  std::vector<Family> families_;
  std::vector<ChildShape> children_;
  std::vector<FaceSums> sums_;
  std::vector<Vec3> energies_;  // The load's parts of ErrorShares.
  ErrorShares shares_;
};

}  // namespace

ErrorShares LocateError(const Level& coarse, const Level& fine, const Difference& difference,
                        const Progress& progress) {
  // Without regions, the data are no part of x. The layers have both.
  std::vector<std::vector<FaceEntries>> of_layers;
  std::vector<WeightedFunction> functions;
  for (const LayerPotential& layer : fine.solution.layers) {
    of_layers.push_back(FacesOfSpace(layer.space, fine.mesh, nullptr));
    for (FaceEntries& face : of_layers.back()) {
      face.flux_weight = std::norm(layer.weights.single);
      face.value_weight = std::norm(layer.weights.dipole);
      face.wavenumber = std::abs(fine.solution.wavenumber);
    }
    functions.push_back({of_layers.back(), &layer.densities});
  }
  for (size_t i = 0; fine.has_regions && i < fine.systems.size(); ++i)
    functions.push_back({fine.systems[i].faces, &fine.systems[i].values});

  ErrorLocator locator(coarse, fine);
  // The systems of a field are its parts. Those of a capacitance have units of their own.
  const size_t together = fine.solution.capacitance.conductors.empty() ? functions.size() : 1;
  std::vector<double> energies;
  for (size_t first = 0; first < functions.size(); first += together) {
    const auto group = std::span(functions).subspan(first, together);
    for (int64_t load = 0; load < std::ssize(difference.of_loads); ++load) {
      if (progress.cancelled()) return {};
      energies.push_back(
          locator.AddLoad(group, difference.of_loads[load],
                          [&](const MultiVector& values) { return values.Column(load); }));
    }
    locator.AddLoad(group, difference.of_sum, [](const MultiVector& values) {
      MultiVector sum(values.rows(), 1);
      for (int64_t load = 0; load < values.count(); ++load) sum += values.Column(load);
      return sum;
    });
  }
  ErrorShares shares = std::move(locator).Finish();
  if (fine.has_regions)
    shares.energies.assign(energies.begin(), energies.begin() + std::ssize(difference.of_loads));
  // A triangle that was cut to a footprint has enough pieces.
  constexpr int kMostPiecesOfSpanning = 6;
  std::vector<int> pieces(coarse.mesh.size());
  for (const Descent& descent : fine.mesh.descents) ++pieces[descent.parent];
  const std::vector<bool> is_sharp = coarse.mesh.SharpVertices();
  for (int32_t i = 0; i < coarse.mesh.size(); ++i) {
    if (pieces[i] <= kMostPiecesOfSpanning &&
        std::ranges::all_of(coarse.mesh.flat.triangles[i],
                            [&](int32_t vertex) -> bool { return is_sharp[vertex]; }))
      shares.spanning += shares.across[i] + shares.along[i];
  }
  return shares;
}

}  // namespace h2bem
