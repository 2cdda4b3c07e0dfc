#include "engine/formulations/moments.h"

#include <cmath>
#include <cstdint>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "engine/base/field_error.h"
#include "engine/base/status_macros.h"
#include "engine/base/threads.h"
#include "engine/formulations/data_integrals.h"
#include "engine/mesh/wording.h"

namespace h2bem {
namespace {

Moments ZeroMoments(const Boundary& boundary, const Problem& problem) {
  return {{std::ssize(boundary.mesh().triangles), std::ssize(problem.loads)},
          {std::ssize(boundary.mesh().vertices), std::ssize(problem.loads)}};
}

// Each thread gets a copy of `integrate`.
template <class Integrate>
absl::Status AddMoments(const Boundary& boundary, const Integrate& integrate, int64_t load,
                        const std::string& field, const Progress& progress, Moments& moments) {
  const SurfaceMesh& mesh = boundary.mesh();
  std::vector<Local> locals(mesh.triangles.size());
  ParallelForRanges(std::ssize(locals), 4096, [&](int64_t begin, int64_t end) {
    Integrate own = integrate;
    for (int64_t i = begin; i < end && !progress.cancelled(); ++i) {
      if (boundary.areas()[i] > 0) locals[i] = own(static_cast<int32_t>(i));
    }
  });
  for (int32_t i = 0; i < std::ssize(locals); ++i) {
    const Scalar sum = Total(locals[i]);
    if (!std::isfinite(std::abs(sum))) {
      return FieldError(field, ": it is not finite on ", PlaceText(boundary.Place(i)));
    }
    moments.constant.Set(i, load, sum);
    for (int corner = 0; corner < 3; ++corner)
      moments.linear.Add(mesh.triangles[i][corner], load, locals[i][corner]);
  }
  return progress.status();
}

}  // namespace

absl::StatusOr<Moments> DataMoments(const Boundary& boundary, const Problem& problem,
                                    Scalar wavenumber, const Progress& progress) {
  const DataSetting setting = {
      wavenumber, {0, problem.Omega(wavenumber) * problem.density}, problem.Hertz(wavenumber)};
  Moments moments = ZeroMoments(boundary, problem);
  for (int64_t index = 0; index < std::ssize(problem.loads); ++index) {
    H2BEM_ASSIGN_OR_RETURN(LoadIntegrator load, LoadIntegrator::Create(boundary, problem, index));
    const auto integrate = [&, load](int32_t triangle) mutable {
      return load.Integrate(triangle, boundary.Piece(triangle), problem.condition, setting);
    };
    H2BEM_RETURN_IF_ERROR(AddMoments(boundary, integrate, index, load.field(), progress, moments));
  }
  return moments;
}

absl::StatusOr<Moments> IncidentMoments(const Boundary& boundary, const Problem& problem,
                                        Scalar wavenumber, Condition trace,
                                        const Progress& progress) {
  Moments moments = ZeroMoments(boundary, problem);
  for (int64_t index = 0; index < std::ssize(problem.loads); ++index) {
    const std::vector<Wave>& waves = problem.loads[index].incident;
    if (waves.empty()) continue;
    const std::string field = absl::StrCat("problem.loads[", index, "].incident_waves");
    const auto integrate = [&](int32_t triangle) {
      return IntegrateWaves(boundary.Piece(triangle), waves, wavenumber, trace);
    };
    H2BEM_RETURN_IF_ERROR(AddMoments(boundary, integrate, index, field, progress, moments));
  }
  return moments;
}

}  // namespace h2bem
