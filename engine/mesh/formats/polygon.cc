#include "engine/mesh/formats/polygon.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "engine/mesh/wording.h"

namespace h2bem {
namespace {

// Relative to the square of the polygon's size, smaller areas are rounding.
constexpr double kFlat = 1e-12;

// The polygon scaled to unit size with corner 0 at the origin, and seen along its mean normal.
class Outline {
 public:
  explicit Outline(std::span<const Vec3> corners) {
    double size = 0;
    points_.reserve(corners.size());
    for (const Vec3& corner : corners) {
      const Vec3& p = points_.emplace_back(corner - corners[0]);
      size = std::max({size, std::abs(p.x), std::abs(p.y), std::abs(p.z)});
    }
    if (size == 0) return;
    for (Vec3& p : points_) p = {p.x / size, p.y / size, p.z / size};
    Vec3 sum = {};
    Vec3 largest = {};
    for (size_t i = 1; i + 1 < points_.size(); ++i) {
      const Vec3 part = Cross(points_[i], points_[i + 1]);
      sum = sum + part;
      if (Dot(part, part) > Dot(largest, largest)) largest = part;
    }
    // The halves of a bow tie cancel, but it still has a plane.
    const Vec3 normal = Norm(sum) > kFlat ? sum : largest;
    if (Norm(normal) > 0) normal_ = (1 / Norm(normal)) * normal;
  }

  // Twice the area of the triangle abc: positive if it turns the polygon's way.
  double Turn(int a, int b, int c) const {
    return Dot(normal_, Cross(points_[b] - points_[a], points_[c] - points_[a]));
  }

  // The angle at corner 0 from b to c.
  double Angle(int b, int c) const {
    const double along_normal = Dot(points_[b], normal_) * Dot(points_[c], normal_);
    return std::atan2(std::abs(Turn(0, b, c)), Dot(points_[b], points_[c]) - along_normal);
  }

  bool CrossesItself() const {
    const int n = static_cast<int>(points_.size());
    for (int a = 0; a < n; ++a) {
      for (int b = a + 2; b < n; ++b) {
        if (Separates(a, a + 1, b, (b + 1) % n) && Separates(b, (b + 1) % n, a, a + 1)) return true;
      }
    }
    return false;
  }

  bool IsEar(const Triangle& ear, std::span<const int32_t> others) const {
    const int a = ear[0];
    const int b = ear[1];
    const int c = ear[2];
    return Turn(a, b, c) > kFlat && std::ranges::none_of(others, [&](int p) {
             // An outline that bridges to a hole visits two points twice.
             if (points_[p] == points_[a] || points_[p] == points_[b] || points_[p] == points_[c]) {
               return false;
             }
             return Turn(a, b, p) >= -kFlat && Turn(b, c, p) >= -kFlat && Turn(c, a, p) >= -kFlat;
           });
  }

 private:
  // Whether p and q lie on opposite sides of the line ab.
  bool Separates(int a, int b, int p, int q) const {
    const double first = Turn(a, b, p);
    const double second = Turn(a, b, q);
    return std::min(first, second) < -kFlat && std::max(first, second) > kFlat;
  }

  std::vector<Vec3> points_;
  Vec3 normal_ = {};
};

}  // namespace

bool FanCovers(std::span<const Vec3> corners) {
  const Outline outline(corners);
  const int n = static_cast<int>(corners.size());
  double angle = 0;
  for (int i = 1; i + 1 < n; ++i) {
    if (outline.Turn(0, i, i + 1) < -kFlat) return false;
    // Two triangles cannot wind round their apex.
    if (n > 4) angle += outline.Angle(i, i + 1);
  }
  return angle <= 2 * std::numbers::pi;
}

absl::StatusOr<std::vector<Triangle>> ClipEars(std::span<const Vec3> corners) {
  constexpr size_t kMostCorners = 1000;  // The work can grow with the cube of this.
  if (corners.size() > kMostCorners) {
    return InvalidMesh("a polygon that is not convex has %d corners, but may have at most %d",
                       corners.size(), kMostCorners);
  }
  constexpr char kTangled[] = "the polygon's edges cross: check the order of its corners";
  const Outline outline(corners);
  if (outline.CrossesItself()) return absl::InvalidArgumentError(kTangled);

  std::vector<int32_t> ring(corners.size());
  std::iota(ring.begin(), ring.end(), 0);
  std::vector<Triangle> triangles;
  for (size_t misses = 0; ring.size() >= 3;) {
    if (misses == 2 * ring.size()) return absl::InvalidArgumentError(kTangled);
    const Triangle ear = {ring[0], ring[1], ring[2]};
    // Flat triangles are the last resort, after a whole round without a true ear.
    const bool flat_will_do =
        misses >= ring.size() && std::abs(outline.Turn(ear[0], ear[1], ear[2])) <= kFlat;
    if (flat_will_do || outline.IsEar(ear, ring)) {
      triangles.push_back(ear);
      ring.erase(ring.begin() + 1);
      misses = 0;
    } else {
      std::ranges::rotate(ring, ring.begin() + 1);
      ++misses;
    }
  }
  return triangles;
}

}  // namespace h2bem
