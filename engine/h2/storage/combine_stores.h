#ifndef ENGINE_H2_STORAGE_COMBINE_STORES_H_
#define ENGINE_H2_STORAGE_COMBINE_STORES_H_

#include <complex>
#include <span>

#include "absl/status/status.h"
#include "engine/base/progress.h"
#include "engine/h2/storage/block_store_builder.h"

namespace h2bem {

// Stores Σ factors[j] · stores[j]. All are complex, with the builder's panels, and in the storage
// of its precision. INTERNAL if their sizes differ.
absl::Status CombineStores(std::span<const BlockStore> stores,
                           std::span<const std::complex<double>> factors,
                           BlockStoreBuilder& builder, const Progress& progress);

}  // namespace h2bem

#endif  // ENGINE_H2_STORAGE_COMBINE_STORES_H_
