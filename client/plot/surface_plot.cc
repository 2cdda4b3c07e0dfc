#include "client/plot/surface_plot.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <utility>
#include <vector>

#include "absl/strings/str_format.h"

namespace h2bem::client {
namespace {

constexpr Spot kCorner = {20, 55};
constexpr Spot kSize = {730, 570};
constexpr int kSurfacePixelsPerUnit = 2;
constexpr double kInfinity = std::numeric_limits<double>::infinity();

double Dot(const Point& a, const Point& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }
Point Less(const Point& a, const Point& b) { return {a[0] - b[0], a[1] - b[1], a[2] - b[2]}; }
Point Cross(const Point& a, const Point& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}
Point Unit(const Point& a) {
  const double length = std::hypot(a[0], a[1], a[2]);
  return {a[0] / length, a[1] / length, a[2] / length};
}

// The picture's axes: right, down, and toward the eye. z points up, or y if the eye looks along z.
std::array<Point, 3> Frame(const Point& view) {
  const Point eye = Unit(view);
  const Point right = Unit(Cross(std::abs(eye[2]) > 0.99 ? Point{0, 1, 0} : Point{0, 0, 1}, eye));
  return {right, Cross(right, eye), eye};
}

struct Pixel {
  double depth = -kInfinity;
  double value = 0;
  double light = 1;
};

// The visible surface as pixels, each with its depth and its value.
class Raster {
 public:
  static constexpr int kWidth = kSurfacePixelsPerUnit * static_cast<int>(kSize.x);
  static constexpr int kHeight = kSurfacePixelsPerUnit * static_cast<int>(kSize.y);

  Raster(const MeshArrays& mesh, const SurfacePlot& plot) : pixels_(size_t{kWidth} * kHeight) {
    const std::vector<Point> vertices = Project(mesh.vertices, Frame(plot.view));
    for (size_t i = 0; i < mesh.triangles.size(); ++i) {
      std::array<Point, 3> corners = {};
      Point values = {};
      for (int k = 0; k < 3; ++k) {
        corners[k] = vertices[mesh.triangles[i][k]];
        values[k] = plot.values[plot.is_on_triangles ? i : mesh.triangles[i][k]];
      }
      Fill(corners, values);
    }
  }

  const std::vector<Pixel>& pixels() const { return pixels_; }

 private:
  static std::vector<Point> Project(std::vector<Point> points, const std::array<Point, 3>& frame) {
    Box box = {{kInfinity, kInfinity, kInfinity}, {-kInfinity, -kInfinity, -kInfinity}};
    for (Point& point : points) {
      point = {Dot(point, frame[0]), Dot(point, frame[1]), Dot(point, frame[2])};
      for (int axis = 0; axis < 3; ++axis) {
        box.low[axis] = std::min(box.low[axis], point[axis]);
        box.high[axis] = std::max(box.high[axis], point[axis]);
      }
    }
    const Point extent = Less(box.high, box.low);
    const double scale = 0.94 / std::max(extent[0] / kWidth, extent[1] / kHeight);
    const Point middle = {kWidth / 2.0, kHeight / 2.0, 0};
    for (Point& point : points) {
      for (int axis = 0; axis < 3; ++axis)
        point[axis] = middle[axis] + scale * (point[axis] - box.low[axis] - extent[axis] / 2);
    }
    return points;
  }

  void Fill(const std::array<Point, 3>& corners, const Point& values) {
    const auto& [a, b, c] = corners;
    const Point normal = Cross(Less(b, a), Less(c, a));
    if (!std::isnormal(normal[2])) return;
    const double light = 0.62 + 0.38 * std::abs(Dot(Unit(normal), Unit({-0.3, -0.45, 1})));
    const auto [left, right] = std::minmax({a[0], b[0], c[0]});
    const auto [top, bottom] = std::minmax({a[1], b[1], c[1]});
    for (auto y = static_cast<int>(std::ceil(top)); y <= bottom; ++y) {
      for (auto x = static_cast<int>(std::ceil(left)); x <= right; ++x) {
        const auto share = [&](const Point& p, const Point& q) {
          return ((p[0] - x) * (q[1] - y) - (p[1] - y) * (q[0] - x)) / normal[2];
        };
        const Point weights = {share(b, c), share(c, a), share(a, b)};
        const double depth = Dot(weights, {a[2], b[2], c[2]});
        Pixel& pixel = pixels_[y * kWidth + x];
        if (std::ranges::min(weights) >= -1e-9 && depth > pixel.depth)
          pixel = {depth, Dot(weights, values), light};
      }
    }
  }

