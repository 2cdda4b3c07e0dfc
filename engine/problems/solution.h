#ifndef ENGINE_PROBLEMS_SOLUTION_H_
#define ENGINE_PROBLEMS_SOLUTION_H_

#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

#include "engine/linalg/krylov.h"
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
};

struct CapacitanceMatrix {
  std::vector<std::string> conductors;
  std::vector<double> farads;  // Row by row.
};

// A load's field is the sum of the layers, its constant and its incident waves.
struct Solution {
  bool has_incident_point_source() const {
    return std::ranges::any_of(incident, [](const std::vector<Wave>& waves) {
      return std::ranges::count(waves, Wave::kPointSource, &Wave::kind) > 0;
    });
  }

  Scalar wavenumber;
  bool is_exterior = false;
  bool is_complex = false;
  // Empty, or for a capacitance the triangles that count. Its field holds on both their sides.
  std::vector<bool> conducts;

  // The first array is what was asked for. P0 arrays count the triangles of the user's file, and
  // P0 layers those of the Boundary.
  std::vector<SurfaceArray> arrays;
  std::vector<LayerPotential> layers;
  std::vector<Scalar> constants;
  std::vector<std::vector<Wave>> incident;

  SolveSummary summary;
  CapacitanceMatrix capacitance;
};

}  // namespace h2bem

#endif  // ENGINE_PROBLEMS_SOLUTION_H_
