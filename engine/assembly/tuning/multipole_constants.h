// The numbers behind the choice of multipoles, which were chosen by measurement.

#ifndef ENGINE_ASSEMBLY_TUNING_MULTIPOLE_CONSTANTS_H_
#define ENGINE_ASSEMBLY_TUNING_MULTIPOLE_CONSTANTS_H_

#include <cstdint>

namespace h2bem::multipoles {

// These multiply the tolerance and its safety factor, for the first term that a series leaves out.
// The hypersingular operator's promise has the scale of its near field, which is larger.
// The single layer on P1 takes an alternating vector to far less than its far field's terms.
inline constexpr double kTruncation = 1.1;
inline constexpr double kLinearSingleLayerTruncation = 0.5;
inline constexpr double kHypersingularTruncation = 2;
inline constexpr double kHypersingularWaveTruncation = 3.5;
// A derivative of that term grows with its degree, so below this error the factor falls with this
// power of it.
inline constexpr double kLeastUsualError = 1e-4;
inline constexpr double kDerivativeExponent = 0.12;
// A series converges more slowly for the rows in the corners of their boxes. Below this error those
// count most, and the single layer's factor falls with this power of it.
inline constexpr double kLeastErrorOfTypicalRows = 1e-5;
inline constexpr double kCornerExponent = 0.35;
inline constexpr double kQuadratureError = 1.5;
// The single layer's pairs take most of its tolerance in blocks, and must leave room for the
// series.
inline constexpr double kSingleLayerPairFactor = 0.6;
// Single precision serves down to this error.
inline constexpr double kLeastSingleError = 2e-6;
// A cell counts as wider by this multiple of its triangles' radius.
inline constexpr double kLinearOverhang = 1;
inline constexpr double kConstantOverhang = 0.6;

// A smaller mesh takes so little time that blocks are better, since a server can list those.
inline constexpr int64_t kLeastTrianglesWithWaves = 4000;
inline constexpr int64_t kLeastTriangles = 20'000;
// Without waves, the bases of points repay their cost from this size on.
inline constexpr int64_t kLeastTrianglesForBases = 1500;
inline constexpr int64_t kMostLoads = 3;
// Beyond this phase across the mesh, the tables of the upper levels get too large.
inline constexpr double kMostPhase = 45;

// The rest only picks the grid, and no error depends on it. The times are in nanoseconds.
// The later products of CG are relaxed, and count only in part.
inline constexpr double kProductsWithoutWaves = 4;
inline constexpr double kProductsWithWaves = 20;
// A pair of triangles in the near field takes this time without waves. A P0 layer stores an entry
// for each, and the others one for several.
inline constexpr double kConstantPairCost = 8;
inline constexpr double kLinearPairCost = 4;
inline constexpr double kWavePairFactor = 2.5;
inline constexpr double kDoublePairFactor = 3;
// An entry of a table takes this time in single precision, for one run of coefficients.
inline constexpr double kTableEntryCost = 0.014;
// Finding and listing one use of a table takes this time.
inline constexpr double kTransferCost = 40;
// A harmonic takes this time at a quadrature point.
inline constexpr double kHarmonicCost = 0.1;
// Blocks take this time for each triangle and each squared digit of the tolerance.
inline constexpr double kP0LayerBlocksCost = 450;
inline constexpr double kOtherBlocksCost = 700;
// Within cells, a cluster needs so many unknowns to repay a basis.
inline constexpr double kLeastUnknownsForBasis = 150;

}  // namespace h2bem::multipoles

#endif  // ENGINE_ASSEMBLY_TUNING_MULTIPOLE_CONSTANTS_H_
