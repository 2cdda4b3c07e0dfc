#include "engine/plane_waves/outgoing_harmonics.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "engine/base/scratch.h"
#include "engine/base/simd.h"
#include "engine/base/threads.h"
#include "engine/plane_waves/wave_formulas.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/plane_waves/outgoing_harmonics.cc"
#include <hwy/foreach_target.h>
// These must follow foreach_target.h, which includes this file once for each target.
#include "engine/plane_waves/pattern-inl.h"

HWY_BEFORE_NAMESPACE();
namespace h2bem::HWY_NAMESPACE {
namespace {

using P = Pack<double>;
using Term = OutgoingHarmonics::Term;

HWY_INLINE Complex<P> InLanes(std::complex<double> value) {
  return {P(value.real()), P(value.imag())};
}

// Each lane has a bearing. `factors` has room for i^l h_l / h_0 of all degrees.
HWY_INLINE Complex<P> SumHarmonics(int degree, const Term* term, const Vector3<P>& direction,
                                   const Complex<P>& inverse_phase, Complex<P>* factors) {
  factors[0] = {P(1), P(0)};
  factors[1] = factors[0] + TimesI(inverse_phase);
  for (int l = 1; l < degree; ++l)
    factors[l + 1] = PlusProduct(factors[l - 1], P(2 * l + 1) * TimesI(inverse_phase), factors[l]);
  const P across = Sqrt(direction.x * direction.x + direction.y * direction.y);
  const Complex<P> turn = (P(1) / Max(across, P(1e-150))) * Complex<P>{direction.x, direction.y};
  Complex<P> azimuth = {P(1), P(0)};
  Complex<P> sum = {P(0), P(0)};
  P first(1);
  for (int m = 0; m <= degree; ++m) {
    if (m > 0) {
      first = P(term->rise) * across * first;
      // Subnormal numbers would be slow.
      first = Select(first < P(1e-290), P(0), first);
      azimuth = azimuth * turn;
    }
    P before(0);
    P legendre = first;
    Standing<Complex<P>> sums = {{P(0), P(0)}, {P(0), P(0)}};
    for (int l = m;; ++l) {
      const Complex<P> radial = legendre * factors[l];
      sums = {PlusProduct(sums.cosine, radial, InLanes(term->cosine)),
              PlusProduct(sums.sine, radial, InLanes(term->sine))};
      ++term;
      if (l == degree) break;
      const P next = (P(term->rise) * direction.z) * legendre - P(term->fall) * before;
      before = legendre;
      legendre = next;
    }
    sum = PlusProduct(PlusProduct(sum, azimuth.re, sums.cosine), azimuth.im, sums.sine);
  }
  return sum;
}

HWY_FLATTEN void EvaluateOnTarget(int degree, const Term* terms, std::span<const Bearing> bearings,
                                  std::span<std::complex<double>> values) {
  thread_local Scratch scratch;
  auto* factors = scratch.Get<Complex<P>>(degree + 2);
  for (size_t first = 0; first < bearings.size(); first += P::kLanes) {
    double lanes[5][P::kLanes];
    for (size_t i = 0; i < P::kLanes; ++i) {
      const Bearing& bearing = bearings[std::min(first + i, bearings.size() - 1)];
      for (int axis = 0; axis < 3; ++axis) lanes[axis][i] = bearing.direction[axis];
      lanes[3][i] = bearing.inverse_phase.real();
      lanes[4][i] = bearing.inverse_phase.imag();
    }
    const Complex<P> sum =
        SumHarmonics(degree, terms, {P::Load(lanes[0]), P::Load(lanes[1]), P::Load(lanes[2])},
                     {P::Load(lanes[3]), P::Load(lanes[4])}, factors);
    sum.re.Store(lanes[0]);
    sum.im.Store(lanes[1]);
    for (size_t i = 0; i < P::kLanes && first + i < values.size(); ++i)
      values[first + i] = {lanes[0][i], lanes[1][i]};
  }
}

}  // namespace
}  // namespace h2bem::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace h2bem {
namespace {

using Number = std::complex<double>;

// Eight times the even and odd parts of a pattern, times the weights: [part][direction].
std::array<std::vector<Number>, 8> WeightedParts(const Directions& directions,
                                                 std::span<const double> pattern) {
  std::array<std::vector<Number>, 8> parts;
  for (int64_t direction = 0; direction < std::ssize(directions.weights); ++direction) {
    Number values[8];
    for (int octant = 0; octant < 8; ++octant) {
      const int64_t place = PlaceInPattern(direction, octant);
      values[octant] = {pattern[place], pattern[place + kMaxLanes]};
    }
    TransformParities(values);
    for (int part = 0; part < 8; ++part)
      parts[part].push_back(directions.weights[direction] * values[part]);
  }
  return parts;
}

// Adds the integrals of F times each harmonic of one order to its terms. `firsts` has P_m^m on each
// ring.
void Project(const Directions& directions, const std::array<std::vector<Number>, 8>& parts, int m,
             std::span<const double> firsts, std::span<OutgoingHarmonics::Term> terms) {
  const int n = directions.angles();
  std::vector<Number> waves;
  waves.reserve(n);
  // cos² mφ has the mean 1/2, unless m is 0.
  for (const double phi : directions.phis) waves.push_back(std::polar(m == 0 ? 1.0 : 2.0, m * phi));
  for (int ring = 0; ring < n; ++ring) {
    // cos mφ is even in y and has the parity of m in x, and sin mφ has the opposite ones.
    std::array<Standing<Number>, 2> by_parity_in_z = {};
    for (int z = 0; z < 2; ++z) {
      const Number* for_cosine = &parts[m % 2 + 4 * z][int64_t{ring} * n];
      const Number* for_sine = &parts[3 - m % 2 + 4 * z][int64_t{ring} * n];
      for (int j = 0; j < n; ++j) {
        by_parity_in_z[z].cosine += waves[j].real() * for_cosine[j];
        by_parity_in_z[z].sine += waves[j].imag() * for_sine[j];
      }
    }
    const double height = std::cos(directions.thetas[ring]);
    double before = 0;
    double legendre = firsts[ring];
    for (size_t i = 0; i < terms.size(); ++i) {
      if (i > 0)
        before =
            std::exchange(legendre, terms[i].rise * height * legendre - terms[i].fall * before);
      terms[i].cosine += legendre * by_parity_in_z[i % 2].cosine;
      terms[i].sine += legendre * by_parity_in_z[i % 2].sine;
    }
  }
}

}  // namespace

