#ifndef ENGINE_FORMULATIONS_REGIONS_FREE_LEVELS_H_
#define ENGINE_FORMULATIONS_REGIONS_FREE_LEVELS_H_

#include <cstdint>
#include <map>
#include <vector>

#include "absl/status/status.h"
#include "engine/formulations/regions/trace_space.h"
#include "engine/formulations/solve_setting.h"

namespace h2bem {

// Laplace's equation leaves a constant free in bounded regions that interfaces join, if nothing
// gives u anywhere on them. As in free_constants.h, no net flux may enter, and the mean over their
// faces is made 0.
class FreeLevels {
 public:
  explicit FreeLevels(const TraceSpace& space);

  // Refuses a net flux that is more than the mesh can explain. `incident` is empty, or as from
  // IncidentResiduals.
  absl::Status CheckBalance(const TraceSpace& space, const MultiVector& given,
                            const MultiVector& incident, SolveSetting& setting) const;
  // Adding it makes the matrix regular. It spreads what is left of a net flux evenly.
  LinearOperator Penalty() const;
  void SetMeansToZero(MultiVector& z) const;

 private:
  struct Level {
    std::vector<int32_t> regions;       // Their indices in the space.
    std::map<int32_t, double> weights;  // The areas that go with the entries of z that it shifts.
    double area = 0;
    Scalar conductance = 0;
  };

  int64_t size_;
  std::vector<Level> levels_;
};

}  // namespace h2bem

#endif  // ENGINE_FORMULATIONS_REGIONS_FREE_LEVELS_H_
