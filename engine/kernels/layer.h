#ifndef ENGINE_KERNELS_LAYER_H_
#define ENGINE_KERNELS_LAYER_H_

#include <cstdint>

namespace h2bem {

// The kernel k(x, y) of an operator, in terms of the Green's function g.
enum class Layer : std::uint8_t {
  kSingle,  // g(x, y)
  kDouble,  // ∂g(x, y) / ∂n(y)
};

}  // namespace h2bem

#endif  // ENGINE_KERNELS_LAYER_H_
