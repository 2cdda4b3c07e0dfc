#include "engine/mesh/refine/size_field.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "engine/mesh/distance.h"
#include "engine/mesh/rounding.h"
#include "engine/mesh/triangle_measures.h"

namespace h2bem {
namespace {

// A triangle that is to stay as it is measures this much along its longest edge, and across.
constexpr double kUsualLength = 0.7;
constexpr double kUsualWidth = 0.7;

// A triangle is no thinner than this part of its length, nor of its coordinates.
constexpr double kLeastWidthOverLength = 1e-4;
constexpr double kLeastWidthOverCoordinate = 1e-10;
// On a curved surface, its width is four times the sag of its chords, so that it does not fold.
constexpr double kLeastWidthOverCurvedSquare = 0.5;

}  // namespace

// An edge, on which the distance from the sharp edges is taken as linear in each half.
class SizeField::Path {
 public:
  Path(const SizeField& field, int32_t from, int32_t to) {
    const AtVertex& first = field.vertices_[from];
    const AtVertex& last = field.vertices_[to];
    const Vec3& start = field.mesh_.vertices[from];
    const Vec3& end = field.mesh_.vertices[to];
    half_ = Norm(end - start) / 2;
    distances_ = {first.nearest.distance,
                  field.sharp_edges_.Find(0.5 * (start + end), first.nearest.edge).distance,
                  last.nearest.distance};
    length_ = std::exp((first.length + last.length) / 2);
    grading_ = std::exp((first.grading + last.grading) / 2);
    const double root = std::exp((first.least_width + last.least_width) / 2) / grading_;
    offset_ = root * std::sqrt(root);
  }

  // The measure of the way from the start of a half up to a fraction of that half.
  double Measure(int half, double fraction) const {
    const double rise = fraction * (distances_[half + 1] - distances_[half]);
    const double start = distances_[half] + offset_;
    const double across =
        std::max(3 * std::abs(std::cbrt(start + rise) - std::cbrt(start)) / grading_,
                 std::abs(rise) / length_);
    const double along_squared = std::max(std::pow(fraction * half_, 2) - rise * rise, 0.0);
    return std::sqrt(across * across + along_squared / (length_ * length_));
  }

 private:
  double half_;
  std::array<double, 3> distances_;
  double length_;
  double grading_;
  double offset_;  // It is added to the distance, so that the width begins with the least one.
};

SizeField::SizeField(const SurfaceMesh& mesh, const SharpEdges& sharp_edges,
                     std::span<const Shrinkage> shrinkages)
    : mesh_(mesh), sharp_edges_(sharp_edges), vertices_(mesh.vertices.size()) {
  int32_t hint = 0;
  for (size_t i = 0; i < vertices_.size(); ++i) {
    vertices_[i].nearest = sharp_edges.Find(mesh.vertices[i], hint);
    hint = vertices_[i].nearest.edge;
  }
  std::vector<int> counts(vertices_.size());
  std::vector<double> curvatures(vertices_.size());
  for (int64_t i = 0; i < std::ssize(mesh.triangles); ++i) {
    const Triangle& triangle = mesh.triangles[i];
    const double longest = LongestEdge(mesh, i);
    double nearest = Box::kInfinity;
    double farthest =
        sharp_edges.Find(Centroid(mesh, i), vertices_[triangle[0]].nearest.edge).distance;
    for (const int32_t vertex : triangle) {
      nearest = std::min(nearest, vertices_[vertex].nearest.distance);
      farthest = std::max(farthest, vertices_[vertex].nearest.distance);
    }
    // Midway between two sharp edges, the distance says too little of a triangle's width.
    farthest = std::max(farthest, nearest + std::max(TriangleArea(mesh, i) / longest,
                                                     kLeastWidthOverCoordinate * longest));
    const double width = 3 * (std::cbrt(farthest) - std::cbrt(nearest));
    for (const int32_t vertex : triangle) {
      ++counts[vertex];
      vertices_[vertex].length += std::log(longest / (kUsualLength * shrinkages[i].along));
      vertices_[vertex].grading += std::log(width / (kUsualWidth * shrinkages[i].across));
      curvatures[vertex] = std::max(curvatures[vertex], shrinkages[i].curvature);
    }
  }
  for (size_t i = 0; i < vertices_.size(); ++i) {
    if (counts[i] == 0) continue;
    AtVertex& vertex = vertices_[i];
    vertex.grading /= counts[i];
    const double finest = kLeastWidthOverCoordinate * LargestCoordinate(mesh.vertices[i]);
    const double length = std::max(std::exp(vertex.length / counts[i]), finest);
    vertex.length = std::log(length);
    vertex.least_width =
        std::log(std::max({kLeastWidthOverLength * length, finest,
                           kLeastWidthOverCurvedSquare * curvatures[i] * length * length}));
  }
}

double SizeField::Length(int32_t from, int32_t to) const {
  const Path path(*this, std::min(from, to), std::max(from, to));
  return path.Measure(0, 1) + path.Measure(1, 1);
}

double SizeField::CutFraction(int32_t from, int32_t to) const {
  const Path path(*this, from, to);
  const double first_half = path.Measure(0, 1);
  const double whole = first_half + path.Measure(1, 1);
  // Both parts can then be cut into pieces of one length.
  const double pieces = std::max(std::ceil(whole), 2.0);
  const double wanted = whole * std::floor(pieces / 2) / pieces;
  const int half = wanted <= first_half ? 0 : 1;
  double fraction = 0.5;
  for (int digit = 2; digit < 10; ++digit) {
    const bool is_short = half * first_half + path.Measure(half, fraction) < wanted;
    fraction += std::ldexp(is_short ? 1 : -1, -digit);
  }
  return (half + fraction) / 2;
}

void SizeField::AddVertex(int32_t from, int32_t to, double fraction) {
  const AtVertex first = vertices_[from];
  const AtVertex last = vertices_[to];
  vertices_.push_back({std::lerp(first.length, last.length, fraction),
                       std::lerp(first.grading, last.grading, fraction),
                       std::lerp(first.least_width, last.least_width, fraction),
                       sharp_edges_.Find(mesh_.vertices[vertices_.size()], first.nearest.edge)});
}

}  // namespace h2bem
