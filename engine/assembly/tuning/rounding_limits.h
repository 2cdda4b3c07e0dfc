// The limits that follow from floating-point arithmetic, each with a margin. They are not fitted.

#ifndef ENGINE_ASSEMBLY_TUNING_ROUNDING_LIMITS_H_
#define ENGINE_ASSEMBLY_TUNING_ROUNDING_LIMITS_H_

namespace h2bem::rounding {

// Single precision costs a product about 1e-6, and 1e-7 of the phase. These are ten times that.
inline constexpr double kLeastSingleTolerance = 1e-5;
inline constexpr double kSingleTolerancePerPhase = 1e-6;
// The curls of a pair cancel, so outside a P0 layer it needs double precision below this error.
inline constexpr double kLeastSinglePairError = 5e-6;
// Single precision has the range for 1/r³ and for two areas down to these parts of the mesh.
inline constexpr double kLeastSingleRadius = 1e-9;
inline constexpr double kLeastSingleArea = 1e-14;
// An entry is stored as a float only if it may err by the spacing of floats.
inline constexpr double kFloatSpacing = 1.2e-7;
// Below these ε, the pivots would follow the rounding errors.
inline constexpr double kLeastSingleEpsilon = 2e-6;
inline constexpr double kLeastDoubleEpsilon = 5e-10;
// So a gap can tighten the tolerance no further than this.
inline constexpr double kLeastTolerance = 1e-9;

}  // namespace h2bem::rounding

#endif  // ENGINE_ASSEMBLY_TUNING_ROUNDING_LIMITS_H_
