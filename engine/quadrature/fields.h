#ifndef ENGINE_QUADRATURE_FIELDS_H_
#define ENGINE_QUADRATURE_FIELDS_H_

#include <cstdint>

namespace h2bem {

// The traces of a field on the surface that an operator needs.
enum class TraceKind : std::uint8_t {
  kValue,
  kDerivative,  // The normal derivative.
  kBoth,
};

}  // namespace h2bem

#endif  // ENGINE_QUADRATURE_FIELDS_H_
