#include <gmock/gmock.h>

#include <cmath>
#include <complex>
#include <numbers>
#include <string>
#include <utility>
#include <vector>

#include "engine/problems/formula.h"

namespace h2bem {
namespace {

using Complex = std::complex<double>;
using std::numbers::pi;

Complex ValueOf(const std::string& text) {
  return Formula::Parse(text, "").value()({2, 3, 5}, {0, 0, -1});
}

TEST(FormulaTest, ReadsAsItIsWrittenOnPaper) {
  const std::vector<std::pair<std::string, Complex>> cases = {
      {"-x^2 + y**2 / z^-1", 41},
      {"2^3^2 - 8/2/2 - 1 - 1", 508},
      {"z >= 5 ? nz : 7", -1},
      {"x > 9 ? sqrt(-1) : y > 9 ? 1/0 : 4", 4},
      {"log(exp(x)) * cos(pi) + ln(_e) + log10(100) + log2(8)", 4},
      {"0<x<1", 0},
      {"-2<x<3 <= y", 1},
      {"9 > z > y > x", 1},
      {"0.5&&1", 1},
      {"0.5||0", 1},
      {"1 || 0 && 0", 1},
      {"!x + !0", 1},
      {"sin (0) + pow (x, 3) + floor(-0.5) + ceil(.5) + e - E", 8},
      {"min(z, x, y) + max(x) + sum(1, 2, 3) + avg(x, 4) + hypot(y, 4)", 18},
      {"mod(-1, y) + sign(-x) + rint(2.5) + round(-2.5) + abs(nz)", 2},
      {"atan2(1, 0) + ArcTan(1)", 0.75 * pi},
      {"1+2i*x^2", {1, 8}},
      {"exp(j*pi/x) + 1e1J", {0, 11}},
      {"sqrt(-(4 + 0i))", {0, 2}},
      {"abs(3+4i) > 4 ? conj(i) : real(i) + imag(i) + arg(i)", {0, -1}}};
  for (const auto& [text, value] : cases) EXPECT_LT(std::abs(ValueOf(text) - value), 1e-14) << text;
  // It stays an error, which the solve reports with its place.
  EXPECT_TRUE(std::isnan(ValueOf("sqrt(-x)").real()));
}

TEST(FormulaTest, NamesWhatItDoesNotUnderstand) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"2x", "an operator such as * before \"x\""},
      {"x & y", "before \"& y\""},
      {"x +", "at its end"},
      {"bessel(x)", "\"bessel\" is unknown. The functions are sin, cos"},
      {"sin x", "the bracket"},
      {"log(x, 2)", "log takes one argument, and not 2"},
      {"pow(x)", "pow takes two arguments"},
      {"i < 1", "< takes real numbers only"},
      {"x < 0 == y < 0", "needs brackets"},
      {"x ? 1", "the : of"},
      {"1e999", "a finite number"},
      {std::string(100'000, '('), "nested over 200 deep"},
      {std::string(100'000, '-'), "nested over 200 deep"}};
  for (const auto& [text, cause] : cases) {
    EXPECT_THAT(std::string(Formula::Parse(text, "data").status().message()),
                testing::HasSubstr(cause));
  }
}

}  // namespace
}  // namespace h2bem
