// The fitted b and C of the error model in rule_choice.h. Each is the 99th percentile, over random
// pairs, of the value with which the model gives a pair's error. tools/fit fits them again.

#ifndef ENGINE_QUADRATURE_RULES_RULE_FITS_H_
#define ENGINE_QUADRATURE_RULES_RULE_FITS_H_

#include <array>

#include "engine/quadrature/triangle_pair.h"

namespace h2bem {

// There is a value for each of these levels, and the last serves the higher ones too.
inline constexpr int kFittedLevels = 8;
using LevelFit = std::array<float, kFittedLevels>;

struct LayerFit {
  LevelFit growth;                                // This is b, for distant pairs.
  std::array<LevelFit, kAdjacencies> gap_factor;  // This is C, for close pairs of each adjacency.
};

// These are for the kernel's mean. The double layer of a triangle with itself is exactly zero.
inline constexpr LayerFit kSingleLayerFit = {{0.47, 0.24, 0.40, 0.30, 0.42, 0.41, 0.41, 0.45},
                                             {{{0.5, 0.075, 0.1, 0.025, 0.05, 0.022, 0.008, 0.005},
                                               {1.3, 0.25, 0.3, 0.1, 0.13, 0.07, 0.04, 0.03},
                                               {2.2, 0.45, 0.55, 0.3, 0.35, 0.27, 0.18, 0.15},
                                               {6, 2.5, 2.5, 2.5, 2.5, 2, 2, 2}}}};
inline constexpr LayerFit kDoubleLayerFit = {{0.9, 0.42, 0.66, 0.48, 0.63, 0.61, 0.58, 0.58},
                                             {{{1, 0.17, 0.3, 0.1, 0.2, 0.11, 0.04, 0.03},
                                               {2.8, 1.1, 1.2, 0.55, 0.7, 0.55, 0.3, 0.2},
                                               {16, 4.2, 4.7, 3.8, 4.8, 4.2, 3.4, 3.3},
                                               {0, 0, 0, 0, 0, 0, 0, 0}}}};
// These are for linear shape functions, and the rms of a pair's nine entries.
inline constexpr LayerFit kLinearSingleLayerFit = {
    {0.25, 0.12, 0.30, 0.24, 0.35, 0.38, 0.38, 0.45},
    {{{0.43, 0.09, 0.095, 0.03, 0.04, 0.018, 0.006, 0.004},
      {1.2, 0.3, 0.34, 0.11, 0.15, 0.08, 0.043, 0.026},
      {1.8, 0.58, 0.68, 0.31, 0.38, 0.28, 0.19, 0.15},
      {5.6, 2, 2.3, 2, 2.5, 1.9, 1.8, 1.8}}}};
inline constexpr LayerFit kLinearDoubleLayerFit = {{0.59, 0.25, 0.57, 0.41, 0.58, 0.57, 0.55, 0.58},
                                                   {{{0.65, 0.2, 0.28, 0.1, 0.17, 0.09, 0.04, 0.03},
                                                     {2.2, 0.9, 1.1, 0.44, 0.51, 0.35, 0.24, 0.18},
                                                     {15, 7.6, 8.9, 3.9, 4.9, 4.5, 4, 3.5},
                                                     {0, 0, 0, 0, 0, 0, 0, 0}}}};

}  // namespace h2bem

#endif  // ENGINE_QUADRATURE_RULES_RULE_FITS_H_
