#include "tests/benchmark/harmonics.h"

#include <cmath>

#include "engine/problems/wave.h"

namespace h2bem {
namespace {

Vec3 Gradient(const Harmonic& function, const Vec3& x) {
  const auto* wave = std::get_if<Wave>(&function.data.source);
  if (wave == nullptr) return {2 * x.x, 0, -2 * x.z};
  const FieldSample sample = WaveField({wave, 1}, 0, x);
  return {sample.gradient[0].real(), sample.gradient[1].real(), sample.gradient[2].real()};
}

}  // namespace

std::vector<Harmonic> PapersFunctions() {
  return {{"f1", Condition::kDirichlet, {"", "x^2-z^2"}},
          {"f2", Condition::kDirichlet, {"", Wave{Wave::kPointSource, {1.2, 1.2, 1.2}}}},
          {"f3", Condition::kDirichlet, {"", Wave{Wave::kPointSource, {1, 0.25, 1}}}}};
}

double NeumannError(const Boundary& boundary, const Harmonic& function,
                    const std::vector<Scalar>& t) {
  double error = 0;
  double size = 0;
  for (int64_t i = 0; i < std::ssize(t); ++i) {
    const TrianglePiece piece = boundary.Piece(i);
    for (const RulePoint<double>& point : TriangleRule<double>(3)) {
      const double exact = Dot(Gradient(function, piece.Position(point)), piece.shape.normal);
      error += piece.area * point.weight * std::norm(t[i] - exact);
      size += piece.area * point.weight * exact * exact;
    }
  }
  return std::sqrt(error / size);
}

}  // namespace h2bem
