#ifndef ENGINE_KERNELS_TRACE_KIND_H_
#define ENGINE_KERNELS_TRACE_KIND_H_

#include <cstdint>

namespace h2bem {

// The traces of a field on the surface that an operator needs.
enum class TraceKind : std::uint8_t {
  kValue,
  kDerivative,  // The normal derivative.
  kBoth,
};

}  // namespace h2bem

#endif  // ENGINE_KERNELS_TRACE_KIND_H_
