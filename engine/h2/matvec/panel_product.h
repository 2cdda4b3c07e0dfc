// The blocks' part of a product, panel by panel (see panel_layout.h).

#ifndef ENGINE_H2_MATVEC_PANEL_PRODUCT_H_
#define ENGINE_H2_MATVEC_PANEL_PRODUCT_H_

#include "engine/base/progress.h"
#include "engine/h2/h2_matrix.h"
#include "engine/h2/matvec/work_vectors.h"

namespace h2bem {

// Adds to y the stored blocks times x if `forward`, and their transposes times x if `backward`.
// `halos` has room for those of the near and the far blocks, and is needed only if `backward`. It
// may read kMaxLanes numbers past the end of x.
void MultiplyBlocks(const H2Matrix& matrix, bool forward, bool backward, const WorkVectors& x,
                    const WorkVectors& halos, const WorkVectors& y, const Progress& progress);

}  // namespace h2bem

#endif  // ENGINE_H2_MATVEC_PANEL_PRODUCT_H_
