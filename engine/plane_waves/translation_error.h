// The degree that a translation needs (wave_sum.h).
//
// Let D join the centres of two boxes, and d be what is left of the vector between two of their
// points. The series of degree L leaves out the terms
//
//   iκ (-1)^l (2l + 1) j_l(κd) h_l(κD) P_l(cos γ),   l > L
//
// and P_l² has the mean 1/(2l + 1). Its own terms grow with h_l(κD) once l exceeds κD, and so do
// their rounding errors. So small boxes have no degree that reaches a small error.

#ifndef ENGINE_PLANE_WAVES_TRANSLATION_ERROR_H_
#define ENGINE_PLANE_WAVES_TRANSLATION_ERROR_H_

#include <complex>
#include <optional>

#include "engine/base/precision.h"

namespace h2bem {

// Two boxes, in the unit of their width.
struct BoxPair {
  std::complex<double> wavenumber;
  double extent = 1;  // The width of the cube that holds a box's points.
  double distance = 2;
};

// The least degree whose error is within `error` / distance, if there is one. That is the root mean
// square over the points of both boxes.
std::optional<int> DegreeFor(const BoxPair& pair, double error, Precision precision);

// The degree beyond which the pattern of sources within a radius has no term above `error`. `phase`
// is κ times that radius.
int BandwidthOf(std::complex<double> phase, double error);

}  // namespace h2bem

#endif  // ENGINE_PLANE_WAVES_TRANSLATION_ERROR_H_
