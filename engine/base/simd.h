// The instruction sets that SIMD code is compiled for. Include this before any Highway header.

#ifndef ENGINE_BASE_SIMD_H_
#define ENGINE_BASE_SIMD_H_

#include <cstdint>
#include <string>

// SSSE3 would add compile time for no server's benefit, and a Pack needs a vector of fixed size.
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)

#include <hwy/targets.h>

#include "engine/base/padding.h"

namespace h2bem {

// The instruction set that run-time dispatch takes on this CPU.
inline std::string InstructionSetName() {
  const int64_t best = hwy::SupportedAndGeneratedTargets().front();
  return best == HWY_AVX3 ? "AVX-512" : hwy::TargetName(best);
}

}  // namespace h2bem

#endif  // ENGINE_BASE_SIMD_H_
