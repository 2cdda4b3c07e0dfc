#include "engine/formulations/data_integrals.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "absl/strings/str_cat.h"
#include "engine/base/status_macros.h"
#include "engine/mesh/distance.h"
#include "engine/problems/groups.h"

namespace h2bem {
namespace {

constexpr int kFormulaLevel = 4;
constexpr int kWaveLevel = 5;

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

// A function that is linear on a triangle, at a point of it.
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

}  // namespace

Local IntegrateWaves(const TrianglePiece& piece, std::span<const Wave> waves, Scalar wavenumber,
                     Condition trace) {
  Local sum = {};
  if (!waves.empty()) AddWaves(piece, waves, wavenumber, trace, sum);
  return sum;
}

Scalar ValueAt(const Boundary& boundary, const Problem& problem, const BoundaryData& data,
               int32_t triangle, const Vec3& point) {
  const std::span<const Scalar> values = std::get<std::vector<Scalar>>(data.source);
  const SurfaceMesh& given = boundary.checked().surface;
  const int64_t source = boundary.checked().SourceTriangle(triangle);
  if (data.is_by_corner)
    return Interpolate(CornersOf(given, source), values.subspan(3 * source, 3), point);
  const bool is_linear = values.size() == given.vertices.size() &&
                         (problem.ConditionOf(data) == Condition::kDirichlet ||
                          values.size() != given.triangles.size());
  if (!is_linear) return values[source];
  const auto& [a, b, c] = boundary.mesh().triangles[triangle];
  return Interpolate(CornersOf(boundary.mesh(), triangle), Local{values[a], values[b], values[c]},
                     point);
}

absl::StatusOr<LoadIntegrator> LoadIntegrator::Create(const Boundary& boundary,
                                                      const Problem& problem, int64_t load) {
  LoadIntegrator integrator(boundary, problem, problem.loads[load]);
  integrator.field_ = absl::StrCat("problem.loads[", load, "].data");
  H2BEM_ASSIGN_OR_RETURN(
      std::vector<int32_t> owners,
      AssignItems(boundary.checked(), problem.loads[load].data, integrator.field_));
  integrator.owners_ = std::make_shared<const std::vector<int32_t>>(std::move(owners));
  return integrator;
}

Local LoadIntegrator::OfValues(const BoundaryData& data, int32_t triangle,
                               const TrianglePiece& piece) const {
  Local local = {};
  for (int i = 0; i < 3; ++i)
    local[i] = ValueAt(boundary_, problem_, data, triangle, piece.shape.corners[i]);
  const Scalar sum = Total(local);
  for (Scalar& value : local) value = piece.area / 12 * (sum + value);
  return local;
}

Local LoadIntegrator::Integrate(int32_t triangle, const TrianglePiece& piece, Condition condition,
                                const DataSetting& setting) {
  const int32_t owner = (*owners_)[triangle];
  Local local = {};
  if (owner == kNoGroup || problem_.ConditionOf(load_.data[owner]) != condition) return local;
  const BoundaryData& data = load_.data[owner];
  if (const auto* text = std::get_if<std::string>(&data.source)) {
    std::optional<Formula>& formula = formulas_[owner];
    if (!formula) formula = *Formula::Parse(*text, "");
    AddByRule(
        piece, kFormulaLevel,
        [&parsed = *formula, &piece](const Vec3& x) { return parsed(x, piece.shape.normal); },
        local);
  } else if (const auto* wave = std::get_if<Wave>(&data.source)) {
    local = IntegrateWaves(piece, {wave, 1}, setting.wavenumber, condition);
  } else if (const auto* table = std::get_if<FrequencyTable>(&data.source)) {
    local.fill(piece.area / 3 * table->At(setting.hertz));
  } else {
    local = OfValues(data, triangle, piece);
  }
  if (data.is_velocity) {
    for (Scalar& value : local) value *= setting.per_velocity;
  }
  return local;
}

}  // namespace h2bem
