// The accuracy promise on shapes that no number was fitted on. They are made in this file alone, so
// that tools/fit cannot train on them.

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <map>
#include <numbers>
#include <random>
#include <string>
#include <vector>

#include "engine/mesh/sphere.h"
#include "engine/mesh/triangle_measures.h"
#include "engine/testing/sweep_sample.h"
#include "engine/testing/test_meshes.h"
#include "engine/testing/test_operators.h"

namespace h2bem {
namespace {

using Random = std::mt19937;
using Cell = std::array<int, 3>;
constexpr double kTurn = 2 * std::numbers::pi;

double Uniform(Random& random, double low, double high) {
  return std::uniform_real_distribution<double>(low, high)(random);
}

// Cuts the quadrilateral along either diagonal.
void AddQuadrilateral(std::array<int32_t, 4> corners, Random& random, SurfaceMesh& mesh) {
  std::ranges::rotate(corners, corners.begin() + random() % 2);
  const auto [a, b, c, d] = corners;
  mesh.triangles.insert(mesh.triangles.end(), {{a, b, c}, {a, c, d}});
}

// A tube about the z axis with `rings` rings of `sides` vertices. With a pitch it is a helix, whose
// ends are closed by fans. Without, it is a torus.
SurfaceMesh Tube(double radius, double pitch, double turns, int rings, int sides, Random& random) {
  const int strips = pitch == 0 ? rings : rings - 1;
  const auto at = [&](int ring, double from_core, double around) {
    const double angle = kTurn * turns * ring / strips;
    const double from_axis = 1 + from_core * std::cos(around);
    return Vec3{from_axis * std::cos(angle), from_axis * std::sin(angle),
                pitch * angle / kTurn + from_core * std::sin(around)};
  };
  const auto vertex = [&](int ring, int side) { return ring % rings * sides + side % sides; };
  SurfaceMesh mesh;
  for (int i = 0; i < rings; ++i) {
    for (int j = 0; j < sides; ++j) {
      mesh.vertices.push_back(at(i, radius, kTurn * j / sides));
      if (i == strips) continue;
      AddQuadrilateral({vertex(i, j), vertex(i + 1, j), vertex(i + 1, j + 1), vertex(i, j + 1)},
                       random, mesh);
    }
  }
  if (pitch == 0) return mesh;
  mesh.vertices.insert(mesh.vertices.end(), {at(0, 0, 0), at(strips, 0, 0)});
  for (int j = 0; j < sides; ++j) {
    mesh.triangles.push_back({rings * sides, vertex(0, j), vertex(0, j + 1)});
    mesh.triangles.push_back({rings * sides + 1, vertex(strips, j + 1), vertex(strips, j)});
  }
  return mesh;
}

// The surface of the solid unit cubes among `counts` of them.
SurfaceMesh Cubes(const Cell& counts, const std::function<bool(Cell)>& is_solid, Random& random) {
  SurfaceMesh mesh;
  std::map<Cell, int32_t> numbers;
  for (int i = 0; i < counts[0] * counts[1] * counts[2]; ++i) {
    const Cell cell = {i % counts[0], i / counts[0] % counts[1], i / counts[0] / counts[1]};
    for (int face = 0; face < 6 && is_solid(cell); ++face) {
      const int axis = face / 2;
      const int upper = face % 2;
      Cell beyond = cell;
      beyond[axis] += 2 * upper - 1;
      if (beyond[axis] >= 0 && beyond[axis] < counts[axis] && is_solid(beyond)) continue;
      const auto vertex = [&](int u, int v) {
        Cell corner = cell;
        corner[axis] += upper;
        corner[(axis + 2 - upper) % 3] += u;
        corner[(axis + 1 + upper) % 3] += v;
        const auto [place, is_new] = numbers.emplace(corner, std::ssize(numbers));
        if (is_new) mesh.vertices.push_back({1.0 * corner[0], 1.0 * corner[1], 1.0 * corner[2]});
        return place->second;
      };
      AddQuadrilateral({vertex(0, 0), vertex(1, 0), vertex(1, 1), vertex(0, 1)}, random, mesh);
    }
  }
  return mesh;
}

SurfaceMesh Torus(Random& random) { return Tube(Uniform(random, 0.2, 0.6), 0, 1, 64, 22, random); }

SurfaceMesh HelicalTube(Random& random) {
  const double radius = Uniform(random, 0.1, 0.2);
  return Tube(radius, Uniform(random, 2.2, 4) * radius, 3, 160, 9, random);
}

SurfaceMesh TwistedRibbon(Random& random) {
  const double thickness = Uniform(random, 0.2, 0.6);
  const double twist = Uniform(random, 0.5, 1.5) * kTurn / 70;
  SurfaceMesh mesh = Cubes({70, 8, 1}, [](Cell) { return true; }, random);
  for (Vec3& vertex : mesh.vertices) {
    const std::complex<double> across =
        std::complex(vertex.y - 4, thickness * vertex.z) * std::polar(1.0, twist * vertex.x);
    vertex = {vertex.x, across.real(), across.imag()};
  }
  return mesh;
}

// Each arm is a Gaussian bump on the unit sphere.
SurfaceMesh BumpyStar(Random& random) {
  SurfaceMesh mesh = MakeSphere(18);
  const std::vector<Vec3> directions = mesh.vertices;
  for (int arm = 0; arm < 14; ++arm) {
    const Vec3 tip = directions[random() % directions.size()];
    const double height = Uniform(random, 0.3, 0.9);
    for (size_t i = 0; i < directions.size(); ++i) {
      const double rise = height * std::exp(25 * (Dot(directions[i], tip) - 1));
      mesh.vertices[i] = mesh.vertices[i] + rise * directions[i];
    }
  }
  return mesh;
}

SurfaceMesh Comb(Random& random) {
  std::array<double, 12> lengths = {};
  for (double& length : lengths) length = Uniform(random, 8, 16);
  const auto is_solid = [&](Cell cell) {
    return cell[1] < (cell[0] % 3 == 2 ? 3 : lengths[cell[0] / 3]);
  };
  return Cubes({35, 16, 2}, is_solid, random);
}

struct Shape {
  const char* name;
  SurfaceMesh (*make)(Random&);
};

struct Case {
  std::string name;
  SurfaceMesh mesh;
  AssemblyOptions options;
};

std::vector<Case> AllCases() {
  std::vector<Case> cases;
  for (const auto& [name, make] : {Shape{"torus", Torus},
                                   {"helical tube", HelicalTube},
                                   {"twisted ribbon", TwistedRibbon},
                                   {"bumpy star", BumpyStar},
                                   {"comb", Comb}}) {
    for (const int seed : {1, 2}) {
      Random random(seed);
      const double angle = Uniform(random, 0, kTurn);
      const SurfaceMesh mesh = Moved(make(random), {}, 1, angle);
      double edge = 0;
      for (int64_t i = 0; i < std::ssize(mesh.triangles); ++i) {
        edge = std::max(edge, LongestEdge(mesh, i));
      }
      // The waves are from 6 to 20 of the longest edges long.
      for (const double wavenumber : {0.0, kTurn / (Uniform(random, 6, 20) * edge)}) {
        const auto of = [&](Term term) { return Options(term, wavenumber); };
        for (const AssemblyOptions& options :
             {of(Term::kSingleLayer), of(Term::kDoubleLayer), OnP1(of(Term::kSingleLayer)),
              OnP1(of(Term::kDoubleLayer)), OnP1(of(Term::kHypersingular))}) {
          cases.push_back({name + (", seed " + std::to_string(seed)), mesh, options});
        }
      }
    }
  }
  return cases;
}

// The stride has no factor in common with a mesh's ten operators, so a sample has each kind.
TEST(UnseenShapesTest, KeepThePromise) {
  for (auto& [name, mesh, options] : SampleOf(AllCases(), 9)) {
    const RowSample sample = {.count = 64, .thinnest = 5, .entry_error = 1e-9};
    const ExactRows exact =
        ExactRows::Compute(mesh, options, sample, MakeProbes(mesh, options)).value();
    for (const double tolerance : {1e-2, 1e-3, 1e-4, 1e-6}) {
      options.tolerance = tolerance;
      const AssembledOperator assembled = MustAssemble(mesh, options);
      const PromiseError error = exact.Measure(*assembled.matrix).value();
      SCOPED_TRACE(name + ", " + Describe(options) + ", " + error.worst_probe);
      EXPECT_TRUE(assembled.summary.warnings.empty());
      EXPECT_LE(error.rms, tolerance);
      EXPECT_LE(error.worst_row, 10 * tolerance);
    }
  }
}

}  // namespace
}  // namespace h2bem
