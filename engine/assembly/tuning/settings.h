// Derives every parameter of the method from the user's one tolerance.

#ifndef ENGINE_ASSEMBLY_TUNING_SETTINGS_H_
#define ENGINE_ASSEMBLY_TUNING_SETTINGS_H_

#include <optional>

#include "engine/assembly/options.h"
#include "engine/assembly/scaled_surface.h"
#include "engine/assembly/tuning/error_factors.h"
#include "engine/assembly/tuning/wave_settings.h"
#include "engine/base/precision.h"
#include "engine/device/integrand.h"
#include "engine/h2/storage/storage.h"
#include "engine/h2/trees/block_tree.h"

namespace h2bem {

struct Settings {
  Precision precision = Precision::kDouble;  // The arithmetic and the bases have this precision.
  // These are accurate enough for any block. A panel in single precision is quantised as well, if
  // that adds less than `rounding_error` to a row of y/a.
  Storage near_storage = Storage::kDouble;
  Storage far_storage = Storage::kDouble;
  double rounding_error = 0;

  int leaf_size = 0;
  Admissibility admissibility;  // Its largest diameter is in the mesh's own unit.

  double aca_epsilon = 0;           // The ε of clusters with up to `small_cluster_size` unknowns.
  double value_epsilon_factor = 1;  // It multiplies that ε in the bases of the value.
  double small_cluster_size = 1;
  bool adapts_aca_epsilon = true;
  bool heeds_flatness = false;  // Whether ε rises for flat far blocks: see flatness.h.
  int green_points = 0;
  // Whether a cluster may take more points, for its wavelengths or for its rank.
  bool adapts_green_points = true;

  double quadrature_error = 0;
  double basis_quadrature_error = 0;  // The error allowed in an entry of a Green matrix.
  FixedLevels fixed_levels;

  std::optional<WaveSettings> waves;  // It is set if plane waves or multipoles carry the far field.
  double working_error = 0;           // The tolerance with all its safety factors.

  bool has_too_narrow_gap = false;  // A gap asks for more digits than double precision gives.

  // One cluster's ε. Large clusters are few and carry the smooth part of a product, so theirs is
  // smaller. `epsilon_factor` comes from flatness.h. A basis is of the value or of a derivative.
  double AcaEpsilon(int64_t cluster_size, double epsilon_factor, bool is_of_value) const;
};

// `options` must be valid. Only tools/fit passes other factors than those in force. With a
// `frame`, the trees and the blocks are those that it gives, unless the result lacks its waves.
Settings DeriveSettings(const AssemblyOptions& options, const SurfaceMesh& mesh,
                        const ScaledSurface& surface, const ErrorFactors& fit = {},
                        const Settings* frame = nullptr);

}  // namespace h2bem

#endif  // ENGINE_ASSEMBLY_TUNING_SETTINGS_H_
