// What to assemble, and how.

#ifndef ENGINE_ASSEMBLY_OPTIONS_H_
#define ENGINE_ASSEMBLY_OPTIONS_H_

#include <complex>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "absl/status/status.h"
#include "engine/kernels/weights.h"
#include "engine/mesh/mirrors.h"
#include "engine/space/function_space.h"

namespace h2bem {

// The paper's parameters. One that is unset follows from the tolerance.
struct ExpertOptions {
  // Setting any of these waives the accuracy promise.
  std::optional<double> eta;          // A far block has max(diam t, diam s) <= η dist(t, s).
  std::optional<double> delta;        // The Green box lies δ diam / 2 from the cluster's box.
  std::optional<int> green_points;    // m: a face of the Green box has up to m × m points.
  std::optional<double> aca_epsilon;  // Relative residual that ends a cross approximation.
  std::optional<int> leaf_size;       // The most unknowns in a leaf.
  std::optional<int> regular_order;   // Gauss points in each direction, for disjoint pairs.
  std::optional<int> singular_order;  // The same for pairs that touch.

  // These change the schedule. On the CPU alone they change not one bit of the result.
  std::optional<int64_t> package_bytes;  // The size of a package's results.
  std::optional<int> workers_per_device;

  bool WaivesPromise() const {
    return eta || delta || green_points || aca_epsilon || leaf_size || regular_order ||
           singular_order;
  }
  friend bool operator==(const ExpertOptions&, const ExpertOptions&) = default;
};

// The form of what lies more than a few wavelengths apart.
enum class OperatorForm : std::uint8_t {
  kBlocks,
  // Plane waves where they cost less than blocks, which is on bodies of many wavelengths.
  kWaves,
  // The same in single precision, where that keeps the tolerance. A product is then twice as fast,
  // but linear only to about a hundredth of the tolerance.
  kRoundedWaves,
  // The blocks of that form without its waves, for a preconditioner whose kernel has nearly died
  // out where they would begin. It keeps no tolerance, and no request can name it.
  kNearPart,
  // Multipoles where they cost less than blocks, which is on fine meshes of few wavelengths, in
  // double or in single precision as above. A mesh too small to repay its bases gets none. Only a
  // solve takes these forms, since multipoles cannot be saved.
  kMultipoles,
  kRoundedMultipoles,
};

inline bool HasWaveForm(OperatorForm form) {
  return form == OperatorForm::kWaves || form == OperatorForm::kRoundedWaves ||
         form == OperatorForm::kNearPart;
}
inline bool HasMultipoleForm(OperatorForm form) {
  return form == OperatorForm::kMultipoles || form == OperatorForm::kRoundedMultipoles;
}

// An operator on a mesh, as a value. Equal values give the same matrix, so solves can share it.
struct AssemblyOptions {
  Weights weights = Term::kSingleLayer;
  // κ in exp(iκr) / (4πr), in the inverse of the mesh's unit. Zero gives Laplace's kernel and an
  // imaginary value Yukawa's: both are real operators.
  std::complex<double> wavenumber = 0;
  Space row_space = SpaceKind::kP0;
  Space column_space = SpaceKind::kP0;
  // The bound on a product's error, from 1e-8 to 1e-2: see docs/accuracy.md.
  double tolerance = 1e-4;
  ExpertOptions expert;

  // NOLINTBEGIN(readability-redundant-member-init): so callers may omit them.
  // If set, it takes the place of the mesh. It is the boundary of a region, and so a P1 function
  // that is in use has no loose end, once its images are added. Two are equal only if they are one
  // object.
  std::shared_ptr<const SurfaceMesh> surface = {};
  // The kernel is the sum over the images of y in these planes, each with its sign. They need a
  // `surface` that lies on one side of each, and exclude the mass matrix.
  std::vector<Plane> mirrors = {};
  OperatorForm form = OperatorForm::kBlocks;
  bool serves_once = false;  // Multipoles then leave less to the blocks.
  // NOLINTEND(readability-redundant-member-init)

  bool is_complex() const { return wavenumber.real() != 0 || weights.is_complex(); }
  // The triangles that the operator lives on, where it belongs to the mesh `whole`.
  const SurfaceMesh& SurfaceOr(const SurfaceMesh* whole) const {
    return surface ? *surface : *whole;
  }

  friend bool operator==(const AssemblyOptions&, const AssemblyOptions&) = default;
};

// The options of the operator's transpose.
AssemblyOptions Transposed(AssemblyOptions options);

// Whether the operator is assembled as its transpose, so that the two can share their storage.
bool IsStoredTransposed(const AssemblyOptions& options);

inline AssemblyOptions AsStored(const AssemblyOptions& options) {
  return IsStoredTransposed(options) ? Transposed(options) : options;
}

// Whether the operator is a P0 layer: the single or the double layer alone, with the weight 1,
// between P0 functions. An entry is then the mean of one kernel over one pair of triangles.
bool IsP0Layer(const AssemblyOptions& options);

// Whether it is the single layer alone, but no P0 layer. Its product with an alternating vector is
// far smaller than its entries, and on a regular mesh their errors add up.
inline bool IsLinearSingleLayer(const AssemblyOptions& options) {
  return options.weights == Term::kSingleLayer && !IsP0Layer(options);
}

// INVALID_ARGUMENT names the field, its value and the rule. Some rules depend on the mesh, which
// must have passed CheckMesh. Takes one pass over the triangles.
absl::Status Validate(const AssemblyOptions& options, const SurfaceMesh& mesh);

}  // namespace h2bem

#endif  // ENGINE_ASSEMBLY_OPTIONS_H_
