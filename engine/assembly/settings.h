// From the user's one tolerance to every parameter of the method.

#ifndef ENGINE_ASSEMBLY_SETTINGS_H_
#define ENGINE_ASSEMBLY_SETTINGS_H_

#include "engine/assembly/options.h"
#include "engine/assembly/scaled_surface.h"
#include "engine/base/precision.h"
#include "engine/device/integrand.h"
#include "engine/h2/block_tree.h"
#include "engine/h2/storage.h"

namespace h2bem {

struct Settings {
  Precision precision = Precision::kDouble;  // Of the arithmetic and the bases.
  // These serve any block. A panel in single precision is short, too, if that adds less than
  // `rounding_error` to a row of y/a.
  Storage near_storage = Storage::kDouble;
  Storage far_storage = Storage::kDouble;
  double rounding_error = 0;

  int leaf_size = 0;
  Admissibility admissibility;  // In the mesh's own unit.

  double aca_epsilon = 0;  // For clusters of up to `small_cluster_size` unknowns.
  double small_cluster_size = 1;
  bool adapts_aca_epsilon = true;
  bool heeds_flatness = false;  // See flatness.h.
  int green_points = 0;
  // Whether a cluster may take more points, for its wavelengths or for its rank.
  bool adapts_green_points = true;

  double quadrature_error = 0;
  double basis_quadrature_error = 0;  // For one triangle and the points of its Green box.
  FixedLevels fixed_levels;

  bool has_too_narrow_gap = false;  // Double precision does not reach what it asks for.

  // Large clusters are few and carry the smooth part of a product, so they get a smaller one.
  double AcaEpsilon(int64_t cluster_size, double epsilon_factor) const;
};

// `options` must be valid.
Settings DeriveSettings(const AssemblyOptions& options, const SurfaceMesh& mesh,
                        const ScaledSurface& surface);

}  // namespace h2bem

#endif  // ENGINE_ASSEMBLY_SETTINGS_H_
