#include "engine/formulations/moments.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <span>

#include "absl/strings/str_cat.h"
#include "engine/base/field_error.h"
#include "engine/base/status_macros.h"
#include "engine/base/threads.h"
#include "engine/mesh/distance.h"
#include "engine/mesh/wording.h"
#include "engine/problems/formula.h"
#include "engine/problems/groups.h"

namespace h2bem {
namespace {

constexpr int kFormulaLevel = 4;
constexpr int kWaveLevel = 5;

// The integrals of a function times a triangle's three shape functions.
using Local = std::array<Scalar, 3>;
// Each thread needs its own.
using Integrator = std::function<Local(int64_t triangle)>;

template <class Function>
void AddByRule(const TrianglePiece& piece, int level, const Function& function, Local& sum) {
  for (const RulePoint<double>& point : TriangleRule<double>(level)) {
    const Scalar value = piece.area * point.weight * function(piece.Position(point));
    const Vec3 shapes = piece.Shapes(point);
    for (int i = 0; i < 3; ++i) sum[i] += shapes[i] * value;
  }
}

// Pieces are quartered until they are short for the wavelength, and for their distance from a
// source.
void AddWaves(const TrianglePiece& piece, std::span<const Wave> waves, Scalar wavenumber,
              Condition trace, Local& sum) {
  const TriangleShape& shape = piece.shape;
  const auto is_near = [&](const Wave& wave) {
    return wave.kind == Wave::kPointSource && Norm(wave.vector - shape.centroid) < 4 * shape.radius;
  };
  if (std::abs(wavenumber) * shape.radius > 1.5 || std::ranges::any_of(waves, is_near)) {
    for (int i = 0; i < 4; ++i) AddWaves(piece.Quarter(i), waves, wavenumber, trace, sum);
    return;
  }
  const auto function = [&](const Vec3& x) {
    const FieldSample field = WaveField(waves, wavenumber, x);
    return trace == Condition::kDirichlet ? field.value : field.Derivative(shape.normal);
  };
  AddByRule(piece, kWaveLevel, function, sum);
}

Integrator OfWaves(const Boundary& boundary, std::span<const Wave> waves, Scalar wavenumber,
                   Condition trace) {
  return [=, &boundary](int64_t triangle) {
    Local sum = {};
    if (!waves.empty()) AddWaves(boundary.Piece(triangle), waves, wavenumber, trace, sum);
    return sum;
  };
}

Integrator OfFormula(const Boundary& boundary, const std::string& text) {
  const auto formula = std::make_shared<Formula>(*Formula::Parse(text, ""));
  return [formula, &boundary](int64_t triangle) {
    const TrianglePiece piece = boundary.Piece(triangle);
    Local sum = {};
    AddByRule(
        piece, kFormulaLevel, [&](const Vec3& x) { return (*formula)(x, piece.shape.normal); },
        sum);
    return sum;
  };
}

// A function that is linear on a triangle of the source, at a point of it.
Scalar Interpolate(const Corners& corners, std::span<const Scalar> values, const Vec3& point) {
  const Vec3 normal = Cross(corners[1] - corners[0], corners[2] - corners[0]);
  Scalar sum = 0;
  for (int i = 0; i < 3; ++i) {
    if (point == corners[i]) return values[i];
    sum +=
        values[i] * Dot(normal, Cross(corners[(i + 1) % 3] - point, corners[(i + 2) % 3] - point));
  }
  return sum / Dot(normal, normal);
}

Integrator OfValues(const Boundary& boundary, const BoundaryData& data, Condition condition) {
  const std::span<const Scalar> values = std::get<std::vector<Scalar>>(data.source);
  const SurfaceMesh& mesh = boundary.mesh();
  const SurfaceMesh& given = boundary.checked().surface;
  const bool is_linear =
      values.size() == given.vertices.size() &&
      (condition == Condition::kDirichlet || values.size() != given.triangles.size());
  return [&, values, is_linear](int64_t triangle) {
    const int64_t source = boundary.checked().SourceTriangle(static_cast<int32_t>(triangle));
    Local local = {};
    for (int i = 0; i < 3; ++i) {
      const int32_t vertex = mesh.triangles[triangle][i];
      local[i] = data.is_by_corner
                     ? Interpolate(CornersOf(given, source), values.subspan(3 * source, 3),
                                   mesh.vertices[vertex])
                     : values[is_linear ? vertex : source];
    }
    const Scalar sum = local[0] + local[1] + local[2];
    for (Scalar& value : local) value = boundary.areas()[triangle] / 12 * (sum + value);
    return local;
  };
}

Integrator OfData(const Boundary& boundary, const BoundaryData& data, Scalar wavenumber,
                  Condition condition) {
  if (const auto* text = std::get_if<std::string>(&data.source)) return OfFormula(boundary, *text);
  if (const auto* wave = std::get_if<Wave>(&data.source))
    return OfWaves(boundary, {wave, 1}, wavenumber, condition);
  return OfValues(boundary, data, condition);
}

Moments ZeroMoments(const Boundary& boundary, const Problem& problem) {
  return {{std::ssize(boundary.mesh().triangles), std::ssize(problem.loads)},
          {std::ssize(boundary.mesh().vertices), std::ssize(problem.loads)}};
}

absl::Status AddMoments(const Boundary& boundary, const std::function<Integrator()>& make,
                        int64_t load, const std::string& field, const Progress& progress,
                        Moments& moments) {
  const SurfaceMesh& mesh = boundary.mesh();
  std::vector<Local> locals(mesh.triangles.size());
  ParallelForRanges(std::ssize(locals), 4096, [&](int64_t begin, int64_t end) {
    const Integrator integrate = make();
    for (int64_t i = begin; i < end && !progress.cancelled(); ++i) {
      if (boundary.areas()[i] > 0) locals[i] = integrate(i);
    }
  });
  for (int32_t i = 0; i < std::ssize(locals); ++i) {
    const Scalar sum = locals[i][0] + locals[i][1] + locals[i][2];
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
  // iωρ.
  const Scalar per_velocity(0, wavenumber.real() * problem.sound_speed * problem.density);
  Moments moments = ZeroMoments(boundary, problem);
  for (int64_t index = 0; index < std::ssize(problem.loads); ++index) {
    const Load& load = problem.loads[index];
    const std::string field = absl::StrCat("problem.loads[", index, "].data");
    H2BEM_ASSIGN_OR_RETURN(const std::vector<int32_t> owners,
                           AssignItems(boundary.checked(), load.data, field));
    const auto make = [&]() -> Integrator {
      return [&, parts = std::vector<Integrator>(load.data.size())](int64_t triangle) mutable {
        const int32_t owner = owners[triangle];
        if (owner == kNoGroup) return Local();
        if (!parts[owner])
          parts[owner] = OfData(boundary, load.data[owner], wavenumber, problem.condition);
        Local local = parts[owner](triangle);
        if (load.data[owner].is_velocity) {
          for (Scalar& value : local) value *= per_velocity;
        }
        return local;
      };
    };
    H2BEM_RETURN_IF_ERROR(AddMoments(boundary, make, index, field, progress, moments));
  }
  return moments;
}

absl::StatusOr<Moments> IncidentMoments(const Boundary& boundary, const Problem& problem,
                                        Scalar wavenumber, Condition trace,
                                        const Progress& progress) {
  Moments moments = ZeroMoments(boundary, problem);
  for (int64_t index = 0; index < std::ssize(problem.loads); ++index) {
    const Load& load = problem.loads[index];
    const std::string field = absl::StrCat("problem.loads[", index, "].incident_waves");
    const auto make = [&] { return OfWaves(boundary, load.incident, wavenumber, trace); };
    H2BEM_RETURN_IF_ERROR(AddMoments(boundary, make, index, field, progress, moments));
  }
  return moments;
}

}  // namespace h2bem