HWY_EXPORT(EvaluateOnTarget);

OutgoingHarmonics::OutgoingHarmonics(const Directions& directions, int degree,
                                     std::span<const double> pattern)
    : degree_(degree) {
  terms_.reserve(Terms(degree));
  std::vector<std::vector<double>> firsts = {std::vector<double>(directions.angles(), 1)};
  for (int m = 0; m <= degree; ++m) {
    terms_.push_back({m == 0 ? 1 : std::sqrt(1 + 0.5 / m), 0, 0, 0});
    if (m > 0) firsts.push_back(firsts.back());
    for (int ring = 0; ring < directions.angles() && m > 0; ++ring) {
      double& first = firsts.back()[ring];
      first = first < 1e-290 ? 0 : first * terms_.back().rise * std::sin(directions.thetas[ring]);
    }
    double rise_before = 0;
    for (int l = m + 1; l <= degree; ++l) {
      const double rise = std::sqrt((4.0 * l * l - 1) / (1.0 * (l - m) * (l + m)));
      terms_.push_back({rise, l == m + 1 ? 0 : rise / rise_before, 0, 0});
      rise_before = rise;
    }
  }
  const std::array<std::vector<Number>, 8> parts = WeightedParts(directions, pattern);
  ParallelFor(degree + 1, [&](int64_t order) {
    const auto m = static_cast<int>(order);
    Project(directions, parts, m, firsts[m],
            std::span(terms_).subspan(Terms(degree) - Terms(degree - m), degree - m + 1));
  });
}

void OutgoingHarmonics::Evaluate(std::span<const Bearing> bearings,
                                 std::span<std::complex<double>> values) const {
  HWY_DYNAMIC_DISPATCH(EvaluateOnTarget)(degree_, terms_.data(), bearings, values);
}

}  // namespace h2bem
#endif
