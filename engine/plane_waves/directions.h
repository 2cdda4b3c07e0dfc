// The directions of a level's plane waves: a rule on the unit sphere with Gauss points in cos θ and
// equal steps in φ.
//
// The rule is symmetric in the three coordinate planes, so only its first octant is kept: n values
// of θ times n of φ. Bit i of an octant's number is set where coordinate i is negative. So a
// reflection only changes that number, by an exclusive or, and 7 reverses a direction.
//
// A *pattern* has a complex number for each direction. It consists of blocks, each with kMaxLanes
// directions of the first octant and their reflections: [block][octant][real, imaginary][lane].

#ifndef ENGINE_PLANE_WAVES_DIRECTIONS_H_
#define ENGINE_PLANE_WAVES_DIRECTIONS_H_

#include <cstdint>
#include <vector>

#include "engine/base/padding.h"
#include "engine/base/vec3.h"

namespace h2bem {

inline constexpr int64_t kOctantReals = int64_t{2} * kMaxLanes;
inline constexpr int64_t kBlockReals = 8 * kOctantReals;

// The n whose rule is exact for the product of two spherical harmonics of this degree.
constexpr int AnglesForDegree(int degree) { return degree / 2 + 1; }

constexpr int64_t PatternReals(int degree) {
  const int64_t angles = AnglesForDegree(degree);
  return DivideRoundingUp(angles * angles, kMaxLanes) * kBlockReals;
}

// Where a pattern has the real part for a direction of the first octant, reflected into another.
constexpr int64_t PlaceInPattern(int64_t direction, int octant) {
  return direction / kMaxLanes * kBlockReals + octant * kOctantReals + direction % kMaxLanes;
}

inline Vec3 Reflected(const Vec3& vector, int octant) {
  return {(octant & 1) != 0 ? -vector.x : vector.x, (octant & 2) != 0 ? -vector.y : vector.y,
          (octant & 4) != 0 ? -vector.z : vector.z};
}

struct Directions {
  explicit Directions(int degree);

  int angles() const { return static_cast<int>(thetas.size()); }
  int64_t blocks() const { return std::ssize(weights) / kMaxLanes; }
  Vec3 vector(int64_t direction) const {
    const double* x = &vectors[direction / kMaxLanes * 3 * kMaxLanes + direction % kMaxLanes];
    return {x[0], x[kMaxLanes], x[int64_t{2} * kMaxLanes]};
  }

  // Both rise within (0, π/2). Direction i n + j has θ_i and φ_j.
  std::vector<double> thetas;
  std::vector<double> phis;
  std::vector<double> vectors;  // [block][axis][lane]
  // Those of all octants sum to 1. Lanes that only fill the last block have 0.
  std::vector<double> weights;
};

}  // namespace h2bem

#endif  // ENGINE_PLANE_WAVES_DIRECTIONS_H_
