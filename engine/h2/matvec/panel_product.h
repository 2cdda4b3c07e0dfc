#ifndef ENGINE_H2_MATVEC_PANEL_PRODUCT_H_
#define ENGINE_H2_MATVEC_PANEL_PRODUCT_H_

#include "engine/h2/matvec/work_vectors.h"
#include "engine/h2/storage/block_store.h"

namespace h2bem {

// Adds the panel times x to y if `forward`, and its transpose times x to the band's `halo` if
// `backward`.
void MultiplyPanel(const BlockStore& store, const Panel& panel, bool forward, bool backward,
                   const WorkVectors& x, const WorkVectors& halo, const WorkVectors& y);

}  // namespace h2bem

#endif  // ENGINE_H2_MATVEC_PANEL_PRODUCT_H_
