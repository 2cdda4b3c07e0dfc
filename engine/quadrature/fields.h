#ifndef ENGINE_QUADRATURE_FIELDS_H_
#define ENGINE_QUADRATURE_FIELDS_H_

#include <cstdint>

namespace h2bem {

// What is needed of a field on the surface.
enum class TraceKind : std::uint8_t {
  kValue,
  kDerivative,  // Along the normal.
  kBoth,
};

}  // namespace h2bem

#endif  // ENGINE_QUADRATURE_FIELDS_H_
