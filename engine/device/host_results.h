// Functions that write a package's results to the host's memory.

#ifndef ENGINE_DEVICE_HOST_RESULTS_H_
#define ENGINE_DEVICE_HOST_RESULTS_H_

#include <cstddef>
#include <span>

#include "engine/device/integrand.h"
#include "engine/device/package.h"
#include "engine/device/pair_results.h"
#include "engine/quadrature/adaptive/adaptive_pair.h"

namespace h2bem {

inline void StoreResult(const Integrand& integrand, const Complex<double>& value,
                        const Target& target, std::byte* results) {
  WithReal(integrand.precision, [&]<class Real>(Real) {
    StoreValue(value, integrand.kernel.is_complex(), target, reinterpret_cast<Real*>(results));
  });
}

inline void StoreResult(const Integrand& integrand, const Means<3>& entries, const ClosePair& pair,
                        std::byte* results) {
  WithReal(integrand.precision, [&]<class Real>(Real) {
    StoreEntries(entries, integrand.Sum<double>(), integrand.kernel.is_complex(), pair,
                 integrand.shapes.data(), reinterpret_cast<Real*>(results));
  });
}

// The nine entries in the triangles' own order of corners, or a P0 layer's mean in the first.
inline Estimate<3> AdaptiveResult(const Integrand& integrand, const ClosePair& pair,
                                  const AdaptiveFormulas& formulas) {
  const TriangleShape& row = integrand.shapes[pair.row_triangle];
  const TriangleShape& column = integrand.shapes[pair.column_triangle];
  if (!integrand.is_p0_layer()) {
    return AdaptiveEntries(integrand.Sum<double>(), integrand.kernel.wavenumber, row, column,
                           integrand.error, formulas);
  }
  const Estimate<1> mean =
      AdaptiveMeans<1>(integrand.kernel, row, column, integrand.error, formulas);
  Estimate<3> result = {{}, mean.converged};
  result.value.at[0][0] = mean.value.at[0][0];
  return result;
}

// Stores entries of that form.
inline void StoreInOwnOrder(const Integrand& integrand, const Means<3>& entries,
                            const ClosePair& pair, std::byte* results) {
  if (integrand.is_p0_layer()) {
    StoreResult(integrand, entries.at[0][0], pair.target, results);
  } else {
    StoreResult(integrand, entries, {pair.row_triangle, pair.column_triangle, pair.target, {}},
                results);
  }
}

// Returns whether it converged.
inline bool StoreAdaptiveResult(const Integrand& integrand, const ClosePair& pair,
                                const AdaptiveFormulas& formulas, std::byte* results) {
  const Estimate<3> result = AdaptiveResult(integrand, pair, formulas);
  StoreInOwnOrder(integrand, result.value, pair, results);
  return result.converged;
}

inline void ApplyMirrors(const Integrand& integrand, std::span<const Mirror> mirrors,
                         std::byte* results) {
  WithReal(integrand.precision, [&]<class Real>(Real) {
    for (const auto& [target, stride, size] : mirrors) {
      for (int part = 0; part < (integrand.kernel.is_complex() ? 2 : 1); ++part) {
        Real* square = reinterpret_cast<Real*>(results) + target.offset + part * target.part_stride;
        for (int64_t i = 0; i < size; ++i) {
          for (int64_t j = i + 1; j < size; ++j) square[i * stride + j] = square[j * stride + i];
        }
      }
    }
  });
}

}  // namespace h2bem

#endif  // ENGINE_DEVICE_HOST_RESULTS_H_
