#include "engine/mesh/rounding.h"

#include <algorithm>
#include <array>
#include <bitset>
#include <charconv>
#include <cmath>
#include <limits>

namespace h2bem {
namespace {

// Each of three coordinates may differ by one in its last place, and a little more was lost before.
constexpr double kLastPlaces = 3;
// Tools print at least this many digits by default, and designers type fewer.
constexpr int kDigitsOfATool = 6;
// This many tell all numbers of single precision apart.
constexpr int kDigitsOfAFloat = std::numeric_limits<float>::max_digits10;
// With this many digits, the last place is far below what the mesh's size allows anyway.
constexpr int kAmpleDigits = 13;

template <class Predicate>
bool AnyCoordinate(std::span<const Vec3> vertices, const Predicate& holds) {
  return std::ranges::any_of(vertices, [&](const Vec3& vertex) {
    return holds(vertex.x) || holds(vertex.y) || holds(vertex.z);
  });
}

bool IsSingle(double value) {
  return std::abs(value) <= std::numeric_limits<float>::max() && static_cast<float>(value) == value;
}

PrintedDigits ShortestDigits(std::span<const Vec3> vertices, bool is_single) {
  PrintedDigits digits;
  AnyCoordinate(vertices, [&](double value) {
    constexpr auto kFormat = std::chars_format::scientific;
    std::array<char, 32> text = {};
    const char* end =
        is_single ? std::to_chars(text.begin(), text.end(), static_cast<float>(value), kFormat).ptr
                  : std::to_chars(text.begin(), text.end(), value, kFormat).ptr;
    digits.Include({text.begin(), end});
    return digits.significant >= (is_single ? kDigitsOfAFloat - 1 : kAmpleDigits);
  });
  return digits;
}

// Rounded numbers end on any digit, and a designer's on a few.
bool EndOnManyDigits(std::span<const Vec3> vertices, const PrintedDigits& digits) {
  constexpr size_t kMany = 6;
  std::bitset<10> seen;
  return AnyCoordinate(vertices, [&](double value) {
    const double places = std::round(std::abs(value) / digits.LastPlace(std::abs(value)));
    if (std::isfinite(places)) seen.set(static_cast<size_t>(std::fmod(places, 10)));
    return seen.count() >= kMany;
  });
}

}  // namespace

void PrintedDigits::Include(std::string_view word) {
  int count = 0;
  int fraction = 0;
  bool has_point = false;
  size_t end = word.starts_with('-') || word.starts_with('+') ? 1 : 0;
  for (; end < word.size(); ++end) {
    const char c = word[end];
    if (c == '.' || c == ',') {
      has_point = true;
      continue;
    }
    if (c < '0' || c > '9') break;
    if (count > 0 || c != '0') ++count;
    if (has_point) ++fraction;
  }
  if (count == 0) return;
  int16_t exponent = 0;
  const size_t first = std::min(word.find_first_of("-0123456789", end), word.size());
  std::from_chars(word.begin() + first, word.end(), exponent);
  significant = std::max(significant, count);
  decimals = std::max(decimals, fraction - exponent);
  is_padded = is_padded || (fraction > 1 && word[end - 1] == '0');
}

double PrintedDigits::LastPlace(double magnitude) const {
  const double leading = std::floor(std::log10(magnitude));
  return std::pow(10.0, std::max<double>(-decimals, leading + 1 - significant));
}

Rounding::Rounding(std::span<const Vec3> vertices, const PrintedDigits& printed, double scale)
    : is_single_(!AnyCoordinate(vertices, [](double value) { return !IsSingle(value); })),
      scale_(scale) {
  digits_ = printed.significant > 0 ? printed : ShortestDigits(vertices, is_single_);
  const bool is_varied = digits_.significant >= kAmpleDigits || EndOnManyDigits(vertices, digits_);
  if (digits_.significant >= kDigitsOfATool) {
    evidence_ = is_varied || digits_.is_padded ? Evidence::kCertain : Evidence::kWeak;
  } else if (is_varied && digits_.decimals > 0) {
    evidence_ = Evidence::kWeak;
  }
  is_single_ = is_single_ || digits_.significant <= kDigitsOfAFloat;
}

double Rounding::Reach(double magnitude) const {
  const double printed = kLastPlaces * scale_ * digits_.LastPlace(magnitude / scale_);
  return std::max(printed, is_single_ ? 4 * std::numeric_limits<float>::epsilon() * magnitude : 0);
}

double LargestCoordinate(const Vec3& point) {
  return std::max({std::abs(point.x), std::abs(point.y), std::abs(point.z)});
}

}  // namespace h2bem
