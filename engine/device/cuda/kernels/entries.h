// The launches that write a package's entries by fixed rules, by sums or by copies.

#ifndef ENGINE_DEVICE_CUDA_KERNELS_ENTRIES_H_
#define ENGINE_DEVICE_CUDA_KERNELS_ENTRIES_H_

#include <cuda_runtime.h>

#include <cstddef>
#include <cstdint>

#include "engine/base/precision.h"
#include "engine/device/cuda/kernels/views.h"
#include "engine/device/integrand.h"
#include "engine/device/patch_pairs.h"

namespace h2bem::cuda {

// Computes every tile of a planned package by its base rule or by its expansion.
cudaError_t LaunchTiles(const Integrand& integrand, const PackageView& package,
                        cudaStream_t stream);

// Computes the nine entries of each pair in the package's tiles.
cudaError_t LaunchShapeTiles(const Integrand& integrand, const PackageView& package,
                             cudaStream_t stream);

// Evaluates the kernel on the package's tiles, whose rows and columns are ranges of `points`.
cudaError_t LaunchPointTiles(const Integrand& integrand, const PackageView& package,
                             const MeshPoint* points, cudaStream_t stream);

// Overwrites the results of the list's pairs, for a P0 layer.
cudaError_t LaunchPairs(const Integrand& integrand, const PackageView& package,
                        const PairList& list, cudaStream_t stream);

// Overwrites the nine entries of each of the list's pairs. `passes` are the RadialPasses for its
// adjacency, on the card and in the integrand's precision.
cudaError_t LaunchShapePairs(const Integrand& integrand, const PackageView& package,
                             const PairList& list, const void* passes, cudaStream_t stream);

// Gives the entries of the patches their sums. No patch has more than `most_entries`.
cudaError_t LaunchPatchSums(Precision precision, const PatchView* patches, int64_t count,
                            int32_t most_entries, const std::byte* of_pairs, std::byte* results,
                            cudaStream_t stream);

// Copies in the results of pairs. `values` has the reals of one result for each pair.
cudaError_t LaunchPlaceValues(const Integrand& integrand, const PackageView& package,
                              const ListedPair* pairs, const std::byte* values, int32_t count,
                              cudaStream_t stream);

cudaError_t LaunchMirrors(const Integrand& integrand, const PackageView& package,
                          const Mirror* mirrors, int64_t count, cudaStream_t stream);

}  // namespace h2bem::cuda

#endif  // ENGINE_DEVICE_CUDA_KERNELS_ENTRIES_H_
