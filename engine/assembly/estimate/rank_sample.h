// Estimates the ranks of all clusters from the bases of a few subtrees.

#ifndef ENGINE_ASSEMBLY_ESTIMATE_RANK_SAMPLE_H_
#define ENGINE_ASSEMBLY_ESTIMATE_RANK_SAMPLE_H_

#include <span>
#include <vector>

#include "engine/base/vec3.h"
#include "engine/h2/matrix_side.h"

namespace h2bem {

// A few places that are spread evenly over the unknowns.
std::vector<Vec3> SamplePlaces(const ClusterTree& tree);

// Marks the clusters that `need` a basis and lie in the small subtree nearest to one of `places`.
std::vector<bool> SampleClusters(const ClusterTree& tree, const std::vector<bool>& need,
                                 std::span<const Vec3> places);

// A cluster outside the sample gets the mean rank of the sampled clusters of its size. Beyond their
// sizes, ranks go on growing at the last rate. `side` has the bases of `sample`.
std::vector<double> GuessRanks(const MatrixSide& side, const std::vector<bool>& need,
                               const std::vector<bool>& sample);

}  // namespace h2bem

#endif  // ENGINE_ASSEMBLY_ESTIMATE_RANK_SAMPLE_H_
