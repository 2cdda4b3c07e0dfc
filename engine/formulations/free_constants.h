#ifndef ENGINE_FORMULATIONS_FREE_CONSTANTS_H_
#define ENGINE_FORMULATIONS_FREE_CONSTANTS_H_

#include <cstdint>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "engine/formulations/solve_setting.h"

namespace h2bem {

// Refuses a load's net flux into the region at `place` if it is more than the mesh can explain, and
// warns of a smaller one.
absl::Status CheckNetFlux(int64_t load, double flux, double magnitude, const std::string& place,
                          SolveSetting& setting);

// Laplace's Neumann problem has a solution only if no net flux enters a bounded region, and then
// leaves a constant free in each. It is fixed by a mean of zero over the region's walls.
class FreeConstants {
 public:
  // There are none unless the wavenumber is 0.
  explicit FreeConstants(const SolveSetting& setting);

  bool empty() const { return regions_.empty(); }

  // Takes the net flux out of `t`, or refuses it if it is more than the mesh can explain.
  // `incident` has the P0 moments of the incident waves' normal derivatives.
  absl::Status Balance(const MultiVector& incident, MultiVector& t, SolveSetting& setting) const;

  // It has a term of rank one for each region, and adding it makes the matrix regular.
  SparseOperator Penalty() const;
  void SetMeansToZero(MultiVector& u) const;

 private:
  struct Region {
    std::vector<int32_t> triangles;
    std::vector<int32_t> vertices;
    double area = 0;
  };

  Scalar Mean(const Region& region, const MultiVector& u, int64_t load) const;

  const Boundary& boundary_;
  std::vector<Region> regions_;
};

}  // namespace h2bem

#endif  // ENGINE_FORMULATIONS_FREE_CONSTANTS_H_
