#ifndef CLIENT_PLOT_CHARTS_H_
#define CLIENT_PLOT_CHARTS_H_

#include <string>
#include <vector>

#include "client/plot/canvas.h"

namespace h2bem::client {

struct Curve {
  std::string label;
  std::vector<double> values;  // One that is not finite leaves a gap.
};

inline constexpr size_t kMostCurves = 8;

struct Chart {
  std::string title;
  std::vector<double> x;
  std::vector<Curve> curves;  // There are at most kMostCurves.
};

// A positive x that spans a factor of ten or more gets a logarithmic axis.
void DrawCurves(const Chart& chart, const std::string& x_label, Canvas& canvas);

// x is an angle in degrees, from the first letter of `plane` toward the second. The values are in
// decibels, and the highest 40 of those are shown.
void DrawPolar(const Chart& chart, const std::string& plane, Canvas& canvas);

}  // namespace h2bem::client

#endif  // CLIENT_PLOT_CHARTS_H_
