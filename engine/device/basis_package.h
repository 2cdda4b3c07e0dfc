#ifndef ENGINE_DEVICE_BASIS_PACKAGE_H_
#define ENGINE_DEVICE_BASIS_PACKAGE_H_

#include <complex>
#include <vector>

#include "engine/device/green_box.h"
#include "engine/device/package.h"
#include "engine/kernels/kernel.h"
#include "engine/quadrature/rules/rule_choice.h"

namespace h2bem {

// One cluster: fill its Green matrix, and interpolate its rows by cross approximation.
struct BasisProblem {
  GreenBox box;
  double epsilon;
  std::vector<MeshPoint> rows;  // There is at least one.
};

// The unit of work for cluster bases. Running it changes nothing, so one that failed may run again.
struct BasisPackage {
  std::complex<double> wavenumber;
  TraceKind traces;
  // Whether a row is the mean over its point's triangle, and not the value at the point.
  bool is_p0_layer;
  RuleChoice choice;
  std::vector<BasisProblem> problems;

  // With both traces, two Green matrices stand side by side.
  int matrices() const { return traces == TraceKind::kBoth ? 2 : 1; }
  Kernel kernel(int matrix) const {
    return {traces == TraceKind::kDerivative || matrix == 1 ? Layer::kDouble : Layer::kSingle,
            wavenumber};
  }
  int columns(const GreenBox& box) const { return matrices() * box.columns(); }
};

}  // namespace h2bem

#endif  // ENGINE_DEVICE_BASIS_PACKAGE_H_
