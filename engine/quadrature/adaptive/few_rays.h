// A thin triangle beside another needs few rays. Its height on the longest edge parts it into two
// fans, or a needle is one. A ray of a fan moves by at most the base w, and the potential is
// analytic within the gap g around it. So Gauss's rule with n rays has the error ρ^(-2n), where ρ
// is that of Bernstein's ellipse with the half axis g/√2 across the base.

#ifndef ENGINE_QUADRATURE_ADAPTIVE_FEW_RAYS_H_
#define ENGINE_QUADRATURE_ADAPTIVE_FEW_RAYS_H_

#include <array>
#include <span>

#include "engine/quadrature/adaptive/hard_pair.h"

namespace h2bem {

class FewRays {
 public:
  // It may make the larger triangle of the pair the outer one, if that is thinner. `scale` is |κ|.
  FewRays(HardPair& pair, double scale, bool is_linear);

  // There are none if the triangles touch, or need about a whole batch anyway.
  std::span<const WeightedRay> rays() const { return {rays_.data(), count_}; }

 private:
  static constexpr int kMostRays = 14;

  // The base's ends are barycentric, and `part` is the fan's of the area.
  void AddFan(int apex, const Vec3& from, const Vec3& to, double part, int count);

  std::array<WeightedRay, kMostRays> rays_;
  size_t count_ = 0;
};

}  // namespace h2bem

#endif  // ENGINE_QUADRATURE_ADAPTIVE_FEW_RAYS_H_
