// The numbers behind the choice of multipoles, which were chosen by measurement.

#ifndef ENGINE_ASSEMBLY_TUNING_MULTIPOLE_CONSTANTS_H_
#define ENGINE_ASSEMBLY_TUNING_MULTIPOLE_CONSTANTS_H_

#include <cstdint>

#include "engine/base/knob.h"

namespace h2bem::multipoles {

// These multiply the tolerance and its safety factor, for the first term that a series leaves out.
// A derivative of that term is larger than the field's own.
#define kValueTruncation Knob("TV", 3)
#define kDerivativeTruncation Knob("TD", 1)
#define kMQuadratureError Knob("QE", 1.5)
// Single precision serves down to this error.
inline constexpr double kLeastSingleError = 2e-6;

// A smaller mesh takes so little time that blocks are better, since a server can keep those.
#define kLeastTrianglesWithWaves Knob("LT", 4000)
inline constexpr int64_t kLeastTriangles = 20'000;
inline constexpr int64_t kMostLoads = 3;
// Beyond this phase across the mesh, the tables of the upper levels get too large.
inline constexpr double kMostPhase = 45;

// The rest only picks the grid, and no error depends on it. The times are in nanoseconds.
#define kProductsWithoutWaves Knob("P0", 7)
#define kProductsWithWaves Knob("P1", 20)
// A pair of triangles in the near field takes this time, without waves.
#define kConstantPairCost Knob("CP", 4)
#define kLinearPairCost Knob("LP", 6)
inline constexpr double kWavePairFactor = 2.5;
inline constexpr double kDoublePairFactor = 3;
// An entry of a table takes this time in single precision, for one run of coefficients.
inline constexpr double kTableEntryCost = 0.014;
// A harmonic takes this time at a quadrature point.
inline constexpr double kHarmonicCost = 0.1;
// Blocks take this time for each triangle and each squared digit of the tolerance.
inline constexpr double kP0LayerBlocksCost = 260;
inline constexpr double kOtherBlocksCost = 700;
// Within cells, a cluster needs so many unknowns to repay a basis.
inline constexpr double kLeastUnknownsForBasis = 150;

}  // namespace h2bem::multipoles

#endif  // ENGINE_ASSEMBLY_TUNING_MULTIPOLE_CONSTANTS_H_
