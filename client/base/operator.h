// The Galerkin matrix of a boundary integral operator, with no identity term:
//
//   A[i, j] = ∫∫ φ_i(x) k(x, y) ψ_j(y) dy dx
//
// Later releases add enumerators, and fields at the end of a struct.

#ifndef CLIENT_BASE_OPERATOR_H_
#define CLIENT_BASE_OPERATOR_H_

#include <complex>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace h2bem::client {

// The kUnknown of each enum stands for a value from a newer server or file. No request may hold it.

// The kernel k, in terms of the Green's function g = exp(iκr) / (4πr) and the outward normal n.
enum class OperatorKind : std::uint8_t {
  kUnknown,
  kSingleLayer,         // k = g
  kDoubleLayer,         // k = ∂g/∂n(y)
  kAdjointDoubleLayer,  // k = ∂g/∂n(x)
  kHypersingular,       // k = -∂²g/∂n(x)∂n(y), integrated by parts. Not for P0.
  kMass,                // A[i, j] = ∫ φ_i ψ_j
  kSum,                 // The sum of OperatorSpec::terms, as one matrix.
};

struct OperatorTerm {
  OperatorKind kind = OperatorKind::kSingleLayer;  // Any but kSum.
  std::complex<double> weight = 1;

  bool operator==(const OperatorTerm&) const = default;
};

enum class Space : std::uint8_t {
  kUnknown,
  kP0,         // Function i is 1 on triangle i and 0 elsewhere.
  kP1,         // Function i is 1 at vertex i, 0 at the others, and linear on each triangle.
  kP1ZeroRim,  // The same, but a vertex on an open edge has a zero row or column.
};

// kAuto: the GPUs and the CPU together, and kCpu if no GPU is usable. kCuda: the GPUs.
enum class Device : std::uint8_t { kUnknown, kServerDefault, kAuto, kCpu, kCuda };

// kBlocks: an H²-matrix, which a client can multiply too. kWaves: plane waves carry what lies far
// apart on a body of many wavelengths, and only a server multiplies. kRoundedWaves: the same, about
// twice as fast, but linear only to about a hundredth of the tolerance.
enum class OperatorForm : std::uint8_t { kUnknown, kBlocks, kWaves, kRoundedWaves };

// The parameters of Green cross approximation. One that is unset follows from the tolerance.
struct ExpertOptions {
  // Setting any of these waives the promise of the tolerance.
  std::optional<double> eta = std::nullopt;    // A far block has max(diam) <= η dist.
  std::optional<double> delta = std::nullopt;  // The Green box lies δ diam / 2 from the cluster.
  std::optional<int32_t> green_points = std::nullopt;    // m × m on each face of the Green box.
  std::optional<double> aca_epsilon = std::nullopt;      // Ends a cross approximation.
  std::optional<int32_t> leaf_size = std::nullopt;       // The most unknowns in a leaf.
  std::optional<int32_t> regular_order = std::nullopt;   // Gauss points for disjoint pairs.
  std::optional<int32_t> singular_order = std::nullopt;  // Gauss points for touching pairs.

  // These change the schedule and not the result.
  std::optional<int64_t> package_bytes = std::nullopt;
  std::optional<int32_t> workers_per_device = std::nullopt;

  bool operator==(const ExpertOptions&) const = default;
};

struct OperatorSpec {
  std::string mesh;  // MeshInfo::name.
  OperatorKind kind = OperatorKind::kSingleLayer;
  // κ, in the inverse of the mesh's unit. Zero gives Laplace's kernel and an imaginary value
  // Yukawa's: both are real operators.
  std::complex<double> wavenumber = 0;
  // The relative error allowed in a product, from 1e-8 to 1e-2.
  double tolerance = 1e-4;
  Space row_space = Space::kP0;
  std::optional<Space> column_space = std::nullopt;  // Unset: the same as `row_space`.
  Device device = Device::kServerDefault;
  ExpertOptions expert = {};
  // NOLINTNEXTLINE(readability-redundant-member-init): so callers may omit it.
  std::vector<OperatorTerm> terms = {};  // The terms of a kSum. Other kinds have none.
  OperatorForm form = OperatorForm::kBlocks;
};

// What one device did in an assembly.
struct DeviceSummary {
  std::string name;             // "cpu", or "cuda:" and GpuInfo::index.
  std::string instruction_set;  // Such as "AVX2" or "sm_80".
  int32_t workers = 0;
  int64_t packages = 0;         // The work packages that it finished.
  double share = 0;             // Its fraction of the results of all devices.
  int64_t failed_packages = 0;  // Each failed package was done again.
  std::string error;            // Its first error, if it had one.
};

struct AssemblySummary {
  // The settings in force. Those that are unset varied from cluster to cluster or pair to pair.
  ExpertOptions settings;
  std::string device;           // The kinds that did work: "cpu", "cuda" or "cuda+cpu".
  std::string instruction_set;  // The instruction set of the first device that did work.
  std::string scalar_type;      // NumPy's name for the type of the entries, such as "float32".

  // The time from the checked mesh to a usable operator, and that of each phase.
  double total_seconds = 0;
  double trees_seconds = 0;
  double bases_seconds = 0;
  double entries_seconds = 0;

  // The largest and the mean rank of the clusters that have a basis.
  int32_t max_rank = 0;
  double mean_rank = 0;

  int64_t near_blocks = 0;
  int64_t far_blocks = 0;
  int64_t near_bytes = 0;
  int64_t coupling_bytes = 0;
  int64_t basis_bytes = 0;
  int64_t packages = 0;

  std::vector<std::string> warnings;  // Sentences for people.

  std::vector<DeviceSummary> devices;
  // The name of the device on which the server multiplies, as long as that device works.
  std::string product_device;

  // The levels of the plane waves, and their memory. Both are 0 without any.
  int32_t wave_levels = 0;
  int64_t wave_bytes = 0;
};

struct OperatorInfo {
  std::string name;  // "operators/ID". Identical specs share one.
  std::string uid;   // Tells this operator from one that had the same name before.
  OperatorSpec spec;
  int64_t rows = 0;
  int64_t columns = 0;
  bool is_complex = false;
  bool is_symmetric = false;  // A = Aᵀ, without conjugation, and only half of it is kept.
  int64_t bytes = 0;          // All the memory that it keeps in the server.
  AssemblySummary summary;
  // Empty, or the name of its transpose, if the server had that already and keeps one for both.
  std::string shares_storage_with;
  bool pinned = false;    // It is safe from eviction.
  bool evicted = false;   // It is out of memory, and its next use brings it back.
  bool uploaded = false;  // It came from a saved operator.
};

// The error of a product as docs/accuracy.md measures it, for the worst of six vectors.
struct OperatorCheck {
  double error = 0;  // The RMS over a sample of rows. It should be within the tolerance.
  // The largest error in one row, of that sample and of the thinnest triangles. It should be within
  // ten times the tolerance.
  double worst_row_error = 0;
  int64_t rows = 0;
};

}  // namespace h2bem::client

#endif  // CLIENT_BASE_OPERATOR_H_
