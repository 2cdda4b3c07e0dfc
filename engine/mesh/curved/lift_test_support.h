// Measures a true surface for tests, by lifting a regular subdivision of each triangle.

#ifndef ENGINE_MESH_CURVED_LIFT_TEST_SUPPORT_H_
#define ENGINE_MESH_CURVED_LIFT_TEST_SUPPORT_H_

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "engine/mesh/curved/true_surface.h"
#include "engine/mesh/distance.h"

namespace h2bem {

class Lifted {
 public:
  explicit Lifted(CheckedMesh mesh, std::optional<double> smooth_angle = std::nullopt,
                  const std::vector<Plane>& mirrors = {})
      : mesh_(std::move(mesh)), surface_(mesh_, smooth_angle, mirrors) {}
  Lifted(const Lifted&) = delete;
  Lifted& operator=(const Lifted&) = delete;

  const CheckedMesh& mesh() const { return mesh_; }
  const TrueSurface& surface() const { return surface_; }
  int32_t size() const { return static_cast<int32_t>(mesh_.conforming().triangles.size()); }

  size_t CurvedCount() const {
    return IndicesWhere(size(), [&](int32_t i) { return surface_.IsCurved(i); }).size();
  }

  Vec3 Flat(int32_t triangle, double u, double v) const {
    const auto [a, b, c] = CornersOf(mesh_.conforming(), triangle);
    return a + u * (b - a) + v * (c - a);
  }
  Vec3 At(int32_t triangle, double u, double v) const {
    return surface_.Lift(triangle, Flat(triangle, u, v));
  }

  // The largest magnitude of `error` at points all over the surface. It is NaN if any is.
  double Worst(const std::function<double(const Vec3&)>& error) const {
    double worst = 0;
    ForEachPiece(6, [&](int32_t, const Corners& piece) {
      for (const Vec3& point : piece) {
        const double each = std::abs(error(point));
        if (std::isnan(each) || each > worst) worst = each;
      }
    });
    return worst;
  }

  double Area() const {
    return Integral([](const Corners& p) { return Norm(Cross(p[1] - p[0], p[2] - p[0])) / 2; });
  }
  double Volume() const {
    return Integral([](const Corners& p) { return Dot(p[0], Cross(p[1], p[2])) / 6; });
  }

  // The number of small pieces that face against their triangle.
  int Folds() const {
    int folds = 0;
    ForEachPiece(12, [&](int32_t triangle, const Corners& p) {
      if (Dot(Cross(p[1] - p[0], p[2] - p[0]), NormalOf(mesh_.conforming(), triangle)) < 0) ++folds;
    });
    return folds;
  }

  // The largest distance between the places to which two triangles lift a point of their edge.
  double Gap() const {
    const SurfaceMesh& flat = mesh_.conforming();
    std::map<std::pair<int32_t, int32_t>, Vec3> first;
    double gap = 0;
    for (int32_t triangle = 0; triangle < size(); ++triangle) {
      const Triangle& corners = flat.triangles[triangle];
      for (int i = 0; i < 3; ++i) {
        const auto [a, b] = std::minmax(corners[i], corners[(i + 1) % 3]);
        const Vec3 point =
            surface_.Lift(triangle, flat.vertices[a] + 0.3 * (flat.vertices[b] - flat.vertices[a]));
        gap = std::max(gap, Norm(point - first.try_emplace({a, b}, point).first->second));
      }
    }
    return gap;
  }

 private:
  void ForEachPiece(int n, const std::function<void(int32_t, const Corners&)>& visit) const {
    for (int32_t triangle = 0; triangle < size(); ++triangle) {
      const auto at = [&](double i, double j) { return At(triangle, i / n, j / n); };
      for (int i = 0; i < n; ++i) {
        for (int j = 0; i + j < n; ++j) {
          visit(triangle, {at(i, j), at(i + 1, j), at(i, j + 1)});
          if (i + j + 1 < n) visit(triangle, {at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)});
        }
      }
    }
  }

  // Richardson's extrapolation takes out the subdivision's error of second order.
  double Integral(const std::function<double(const Corners&)>& of_piece) const {
    double sum = 0;
    ForEachPiece(4, [&](int32_t, const Corners& piece) { sum -= of_piece(piece) / 3; });
    ForEachPiece(8, [&](int32_t, const Corners& piece) { sum += 4 * of_piece(piece) / 3; });
    return sum;
  }

  CheckedMesh mesh_;
  TrueSurface surface_;
};

}  // namespace h2bem

#endif  // ENGINE_MESH_CURVED_LIFT_TEST_SUPPORT_H_
