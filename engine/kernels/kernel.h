#ifndef ENGINE_KERNELS_KERNEL_H_
#define ENGINE_KERNELS_KERNEL_H_

#include <complex>
#include <cstdint>

#include "engine/kernels/helmholtz.h"
#include "engine/kernels/laplace.h"
#include "engine/kernels/yukawa.h"

namespace h2bem {

// The kernel k(x, y) of an operator, in terms of the Green's function g.
enum class Layer : std::uint8_t {
  kSingle,  // g(x, y)
  kDouble,  // ∂g(x, y) / ∂n(y)
};

// The traces of a field on the surface that an operator needs.
enum class TraceKind : std::uint8_t {
  kValue,
  kDerivative,  // The normal derivative.
  kBoth,
};

// What is integrated, without the factor 1/(4π).
struct Kernel {
  Layer layer = Layer::kSingle;
  std::complex<double> wavenumber = 0;
  // With complex weights, a real Green's function is taken as a complex one.
  bool has_complex_weights = false;

  bool is_complex() const { return wavenumber.real() != 0 || has_complex_weights; }
  bool is_dipole() const { return layer == Layer::kDouble; }
};

// Returns a Green's function for this r² alone, whose members share the costly factor. Compilers do
// not find that common factor across a branch.
template <class Green, class T>
H2BEM_INLINE auto AtDistance(const Green& green, const T& r2) {
  if constexpr (requires { green.At(r2); }) {
    return green.At(r2);
  } else {
    return green;
  }
}

template <class Green, class Task>
H2BEM_HOST_INLINE void WithLayer(const Kernel& kernel, const Green& green, Task& task) {
  if (kernel.is_dipole()) {
    task.template Run<true>(green);
  } else {
    task.template Run<false>(green);
  }
}

// Calls task.Run<is_dipole>(green) with the kernel's Green's function over the number type T.
// This is the one list of Green's functions.
template <class T, class Task>
H2BEM_HOST_INLINE void WithGreen(const Kernel& kernel, Task& task) {
  const double real = kernel.wavenumber.real();
  const double imaginary = kernel.wavenumber.imag();
  if (kernel.is_complex()) {
    WithLayer(kernel, Helmholtz<T>{{T(real), T(imaginary)}, imaginary != 0}, task);
  } else if (imaginary != 0) {
    WithLayer(kernel, Yukawa<T>{T(imaginary)}, task);
  } else {
    WithLayer(kernel, Laplace<T>{}, task);
  }
}

}  // namespace h2bem

#endif  // ENGINE_KERNELS_KERNEL_H_
