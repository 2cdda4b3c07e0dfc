// The exponents, bounds and thresholds that were chosen by measurement along with
// error_factors.h. No program fits these: only the tests of the promise hold them.

#ifndef ENGINE_ASSEMBLY_TUNING_FITTED_CONSTANTS_H_
#define ENGINE_ASSEMBLY_TUNING_FITTED_CONSTANTS_H_

namespace h2bem::fitted {

// The safety factor for a gap is this power of it, since the errors across it cancel a little too.
inline constexpr double kGapExponent = 0.85;
// The hypersingular operator's pairs take this power of the safety factor for needles.
inline constexpr double kHypersingularNeedleExponent = 1.3;
// The safety factor for thin supports is at least this over the root of the number of vertices.
inline constexpr double kThinnestRowAlone = 0.3;
// The single layer of ones is about the diameter over the sum of this and the phase.
inline constexpr double kDiameterOverPotential = 3;
// Resonances divide e, and waves divide the derivative's ε, by at most one more than these.
inline constexpr double kMostResonance = 2;
inline constexpr double kMostDerivativeWaves = 1.2;
// The hypersingular operator's added ε halves when |κ| times the largest radius is one over this.
inline constexpr double kHypersingularWaves = 20;
// The near field is about this many of the largest radii across.
inline constexpr double kRadiiAcrossNearField = 40;

// At low ranks the error is irregular, so e and a pair's error have one cap, and ε has another.
inline constexpr double kMostError = 6e-3;
inline constexpr double kMostEpsilon = 0.025;
// If a P1 pair may err by more than the first of these, it gets the coarsest rules. On a regular
// mesh their errors do not average out, and only tolerances from the second up can bear that.
inline constexpr double kMostAveragedError = 7e-4;
inline constexpr double kLeastCoarseTolerance = 2.5e-3;
// The single layer's pairs may err by this much less if a triangle is too large for the cells of
// multipoles, or if the kernel decays by more than the second number within its radius.
inline constexpr double kLargeTrianglePairFactor = 0.15;
inline constexpr double kMostAveragedDecay = 0.5;
// The finer rules' errors do not average out either. Below this tolerance, a pair of the single
// layer on P1 may err by the second of these times the tolerance.
inline constexpr double kLeastAveragingTolerance = 5e-5;
inline constexpr double kUnaveragedPair = 0.9;
// Nor does the rounding of its entries to floats, which costs an alternating vector 2e-7.
inline constexpr double kLeastLinearFloatTolerance = 4e-7;
// A dipole's field has more of the high orders that a basis of the value leaves out, the more so
// the higher they are. So below the first of these, that basis's ε in a double layer falls as
// a further power of the tolerance, down to the least factor.
inline constexpr double kDipoleTolerance = 3e-5;
inline constexpr double kDipoleExponent = 0.5;
inline constexpr double kLeastDipoleFactor = 0.25;
// Flatness raises no ε above this, where a basis serves its ancestors' blocks no better.
inline constexpr double kMostRelaxedEpsilon = 5e-3;
// A cluster is small if it is within the leaf size, and the mesh has this many of its size.
inline constexpr double kSmallClustersInMesh = 512;
// ε falls as this power of a cluster's size over a small one's, up to this ratio.
inline constexpr double kSizeExponent = -0.3;
inline constexpr double kMostSizeRatio = 2000;

// The number m of Green points is linear in the digits, but not below the least.
inline constexpr double kGreenPointsAtNoDigits = 0.8;
inline constexpr double kGreenPointsPerDigit = 0.75;
inline constexpr int kLeastGreenPoints = 4;
// Quantised far blocks keep a rough product's tolerance from here up.
inline constexpr double kLeastQuantizedTolerance = 6.5e-5;

}  // namespace h2bem::fitted

#endif  // ENGINE_ASSEMBLY_TUNING_FITTED_CONSTANTS_H_