  std::vector<Pixel> pixels_;
};

// The colour scale: from dark to light, or through white at 0 if the values have both signs.
class Scale {
 public:
  explicit Scale(const std::vector<Pixel>& pixels) {
    std::vector<double> seen;
    for (const Pixel& pixel : pixels) {
      if (pixel.depth > -kInfinity && std::isfinite(pixel.value)) seen.push_back(pixel.value);
    }
    if (seen.empty()) return;
    std::ranges::sort(seen);
    low_ = seen[seen.size() / 200];
    high_ = seen[seen.size() - 1 - seen.size() / 200];
    const double size = std::max(std::abs(low_), std::abs(high_));
    has_both_signs_ = low_ < -0.05 * size && high_ > 0.05 * size;
    if (has_both_signs_) low_ = -(high_ = size);
    if (high_ - low_ <= 1e-3 * size) {
      const double margin = size > 0 ? 1e-3 * size : 1;
      low_ -= margin;
      high_ += margin;
    }
  }

  double low() const { return low_; }
  double high() const { return high_; }

  uint32_t Shade(double value, double light) const {
    constexpr std::array<Point, 5> kRising = {
        {{40, 30, 100}, {35, 100, 165}, {40, 165, 150}, {150, 210, 90}, {255, 240, 110}}};
    constexpr std::array<Point, 5> kSigned = {
        {{30, 60, 160}, {110, 160, 225}, {245, 245, 240}, {240, 140, 100}, {170, 25, 40}}};
    const auto& stops = has_both_signs_ ? kSigned : kRising;
    const double place = value > low_ ? 4 * std::min((value - low_) / (high_ - low_), 1.0) : 0;
    const int stop = std::min(static_cast<int>(place), 3);
    uint32_t pixel = 0;
    for (int i = 0; i < 3; ++i) {
      pixel = pixel << 8 | static_cast<uint32_t>(
                               light * std::lerp(stops[stop][i], stops[stop + 1][i], place - stop));
    }
    return pixel;
  }

 private:
  double low_ = 0;
  double high_ = 1;
  bool has_both_signs_ = false;
};

void DrawScale(const Scale& scale, Canvas& canvas) {
  constexpr Spot kTop = {775, 110};
  constexpr Spot kBar = {22, 440};
  Image bar = {static_cast<int>(kBar.x), static_cast<int>(kBar.y), {}};
  for (int y = 0; y < bar.height; ++y) {
    bar.pixels.insert(bar.pixels.end(), bar.width,
                      scale.Shade(std::lerp(scale.high(), scale.low(), (y + 0.5) / kBar.y), 1));
  }
  canvas.Paint(std::move(bar), kTop, kBar);
  for (const double tick : Ticks(scale.low(), scale.high(), 9)) {
    const double y = kTop.y + kBar.y * (scale.high() - tick) / (scale.high() - scale.low());
    canvas.Line({{{kTop.x + kBar.x, y}, {kTop.x + kBar.x + 5, y}}}, {}, 1);
    canvas.Text({kTop.x + kBar.x + 9, y}, absl::StrFormat("%.5g", tick), 0);
  }
}

void DrawAxes(const std::array<Point, 3>& frame, Canvas& canvas) {
  constexpr Spot kOrigin = {55, 590};
  for (int axis = 0; axis < 3; ++axis) {
    const auto tip = [&](double length) {
      return Spot{kOrigin.x + length * frame[0][axis], kOrigin.y + length * frame[1][axis]};
    };
    canvas.Line({{kOrigin, tip(30)}}, {0.3, 0.3, 0.3}, 1.5);
    canvas.Text(tip(40), std::string(1, "xyz"[axis]), 0.5, 13);
  }
}

}  // namespace

void DrawSurface(const MeshArrays& mesh, const SurfacePlot& plot, Canvas& canvas) {
  const Raster raster(mesh, plot);
  const Scale scale(raster.pixels());
  Image image = {Raster::kWidth, Raster::kHeight, {}};
  for (const Pixel& pixel : raster.pixels()) {
    image.pixels.push_back(pixel.depth > -kInfinity ? scale.Shade(pixel.value, pixel.light)
                                                    : 0xFFFFFF);
  }
  canvas.Paint(std::move(image), kCorner, kSize);
  canvas.Text({Canvas::kWidth / 2.0, 30}, plot.title, 0.5, 19);
  DrawScale(scale, canvas);
  DrawAxes(Frame(plot.view), canvas);
}

}  // namespace h2bem::client
