// Identities that the four operators must obey. These checks share no code with the operators.

#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <complex>
#include <functional>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "engine/mesh/sphere.h"
#include "engine/testing/test_meshes.h"
#include "engine/testing/test_operators.h"

namespace h2bem {
namespace {

using enum SpaceKind;
using enum Term;
using Vector = std::vector<double>;

double Inner(const Vector& a, const Vector& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

// a + factor · b
Vector Plus(Vector a, double factor, const Vector& b) {
  for (size_t i = 0; i < a.size(); ++i) a[i] += factor * b[i];
  return a;
}

Vector AtVertices(const SurfaceMesh& mesh, const std::function<double(const Vec3&)>& function) {
  Vector values;
  for (const Vec3& vertex : mesh.vertices) values.push_back(function(vertex));
  return values;
}

// Solves a system with the mass matrix by conjugate gradients.
Vector SolveMass(const AssembledOperator& mass, Vector residual) {
  Vector x(residual.size());
  Vector direction = residual;
  const double enough = 1e-20 * Inner(residual, residual);
  for (double norm2 = Inner(residual, residual); norm2 > enough;) {
    const Vector image = Times(mass, direction);
    const double step = norm2 / Inner(direction, image);
    x = Plus(x, step, direction);
    residual = Plus(residual, -step, image);
    const double previous = std::exchange(norm2, Inner(residual, residual));
    direction = Plus(residual, norm2 / previous, direction);
  }
  return x;
}

SurfaceMesh Cube(int n) { return Moved(MakeBrick({1.6, 1.6, 1.6}, n), {-0.8, -0.8, -0.8}); }

TEST(IdentitiesTest, TheHypersingularOperatorAnnihilatesConstants) {
  for (const SurfaceMesh& mesh : {MakeSphere(16), Cube(12)}) {
    for (const double tolerance : {1e-3, 1e-6}) {
      const AssembledOperator w = MustAssemble(mesh, OnP1(Options(kHypersingular, 0, tolerance)));
      EXPECT_GT(w.summary.far_blocks, 0);
      const Vector of_ones = Times(w, Vector(mesh.vertices.size(), 1));
      const Vector of_noise = Times(w, Noise(mesh, kP1));
      EXPECT_LT(std::sqrt(Inner(of_ones, of_ones) / Inner(of_noise, of_noise)), tolerance);
    }
  }
}

// Cholesky's method succeeds exactly for a positive definite matrix. A small shift lifts the
// constants.
TEST(IdentitiesTest, TheHypersingularOperatorIsPositiveSemiDefinite) {
  for (const SurfaceMesh& mesh : {MakeSphere(14), Cube(11)}) {
    const AssembledOperator w = MustAssemble(mesh, OnP1(Options(kHypersingular)));
    EXPECT_GT(w.summary.far_blocks, 0);
    std::vector<Vector> factor;
    for (size_t i = 0; i < mesh.vertices.size(); ++i) {
      Vector unit(mesh.vertices.size());
      unit[i] = 1;
      Vector column = Times(w, unit);
      column[i] *= 1 + 1e-4;
      for (const Vector& earlier : factor) column = Plus(column, -earlier[i], earlier);
      ASSERT_GT(column[i], 0) << i;
      factor.push_back(Plus(Vector(column.size()), 1 / std::sqrt(column[i]), column));
    }
  }
}

// A linear function is harmonic, and on flat triangles its traces lie in P1 and P0. So
// V t = (M/2 + K) u and W u = (M/2 - K') t hold with no error of discretisation.
TEST(IdentitiesTest, LinearFunctionsObeyGreensFormulasOnSliversToo) {
  constexpr Vec3 kGradient = {0.3, -0.5, 0.8};
  constexpr double kTolerance = 1e-6;
  for (const SurfaceMesh& mesh :
       {MakeSphere(10), MakeBrick({1, 2, 0.1}, 4, 2), MakeNeedleCylinder(1, 3, 16),
        WithSlivers(Moved(MakeSphere(4), {0, 0, 0}, 1, 0.3), 1e-7)}) {
    const Vector u = AtVertices(mesh, [&](const Vec3& x) { return 1 + Dot(kGradient, x); });
    Vector t;
    for (const auto& [a, b, c] : mesh.triangles) {
      const Vec3 normal =
          Cross(mesh.vertices[b] - mesh.vertices[a], mesh.vertices[c] - mesh.vertices[a]);
      t.push_back(Dot(kGradient, normal) / Norm(normal));
    }
    const auto times = [&](Term term, SpaceKind rows, const Vector& x) {
      return Times(MustAssemble(mesh, On(rows, &x == &u ? kP1 : kP0, Options(term, 0, kTolerance))),
                   x);
    };
    for (const SpaceKind rows : {kP0, kP1}) {
      const Vector residual = Plus(Plus(times(kDoubleLayer, rows, u), 0.5, times(kMass, rows, u)),
                                   -1, times(kSingleLayer, rows, t));
      const FunctionSpace space(rows, mesh);
      for (int64_t i = 0; i < space.size(); ++i) {
        ASSERT_LT(std::abs(residual[i]) / space.integral(i), 10 * kTolerance)
            << mesh.triangles.size() << ", row " << i;
      }
    }
    const Vector right = Plus(times(kMass, kP1, t), -2, times(kAdjointDoubleLayer, kP1, t));
    EXPECT_LT(RelativeDifference(times(kHypersingular, kP1, u), right, 0.5), 10 * kTolerance)
        << mesh.triangles.size();
  }
}

// The relative errors of V W = 1/4 - K² and K V = V K' for a smooth function.
std::array<double, 2> CalderonErrors(const SurfaceMesh& mesh, std::complex<double> wavenumber) {
  std::vector<AssembledOperator> operators;
  operators.reserve(kTerms.size());
  for (const Term term : kTerms)
    operators.push_back(MustAssemble(mesh, OnP1(Options(term, wavenumber, 1e-5))));
  const auto apply = [&](Term term, const Vector& x) {
    return SolveMass(operators.back(), Times(operators[static_cast<int>(term)], x));
  };
  const auto norm = [&](const Vector& x) {
    return std::sqrt(Inner(x, Times(operators.back(), x)));
  };
  const Vector u =
      AtVertices(mesh, [](const Vec3& x) { return std::sin(x.x + 2 * x.y) * std::exp(x.z); });
  const Vector squares = Plus(apply(kSingleLayer, apply(kHypersingular, u)), 1,
                              apply(kDoubleLayer, apply(kDoubleLayer, u)));
  const Vector commutator = Plus(apply(kDoubleLayer, apply(kSingleLayer, u)), -1,
                                 apply(kSingleLayer, apply(kAdjointDoubleLayer, u)));
  return {norm(Plus(squares, -0.25, u)) / norm(u), norm(commutator) / norm(u)};
}

TEST(IdentitiesTest, CalderonsIdentitiesHoldToTheErrorOfTheDiscretisation) {
  for (const auto& [coarse, fine] :
       {std::pair(MakeSphere(5), MakeSphere(10)), std::pair(Cube(4), Cube(8))}) {
    for (const std::complex<double> wavenumber : {std::complex(0.0), {0, 1.5}}) {
      const std::array<double, 2> before = CalderonErrors(coarse, wavenumber);
      const std::array<double, 2> after = CalderonErrors(fine, wavenumber);
      for (const int identity : {0, 1}) {
        EXPECT_LT(after[identity], 1e-3) << fine.triangles.size() << wavenumber << identity;
        EXPECT_LT(after[identity], before[identity] / 3)
            << fine.triangles.size() << wavenumber << identity;
      }
    }
  }
}

// The eigenvalue of a spherical harmonic of this degree on the unit sphere. It is written with the
// spherical Bessel and Hankel functions j(κ) and h(κ) = j + iy.
std::complex<double> Eigenvalue(Term term, unsigned degree, double wavenumber) {
  const double n = degree;
  if (wavenumber == 0) {
    return (term == kSingleLayer ? 1 : (term == kHypersingular ? n * (n + 1) : -0.5)) / (2 * n + 1);
  }
  const auto hankel = [&](unsigned order) {
    return std::complex(std::sph_bessel(order, wavenumber), std::sph_neumann(order, wavenumber));
  };
  const std::complex<double> h = hankel(degree);
  const std::complex<double> slope = n * h - wavenumber * hankel(degree + 1);  // κ h'
  const std::complex<double> factor(0, wavenumber);
  if (term == kSingleLayer) return factor * h.real() * h;
  return term == kHypersingular ? -factor * slope.real() * slope : factor * slope.real() * h - 0.5;
}

// Flat triangles miss the sphere by h², so a Rayleigh quotient does too.
TEST(IdentitiesTest, EigenvaluesOnTheSphereConvergeWithTheSquareOfTheMeshWidth) {
  for (const double wavenumber : {0.0, 1.5}) {
    for (const Term term : std::span(kTerms).first(4)) {
      const auto errors = [&](int divisions) {
        const SurfaceMesh mesh = MakeSphere(divisions);
        const AssembledOperator a = MustAssemble(mesh, OnP1(Options(term, wavenumber, 2e-5)));
        const AssembledOperator mass = MustAssemble(mesh, OnP1(Options(kMass)));
        std::vector<double> by_degree;
        for (const unsigned degree : {2, 3}) {
          const Vector u = AtVertices(mesh, [&](const Vec3& x) {
            return std::legendre(degree, Dot(x, {0.48, 0.6, 0.64}));
          });
          const Vector y = Times(a, u);
          std::complex<double> form = 0;
          for (size_t i = 0; i < u.size(); ++i)
            form += u[i] * (wavenumber == 0 ? y[i] : std::complex(y[2 * i], y[2 * i + 1]));
          by_degree.push_back(std::abs(
              form / Inner(u, Times(mass, u)) / Eigenvalue(term, degree, wavenumber) - 1.0));
        }
        return by_degree;
      };
      const Vector coarse = errors(16);
      const Vector fine = errors(32);
      for (size_t i = 0; i < fine.size(); ++i) {
        SCOPED_TRACE(testing::Message() << "term " << static_cast<int>(term) << ", degree " << i + 2
                                        << ", " << wavenumber);
        EXPECT_LT(fine[i], 2e-3);
        EXPECT_NEAR(std::log2(coarse[i] / fine[i]), 2, 0.3);
      }
    }
  }
}

}  // namespace
}  // namespace h2bem
