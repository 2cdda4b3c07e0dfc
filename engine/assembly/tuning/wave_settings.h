// Decides whether plane waves carry an operator's far field, and on which grid.

#ifndef ENGINE_ASSEMBLY_TUNING_WAVE_SETTINGS_H_
#define ENGINE_ASSEMBLY_TUNING_WAVE_SETTINGS_H_

#include <cmath>
#include <cstdint>
#include <optional>

#include "engine/assembly/options.h"
#include "engine/assembly/scaled_surface.h"
#include "engine/h2/trees/cluster_tree.h"
#include "engine/plane_waves/wave_grid.h"

namespace h2bem {

// Within cells, only a cluster with so many unknowns gets a basis, and more for its wavelengths.
struct LeastBasis {
  bool IsRepaidBy(const Cluster& cluster) const;

  double unknowns = 0;
  double wavenumber = 0;
};

// These serve multipoles too.
struct WaveSettings {
  // The phase across the cells that are near to one.
  double PhaseAcrossBlocks() const {
    return 2 * std::abs(grid.wavenumber.real()) * grid.width * std::sqrt(grid.separation2);
  }

  WaveGrid grid;
  // A function with a larger triangle is in no cell, and blocks hold all its entries. This is in
  // the scaled surface's unit.
  double most_radius = 0;
  bool has_large_triangles = false;
  double quadrature_error = 0;  // That of the integral of a wave over a triangle.
  LeastBasis least_basis;
  bool has_multipoles = false;  // Whether they take the place of the plane waves.
};

// A surface, as far as it decides between waves and blocks.
struct SurfaceSize {
  double diameter = 0;
  double area = 0;
  int64_t triangles = 0;
};

// Whether waves are likely to cost less than blocks. Blocks serve many loads in one reading, so
// with many they win for longer.
bool WavesPay(std::complex<double> wavenumber, const SurfaceSize& size, int64_t loads);

// Sets all but the cells. `error` is the tolerance with its safety factor.
void UsePlaneWaves(const AssemblyOptions& options, double error, WaveSettings& settings);

// The grid is the one that costs least for so many
// products. There is no result if blocks cost less.
std::optional<WaveSettings> ChooseWaves(const AssemblyOptions& options,
                                        const ScaledSurface& surface, double error, int products);

}  // namespace h2bem

#endif  // ENGINE_ASSEMBLY_TUNING_WAVE_SETTINGS_H_
