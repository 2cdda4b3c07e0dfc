#include "client/results/results.h"

#include <array>
#include <charconv>
#include <cmath>
#include <numbers>
#include <span>
#include <utility>

namespace h2bem::client {

Quantity SoundPressureLevel(const Quantity& pressure, std::string name) {
  Quantity level = {std::move(name), {}, 1, pressure.is_on_triangles};
  ExtendLevel(pressure, level);
  return level;
}

void ExtendLevel(const Quantity& pressure, Quantity& level) {
  constexpr double kReference = std::numbers::sqrt2 * 20e-6;
  for (const Vectors& step : std::span(pressure.steps).subspan(level.steps.size())) {
    Vectors& decibels = level.steps.emplace_back(Vectors{step.length, step.count, false, {}});
    for (int64_t load = 0; load < step.count; ++load) {
      for (int64_t i = 0; i < step.length; ++i) {
        decibels.values.push_back(20 * std::log10(std::abs(step.at(i, load)) / kReference));
      }
    }
  }
}

std::string NumberText(double number) {
  if (std::isnan(number)) return "nan";
  std::array<char, 32> text = {};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), number).ptr};
}

}  // namespace h2bem::client
