// Boundary data and waves, integrated over one triangle or a piece of it.

#ifndef ENGINE_FORMULATIONS_DATA_INTEGRALS_H_
#define ENGINE_FORMULATIONS_DATA_INTEGRALS_H_

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/problems/boundary.h"
#include "engine/problems/formula.h"
#include "engine/problems/problem.h"

namespace h2bem {

// The integrals of a function times a triangle's three shape functions.
using Local = std::array<Scalar, 3>;

inline Scalar Total(const Local& local) { return local[0] + local[1] + local[2]; }

// It takes the waves' values for kDirichlet, and their derivatives along the piece's normal for
// kNeumann.
Local IntegrateWaves(const TrianglePiece& piece, std::span<const Wave> waves, Scalar wavenumber,
                     Condition trace);

// The value of data that are numbers, at a point of one of the boundary's triangles.
Scalar ValueAt(const Boundary& boundary, const Problem& problem, const BoundaryData& data,
               int32_t triangle, const Vec3& point);

// What data depend on besides their place.
struct DataSetting {
  Scalar wavenumber;    // The medium's, for a wave.
  Scalar per_velocity;  // iωρ.
  double hertz = 0;
};

// The data of one load of a valid problem. A copy serves one thread, and the arguments must outlive
// it.
class LoadIntegrator {
 public:
  static absl::StatusOr<LoadIntegrator> Create(const Boundary& boundary, const Problem& problem,
                                               int64_t load);

  // The piece lies in the boundary's triangle, and has the user's normal. Data of another condition
  // give 0.
  Local Integrate(int32_t triangle, const TrianglePiece& piece, Condition condition,
                  const DataSetting& setting);

  // The path of the load's data in a request.
  const std::string& field() const { return field_; }

 private:
  LoadIntegrator(const Boundary& boundary, const Problem& problem, const Load& load)
      : boundary_(boundary), problem_(problem), load_(load), formulas_(load.data.size()) {}

  Local OfValues(const BoundaryData& data, int32_t triangle, const TrianglePiece& piece) const;

  const Boundary& boundary_;
  const Problem& problem_;
  const Load& load_;
  std::string field_;
  std::shared_ptr<const std::vector<int32_t>> owners_;
  std::vector<std::optional<Formula>> formulas_;  // Each is parsed at its first use.
};

}  // namespace h2bem

#endif  // ENGINE_FORMULATIONS_DATA_INTEGRALS_H_
