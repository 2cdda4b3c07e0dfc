#include "client/plot/charts.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numbers>
#include <numeric>
#include <utility>

#include "absl/strings/str_format.h"

namespace h2bem::client {
namespace {

constexpr Color kGrid = {0.85, 0.85, 0.85};
constexpr std::array<Color, kMostCurves> kColors = {{{0.1, 0.4, 0.75},
                                                     {0.85, 0.35, 0.1},
                                                     {0.1, 0.6, 0.4},
                                                     {0.6, 0.25, 0.65},
                                                     {0.8, 0.65, 0.05},
                                                     {0.3, 0.7, 0.85},
                                                     {0.5, 0.3, 0.15},
                                                     {0.25, 0.25, 0.25}}};

struct Range {
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();

  void Include(const std::vector<double>& values) {
    for (const double value : values) {
      if (!std::isfinite(value)) continue;
      low = std::min(low, value);
      high = std::max(high, value);
    }
  }

  // The range with a margin of `part` of its length at each end. The result is never empty.
  Range Widened(double part) const {
    if (low > high) return {0, 1};
    const double margin =
        std::max(part * (high - low), 1e-3 * std::max(std::abs(low), std::abs(high)));
    return margin > 0 ? Range{low - margin, high + margin} : Range{-1, 1};
  }

  double Share(double value) const { return (value - low) / (high - low); }
};

Range RangeOf(const Chart& chart) {
  Range range;
  for (const Curve& curve : chart.curves) range.Include(curve.values);
  return range;
}

std::string Label(double number) { return absl::StrFormat("%.5g", number); }

// place(x, value) gives a spot.
template <class Place>
void DrawLines(const Chart& chart, const Place& place, Canvas& canvas) {
  constexpr size_t kMostDots = 60;
  std::vector<size_t> order(chart.x.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](size_t i) { return chart.x[i]; });
  canvas.Text({Canvas::kWidth / 2.0, 28}, chart.title, 0.5, 19);
  for (size_t k = 0; k < chart.curves.size(); ++k) {
    std::vector<Spot> spots;
    spots.reserve(order.size());
    for (const size_t i : order) spots.push_back(place(chart.x[i], chart.curves[k].values[i]));
    canvas.Line(spots, kColors[k], 2);
    for (size_t i = 0; spots.size() <= kMostDots && i < spots.size(); ++i)
      canvas.Dot(spots[i], kColors[k], 3);
    if (chart.curves[k].label.empty()) continue;
    const double y = 80 + 24 * static_cast<double>(k);
    canvas.Line({{{700, y}, {722, y}}}, kColors[k], 3);
    canvas.Text({728, y}, chart.curves[k].label, 0, 13);
  }
}

std::vector<double> LogarithmicTicks(const Range& range) {
  std::vector<double> ticks;
  for (auto power = static_cast<int>(std::floor(std::log10(range.low)));
       std::pow(10, power) <= range.high; ++power) {
    for (const double digit : {1, 2, 5}) {
      const double tick = digit * std::pow(10, power);
      if (tick >= range.low && tick <= range.high && (digit == 1 || range.high < 1e3 * range.low))
        ticks.push_back(tick);
    }
  }
  return ticks;
}

}  // namespace

void DrawCurves(const Chart& chart, const std::string& x_label, Canvas& canvas) {
  const Range across = {90, chart.curves.front().label.empty() ? 850.0 : 680.0};
  constexpr Range kUp = {570, 65};
  Range x;
  x.Include(chart.x);
  const bool is_logarithmic = x.low > 0 && x.high >= 10 * x.low;
  if (!is_logarithmic) x = x.Widened(0);
  const Range y = RangeOf(chart).Widened(0.06);
  const auto place = [&](double at, double value) {
    const double share =
        is_logarithmic ? std::log(at / x.low) / std::log(x.high / x.low) : x.Share(at);
    return Spot{std::lerp(across.low, across.high, share),
                kUp.low + (kUp.high - kUp.low) * y.Share(value)};
  };
  for (const double tick : is_logarithmic ? LogarithmicTicks(x) : Ticks(x.low, x.high, 10)) {
    canvas.Line({{place(tick, y.low), place(tick, y.high)}}, kGrid, 1);
    canvas.Text({place(tick, y.low).x, kUp.low + 16}, Label(tick), 0.5);
  }
  for (const double tick : Ticks(y.low, y.high, 12)) {
    canvas.Line({{place(x.low, tick), place(x.high, tick)}}, kGrid, 1);
    canvas.Text({across.low - 8, place(x.low, tick).y}, Label(tick), 1);
  }
  canvas.Line({{place(x.low, y.high), place(x.low, y.low), place(x.high, y.low)}}, {}, 1);
  canvas.Text({std::midpoint(across.low, across.high), kUp.low + 45}, x_label, 0.5);
  DrawLines(chart, place, canvas);
}

void DrawPolar(const Chart& chart, const std::string& plane, Canvas& canvas) {
  constexpr double kRadius = 255;
  constexpr int kRings = 4;
  const Spot center = {chart.curves.front().label.empty() ? 450.0 : 360.0, 345};
  const double top = 5 * std::ceil(RangeOf(chart).Widened(0).high / 5);
  const Range levels = {top - 10 * kRings, top};
  const auto place = [&](double degrees, double level) {
    const double radius = kRadius * std::max(levels.Share(level), 0.0);
    const double angle = degrees * std::numbers::pi / 180;
    return Spot{center.x + radius * std::cos(angle), center.y - radius * std::sin(angle)};
  };
  for (int degrees = 0; degrees < 360; degrees += 30) {
    canvas.Line({{center, place(degrees, top)}}, kGrid, 1);
    const std::string axis =
        absl::StrFormat("%s%c", degrees < 180 ? "+" : "−", plane[degrees / 90 % 2]);
    canvas.Text(place(degrees, top + 3.3),
                degrees % 90 == 0 ? axis : absl::StrFormat("%d°", degrees), 0.5);
  }
  for (int ring = 0; ring < kRings; ++ring) {
    std::vector<Spot> circle;
    for (int degrees = 0; degrees <= 360; degrees += 2)
      circle.push_back(place(degrees, top - 10 * ring));
    canvas.Line(circle, ring == 0 ? Color() : kGrid, 1);
    canvas.Text(place(105, top - 10 * ring - 1.5), Label(top - 10 * ring), 0.5, 13);
  }
  Chart closed = chart;
  closed.x.push_back(chart.x.front() + 360);
  for (Curve& curve : closed.curves) curve.values.push_back(curve.values.front());
  DrawLines(closed, place, canvas);
}

}  // namespace h2bem::client
