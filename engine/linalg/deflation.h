// What GMRES keeps when its basis is full (Morgan, GMRES with deflated restarting, 2002).
//
// A plain restart forgets the eigenvalues near 0 that the iteration has found. A room has many, and
// then it never converges. So the next cycle begins with their harmonic Ritz vectors and the
// residual. These span a Krylov space again, so A V = V H holds with a smaller H.

#ifndef ENGINE_LINALG_DEFLATION_H_
#define ENGINE_LINALG_DEFLATION_H_

#include <optional>
#include <vector>

#include "engine/linalg/multi_vector.h"

namespace h2bem {

using SmallColumns = std::vector<std::vector<Scalar>>;

struct Deflation {
  SmallColumns basis;            // The new orthonormal vectors, in terms of the old ones.
  SmallColumns hessenberg;       // It has one column less than there are new vectors.
  std::vector<Scalar> residual;  // It is in terms of the new vectors.
};

// `hessenberg` has m columns of up to m + 1 entries, and `residual` is that of the least-squares
// problem with it. There is no result if the eigenvectors could not be found.
std::optional<Deflation> Deflate(const SmallColumns& hessenberg,
                                 const std::vector<Scalar>& residual, int kept);

}  // namespace h2bem

#endif  // ENGINE_LINALG_DEFLATION_H_
