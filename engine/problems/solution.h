#ifndef ENGINE_PROBLEMS_SOLUTION_H_
#define ENGINE_PROBLEMS_SOLUTION_H_

#include <algorithm>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/linalg/krylov.h"
#include "engine/mesh/regions/region_map.h"
#include "engine/problems/refined_boundary.h"
#include "engine/problems/wave.h"
#include "engine/quadrature/singular/triangle_field.h"
#include "engine/space/function_space.h"

namespace h2bem {

// A function on the surface, for each load.
struct SurfaceArray {
  std::string name;
  SpaceKind space = SpaceKind::kP0;  // Or kP1.
  MultiVector values;
};

// ∫ density(y) (single · g + dipole · ∂g/∂n(y)) dy, for each load.
struct LayerPotential {
  SpaceKind space = SpaceKind::kP0;  // Or kP1.
  LayerWeights weights;
  MultiVector densities;
  std::shared_ptr<const SurfaceMesh> surface = nullptr;  // By default it is the Boundary's mesh.
};

// Loads without waves may be left out.
using WavesByLoad = std::map<size_t, std::vector<Wave>>;

inline std::span<const Wave> WavesOf(const WavesByLoad& waves, size_t load) {
  const auto found = waves.find(load);
  return found == waves.end() ? std::span<const Wave>() : found->second;
}

// The field in one region and its images: for each load, the sum of the layers, a constant and some
// waves.
struct RegionField {
  int32_t region = kOutermost;
  Scalar wavenumber;
  std::vector<LayerPotential> layers;
  std::vector<Scalar> constants;
  WavesByLoad incident;
  // The incident waves that come through an aperture, and so are a part of the layers.
  WavesByLoad entering;
};

// In watts, with an entry for each load: see proto/h2bem/v1/solution.proto.
struct AcousticPower {
  std::vector<double> radiated;
  std::vector<double> absorbed;
  std::vector<double> efficiency;
};

// How right the answer is: see SolveSummary in proto/h2bem/v1/solution.proto.
struct ErrorSummary {
  std::optional<double> estimate;
  double seconds = 0;
  double accuracy = 0;
  bool is_accuracy_missed = false;
  std::vector<Round> rounds;
};

struct SolveSummary {
  std::string formulation;
  Method method = Method::kCg;
  KrylovSummary krylov;
  double target_residual = 0;
  double tolerance = 0;
  int64_t unknowns = 0;
  std::string device;
  double setup_seconds = 0;
  double solve_seconds = 0;
  int64_t bytes = 0;
  std::vector<std::string> warnings;
  ErrorSummary error = {};
};

struct CapacitanceMatrix {
  std::vector<std::string> conductors;
  std::vector<int32_t> columns;  // It is empty if each conductor has one.
  // Both go row by row. A description may lack them, if they are large.
  std::vector<double> farads;
  std::vector<double> siemens;
  bool has_conductances = false;
  double hertz = 0;
  // The estimated sizes of the entries' errors, if there are any.
  // NOLINTBEGIN(readability-redundant-member-init): so callers may omit them.
  std::vector<double> farad_errors = {};
  std::vector<double> siemens_errors = {};
  // NOLINTEND(readability-redundant-member-init)
};

// The mesh on which a solution was found, if that is not the user's, and its functions there.
struct RefinedSolution {
  std::shared_ptr<const RefinedBoundary> mesh;
  std::vector<SurfaceArray> arrays;
  std::vector<double> error_shares;
};

// A load's field is the sum of the layers, its constant and its incident waves, unless there are
// regions.
struct Solution {
  bool has_incident_point_source() const {
    return std::ranges::any_of(incident, [](const std::vector<Wave>& waves) {
      return std::ranges::count(waves, Wave::kPointSource, &Wave::kind) > 0;
    });
  }

  // The boundary that the layers lie on, for a problem that was posed on `users`.
  const Boundary& BoundaryOfLayers(const Boundary& users) const {
    // NOLINTNEXTLINE(bugprone-return-const-ref-from-parameter): a boundary outlives its solutions.
    return refined ? refined->mesh->boundary : users;
  }

  Scalar wavenumber;
  bool is_exterior = false;
  bool is_complex = false;
  // Empty, or for a capacitance the triangles that count. Its field holds on both their sides.
  std::vector<bool> conducts;

  // The first array is what was asked for. P0 arrays count the triangles of the user's file, and
  // P0 layers those of BoundaryOfLayers.
  std::vector<SurfaceArray> arrays;
  std::vector<LayerPotential> layers;
  std::vector<Scalar> constants;
  std::vector<std::vector<Wave>> incident;

  // With a map, the field is given region by region. It does not exist in those that are not
  // listed.
  std::optional<RegionMap> map;
  std::vector<RegionField> regions;

  SolveSummary summary;
  CapacitanceMatrix capacitance;
  AcousticPower power;
  // Each triangle's share of the estimated error, if there is one. It counts like a P0 array.
  std::vector<double> error_shares;
  std::optional<RefinedSolution> refined;
};

}  // namespace h2bem

#endif  // ENGINE_PROBLEMS_SOLUTION_H_
