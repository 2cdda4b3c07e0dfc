// Seeded random pairs of triangles, for tests.

#ifndef ENGINE_TESTING_RANDOM_PAIRS_H_
#define ENGINE_TESTING_RANDOM_PAIRS_H_

#include <array>
#include <cmath>
#include <random>
#include <utility>

#include "engine/quadrature/triangle_pair.h"

namespace h2bem {

class RandomPairs {
 public:
  explicit RandomPairs(unsigned seed) : engine_(seed) {}

  double Uniform(double low, double high) {
    return std::uniform_real_distribution<double>(low, high)(engine_);
  }

  // Returns triangles of any shape with edges near 1. Every other pair is nearly flat. Disjoint
  // triangles are moved apart by about `distance`, and may cross if that is small.
  std::pair<TriangleShape, TriangleShape> Next(Adjacency adjacency, double distance = 0) {
    thickness_ = engine_() % 2 == 0 ? 1 : std::pow(10.0, Uniform(-3, 0));
    const std::array<Vec3, 3> row = {Vec3{0, 0, 0}, Point(), Point()};
    const Vec3 direction = Point();
    const Vec3 shift = (distance / Norm(direction)) * direction;
    std::array<Vec3, 3> column = {shift, shift + Point(), shift + Point()};
    for (int i = 0; i < static_cast<int>(adjacency); ++i) column[i] = row[i];
    return {MakeShape(row[1], row[2], row[0]), MakeShape(column[1], column[0], column[2])};
  }

 private:
  Vec3 Point() { return {Uniform(-1, 1), Uniform(-1, 1), thickness_ * Uniform(-1, 1)}; }

  std::mt19937 engine_;
  double thickness_ = 1;
};

}  // namespace h2bem

#endif  // ENGINE_TESTING_RANDOM_PAIRS_H_
