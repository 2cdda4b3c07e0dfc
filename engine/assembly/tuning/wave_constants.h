// The numbers behind the choice of plane waves, which were chosen by measurement.

#ifndef ENGINE_ASSEMBLY_TUNING_WAVE_CONSTANTS_H_
#define ENGINE_ASSEMBLY_TUNING_WAVE_CONSTANTS_H_

namespace h2bem::waves {

// These two multiply the tolerance and its safety factor. The errors of single pairs of points and
// of single triangles are mostly of random sign, and their models err on the high side.
inline constexpr double kTranslationError = 1.4;
inline constexpr double kQuadratureError = 1.5;
// The hypersingular operator's promise has the scale of its near field, which is larger.
inline constexpr double kHypersingularQuadratureError = 3;
// Beside waves, no large basis takes a part of the hypersingular operator's error. Its pairs may
// err by this much more.
inline constexpr double kHypersingularPairGain = 3;
// A cell counts as wider by this multiple of its triangles' radius.
inline constexpr double kLinearOverhang = 1;
inline constexpr double kConstantOverhang = 0.6;

// The ranks of large clusters cost blocks about (κ² area)² / triangles for each unknown. Waves are
// faster from this value of it on, and from this phase across the mesh.
inline constexpr double kLeastRankLoad = 100;
inline constexpr double kLeastPhase = 20;
// The blocks of a P0 layer are cheaper, and hold out for this many times as long.
inline constexpr int kP0LayerAdvantage = 8;
// At this (κ² area)², blocks take several gigabytes, which no number of loads is worth.
inline constexpr double kMostRankLoad = 1.5e8;

// The rest only picks the grid, and no error depends on it. The times are in nanoseconds.
inline constexpr int kProductsOfASolve = 25;
// A surface has so many cells in the square of their width.
inline constexpr double kCellsPerSquare = 1.35;
// The near field covers so many of those squares for each unit of the squared separation.
inline constexpr double kNearCellsPerSeparation2 = 3.4;
// Beyond so many entries in a row, bases compress the rest.
inline constexpr double kMostNearEntries = 700;
// A row of blocks costs no more than so many entries, and one for each unit of the ranks' load.
inline constexpr double kEntriesOfBlocks = 5000;
// An entry takes this time for each point of a triangle's rule, with its part in the products.
inline constexpr double kLinearEntryCost = 10;
inline constexpr double kConstantEntryCost = 7;
// Below this error the entries are computed in double precision, and take so many times as long.
inline constexpr double kLeastSingleError = 1e-5;
inline constexpr double kDoubleEntryFactor = 5;
// A byte of a cell's pattern takes these times: for each quadrature point, and for its
// translations and the levels above.
inline constexpr double kPointCost = 0.01;
inline constexpr double kCellCost = 1.6;

}  // namespace h2bem::waves

#endif  // ENGINE_ASSEMBLY_TUNING_WAVE_CONSTANTS_H_
