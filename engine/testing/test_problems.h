// Solving in tests. A step that must succeed throws if it does not.

#ifndef ENGINE_TESTING_TEST_PROBLEMS_H_
#define ENGINE_TESTING_TEST_PROBLEMS_H_

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/potentials/field.h"
#include "engine/problems/boundary.h"
#include "engine/problems/impedance.h"
#include "engine/problems/problem.h"
#include "engine/solve/solve.h"

namespace h2bem {

inline constexpr Scalar kI(0, 1);
inline constexpr Wave kUpward = {Wave::kPlane, {0, 0, 1}};

// The first index is the load, and the second the point.
using FieldSamples = std::vector<std::vector<FieldSample>>;

struct Field {
  std::vector<Location> locations;
  FieldSamples samples;
};

// All that StreamField and StreamFarField give.
absl::StatusOr<Field> EvaluateField(const Boundary& boundary, const Solution& solution,
                                    std::span<const Vec3> points, const FieldOptions& options,
                                    Progress& progress);
absl::StatusOr<FieldSamples> EvaluateFarField(const Boundary& boundary, const Solution& solution,
                                              std::span<const Vec3> directions, Progress& progress,
                                              const FarFieldOptions& options = {});

class Body {
 public:
  explicit Body(SurfaceMesh mesh, std::vector<MeshGroup> groups = {});
  explicit Body(CheckedMesh mesh) : mesh_(std::move(mesh)), boundary_(mesh_) {}

  absl::StatusOr<Solution> TrySolve(const Problem& problem, Scalar wavenumber,
                                    const SolverOptions& options = {});
  // It must converge.
  Solution Solve(const Problem& problem, Scalar wavenumber, const SolverOptions& options = {});
  // The steps share their work, and each must converge. `after_step` may be empty.
  std::vector<Solution> Sweep(const Problem& problem, const std::vector<Scalar>& wavenumbers,
                              const std::function<void()>& after_step = nullptr);
  absl::StatusOr<Solution> Capacitance(const CapacitanceProblem& problem = {},
                                       const SolverOptions& options = {});

  Field FieldAt(const Solution& solution, std::span<const Vec3> points,
                const FieldOptions& options = {.has_gradient = true}) const;
  // The first load's pattern.
  std::vector<FieldSample> FarFieldAt(const Solution& solution, const std::vector<Vec3>& directions,
                                      bool is_total = false) const;
  // The relative rms error of the first load's values.
  double Error(const Solution& solution, std::span<const Vec3> points,
               const std::function<Scalar(const Vec3&)>& exact) const;

  const Boundary& boundary() const { return boundary_; }
  // Slices and the bands of a sweep do not count.
  int assemblies() const { return assemblies_; }
  void set_most_bytes_for_one_use(int64_t bytes) { most_bytes_for_one_use_ = bytes; }

 private:
  OperatorSource Source();

  CheckedMesh mesh_;
  Boundary boundary_;
  PreconditionerCache preconditioners_;
  SweepWork* sweep_ = nullptr;
  int assemblies_ = 0;
  int64_t most_bytes_for_one_use_ = int64_t{1} << 40;
};

Problem Inside(Condition condition, const BoundaryData& data);
Problem Outside(Condition condition, const BoundaryData& data);
Problem Scattering(Condition condition, const Wave& incident);
inline BoundaryData Everywhere(decltype(BoundaryData::source) source) {
  return {"", std::move(source)};
}

inline std::shared_ptr<const WallCondition> Yielding(const std::string& group, Scalar impedance) {
  return std::make_shared<ImpedanceWalls>(std::vector<Impedance>{{group, impedance}});
}

// The triangles whose centroids pass.
MeshGroup GroupWhere(const std::string& name, const SurfaceMesh& mesh,
                     const std::function<bool(const Vec3&)>& passes);

// 18 points on a sphere around the origin.
std::vector<Vec3> Shell(double radius);

// The unit disc in the plane z = 0, in 4 n² triangles that get thin toward its rim.
SurfaceMesh MakeDisc(int n);

}  // namespace h2bem

#endif  // ENGINE_TESTING_TEST_PROBLEMS_H_
