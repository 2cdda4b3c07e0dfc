// The numbers that were chosen for time and memory, and not fitted to an error.

#ifndef ENGINE_ASSEMBLY_TUNING_DESIGN_CHOICES_H_
#define ENGINE_ASSEMBLY_TUNING_DESIGN_CHOICES_H_

namespace h2bem::design {

// A leaf pays for its basis only if it is larger than the rank, so it has this size plus digits².
inline constexpr int kLeafSize = 16;
// This δ puts the Green box half a diameter from its cluster.
inline constexpr double kDelta = 1;
// A quantised far entry takes half the memory of a near one, so these make more blocks far.
inline constexpr int kQuantizedLeafSize = 12;
inline constexpr double kQuantizedDelta = 0.7;
// Beside plane waves few leaves have a basis, and larger ones share more of their triangles.
inline constexpr int kLeafSizeBesideWaves = 32;
// Without any basis, a leaf is as large as keeps its pairs in the cache.
inline constexpr int kDenseLeafSize = 80;
// Beside plane waves a cluster gets one only with the first of these numbers of unknowns, and the
// second more for the square of the phase across it.
inline constexpr double kLeastUnknownsForBasis = 12;
inline constexpr double kLeastUnknownsPerPhase2 = 1;
// Beyond this phase across a cluster, five wavelengths, a basis costs more to find than it saves.
inline constexpr double kMostClusterPhase = 32;
// Quantising a double layer's panels may use this part of the tolerance.
inline constexpr double kQuantizingPart = 0.25;
// The safety factor for needles ends here, so the default tolerance keeps single precision.
inline constexpr double kLeastNeedleSafety = 0.101;

}  // namespace h2bem::design

#endif  // ENGINE_ASSEMBLY_TUNING_DESIGN_CHOICES_H_
