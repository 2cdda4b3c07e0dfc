// The steps that compute a package's entries on SIMD vectors. Each has a source of its own.

#ifndef ENGINE_DEVICE_CPU_ENTRIES_H_
#define ENGINE_DEVICE_CPU_ENTRIES_H_

#include <cstddef>
#include <cstdint>
#include <span>

#include "engine/base/precision.h"
#include "engine/base/progress.h"
#include "engine/base/scratch.h"
#include "engine/device/integrand.h"
#include "engine/device/package.h"
#include "engine/device/patch_pairs.h"
#include "engine/quadrature/adaptive/adaptive_line.h"

namespace h2bem {

// Computes the tiles of a P0 layer by their rules or their expansions, with one column in each SIMD
// lane. Returns early if cancelled.
void IntegrateTiles(const Integrand& integrand, const Package& package, std::byte* entries,
                    Scratch& scratch, const Progress& progress);

// Computes the nine entries of each pair in the tiles, with one column in each SIMD lane. It writes
// whole vectors, so the rows need padding. Returns early if cancelled.
void IntegrateShapeTiles(const Integrand& integrand, const Package& package, std::byte* results,
                         Scratch& scratch, const Progress& progress);

// Evaluates the kernel on tiles of points, with one column in each SIMD lane.
void EvaluatePointTiles(const Integrand& integrand, const Package& package, std::byte* results);

// Computes the means of a list of close pairs by its rule, with one pair in each SIMD lane. Returns
// early if cancelled.
void IntegrateClosePairs(const Integrand& integrand, const ClosePairList& list, std::byte* entries,
                         const Progress& progress);

// Computes the nine entries of each close pair in a list by its rule, with one pair in each SIMD
// lane. Returns early if cancelled.
void IntegrateShapeClosePairs(const Integrand& integrand, const ClosePairList& list,
                              std::byte* results, const Progress& progress);

// Integrates by adaptive quadrature, with one point in each SIMD lane. It is as in AdaptiveResult.
Estimate<3> IntegrateAdaptively(const Integrand& integrand, const ClosePair& pair);

// Gives the patch's entries their sums of the pairs' results.
void SumPatch(const Patch& patch, const PairLayout& layout, Precision precision,
              const std::byte* of_pairs, std::byte* results, Scratch& scratch);

}  // namespace h2bem

#endif  // ENGINE_DEVICE_CPU_ENTRIES_H_
