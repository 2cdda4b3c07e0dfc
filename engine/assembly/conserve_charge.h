// On a regular mesh all clusters are alike, and so are their errors. If a basis misses the total of
// a chequerboard of charges by δ in each cluster, then a uniform charge is left on the whole
// surface. Its potential stays as the mesh is refined, while that of the chequerboard falls with
// the mesh width.

#ifndef ENGINE_ASSEMBLY_CONSERVE_CHARGE_H_
#define ENGINE_ASSEMBLY_CONSERVE_CHARGE_H_

#include "engine/h2/cross_approximation.h"

namespace h2bem {

// Makes each input's weights add up to 1, unless their sum is off by more than `most`.
void ConserveCharge(AnyInterpolation& interpolation, double most);

}  // namespace h2bem

#endif  // ENGINE_ASSEMBLY_CONSERVE_CHARGE_H_
