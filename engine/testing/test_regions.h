// Bodies of several named parts, and closed forms for them.

#ifndef ENGINE_TESTING_TEST_REGIONS_H_
#define ENGINE_TESTING_TEST_REGIONS_H_

#include <cmath>
#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "engine/testing/test_problems.h"

namespace h2bem {

using Parts = std::vector<std::pair<std::string, SurfaceMesh>>;

// Each part is a group. Vertices that are equal up to rounding are welded.
std::unique_ptr<Body> BodyOf(const Parts& parts);

// The triangles whose centroids pass.
SurfaceMesh Where(const SurfaceMesh& mesh, const std::function<bool(const Vec3&)>& passes);

SurfaceMesh Ball(int n, double radius = 1, const Vec3& center = {});
// The unit disc in z = 0, of n even rings. Ring m has the directions of the equator of Ball(m).
SurfaceMesh EvenDisc(int n);

// What a unit ball of another medium scatters from the wave exp(iκz). Both constants are relative
// to those outside.
Scalar ScatteredByBall(const Vec3& x, double wavenumber, double sound_speed, double density);

// The order with which errors fall where the triangles' size is halved.
inline double OrderOf(double coarse, double fine) { return std::log2(std::abs(coarse / fine)); }

}  // namespace h2bem

#endif  // ENGINE_TESTING_TEST_REGIONS_H_
