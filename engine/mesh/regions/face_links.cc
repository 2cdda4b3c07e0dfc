#include "engine/mesh/regions/face_links.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

namespace h2bem {
namespace {

// A triangle at an edge, or the half of a mirror that begins there.
struct Fin {
  int32_t high = 0;       // The edge's vertex of the higher number.
  int32_t triangle = -1;  // It is -1 for a mirror.
  // The triangle's corners at the edge's lower and higher vertex.
  uint8_t low_corner = 0;
  uint8_t high_corner = 0;
  uint8_t plane_bit = 0;

  // The face that looks toward larger angles, which turn to the right around the edge.
  int32_t Leading() const {
    return high_corner == (low_corner + 1) % 3 ? FrontOf(triangle) : BackOf(triangle);
  }
  int32_t Trailing() const { return Opposite(Leading()); }
};

class FaceLinker {
 public:
  explicit FaceLinker(const RegionMap& map)
      : mesh_(map.mesh),
        planes_(map.mirrors.All()),
        links_{DisjointSets(2 * mesh_.triangles.size()), DisjointSets(6 * mesh_.triangles.size()),
               std::vector<uint8_t>(6 * mesh_.triangles.size())} {}

  FaceLinks Run() && {
    std::vector<int64_t> starts(mesh_.vertices.size() + 1);
    ForEachFin([&](int32_t low, const Fin& /*fin*/) { ++starts[low]; });
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    std::vector<Fin> fins(starts.back());
    ForEachFin([&](int32_t low, const Fin& fin) { fins[--starts[low]] = fin; });
    for (int32_t low = 0; low < std::ssize(mesh_.vertices); ++low) {
      const auto end = fins.begin() + starts[low + 1];
      std::ranges::sort(fins.begin() + starts[low], end, {}, &Fin::high);
      for (auto first = fins.begin() + starts[low]; first != end;) {
        const auto last = std::ranges::upper_bound(first, end, first->high, {}, &Fin::high);
        around_.assign(first, last);
        LinkAround(mesh_.vertices[low], mesh_.vertices[first->high]);
        first = last;
      }
    }
    return std::move(links_);
  }

 private:
  template <class Visit>
  void ForEachFin(const Visit& visit) const {
    for (int32_t i = 0; i < std::ssize(mesh_.triangles); ++i) {
      const Triangle& triangle = mesh_.triangles[i];
      for (uint8_t corner = 0; corner < 3; ++corner) {
        uint8_t low = corner;
        uint8_t high = (corner + 1) % 3;
        if (triangle[low] > triangle[high]) std::swap(low, high);
        visit(triangle[low], Fin{triangle[high], i, low, high});
      }
    }
  }

  // Adds the mirrors that hold the edge, and puts all fins in the order of their angles.
  void Arrange(const Vec3& low, const Vec3& high) {
    const Vec3 along = (1 / Norm(high - low)) * (high - low);
    std::vector<std::pair<Vec3, Fin>> arms;
    for (const Fin& fin : around_) {
      const int32_t tip = mesh_.triangles[fin.triangle][3 - fin.low_corner - fin.high_corner];
      arms.emplace_back(mesh_.vertices[tip] - low, fin);
    }
    for (size_t i = 0; i < planes_.size(); ++i) {
      if (!planes_[i].Holds(low) || !planes_[i].Holds(high)) continue;
      for (const double side : {1.0, -1.0}) {
        Vec3 normal = {};
        normal[planes_[i].axis] = side;
        const Vec3 direction = Cross(along, normal);
        const auto covers = [&](const std::pair<Vec3, Fin>& arm) {
          return arm.first[planes_[i].axis] == 0 && Dot(arm.first, direction) > 0;
        };
        if (std::ranges::none_of(arms, covers))
          arms.emplace_back(direction, Fin{.plane_bit = static_cast<uint8_t>(1 << i)});
      }
    }
    Vec3 across = {};
    across[std::ranges::min({0, 1, 2}, {}, [&](int axis) { return std::abs(along[axis]); })] = 1;
    const Vec3 first = Cross(along, across);
    const Vec3 second = Cross(along, first);
    std::ranges::stable_sort(arms, {}, [&](const std::pair<Vec3, Fin>& arm) {
      return std::atan2(Dot(arm.first, second), Dot(arm.first, first));
    });
    around_.clear();
    for (const auto& [arm, fin] : arms) around_.push_back(fin);
  }

  void LinkAround(const Vec3& low, const Vec3& high) {
    const auto holds_edge = [&](const Plane& plane) {
      return plane.Holds(low) && plane.Holds(high);
    };
    if (around_.size() > 2 || std::ranges::any_of(planes_, holds_edge)) Arrange(low, high);
    for (size_t i = 0; i < around_.size(); ++i) {
      const Fin& a = around_[i];
      const Fin& b = around_[(i + 1) % around_.size()];
      if (a.triangle >= 0 && b.triangle >= 0) {
        links_.faces.Join(a.Leading(), b.Trailing());
        links_.corners.Join(3 * a.Leading() + a.low_corner, 3 * b.Trailing() + b.low_corner);
        links_.corners.Join(3 * a.Leading() + a.high_corner, 3 * b.Trailing() + b.high_corner);
      } else if (a.triangle >= 0) {
        LookAtPlane(a, a.Leading(), b.plane_bit);
      } else if (b.triangle >= 0) {
        LookAtPlane(b, b.Trailing(), a.plane_bit);
      }
    }
  }

  void LookAtPlane(const Fin& fin, int32_t face, uint8_t plane_bit) {
    links_.planes[3 * face + fin.low_corner] |= plane_bit;
    links_.planes[3 * face + fin.high_corner] |= plane_bit;
  }

  const SurfaceMesh& mesh_;
  std::vector<Plane> planes_;
  FaceLinks links_;
  std::vector<Fin> around_;  // The fins of the edge at hand.
};

}  // namespace

FaceLinks LinkFaces(const RegionMap& map) { return FaceLinker(map).Run(); }

}  // namespace h2bem
