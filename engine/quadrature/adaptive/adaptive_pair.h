// The quadrature of hard_pair.h on the host, for triangles of any size.

#ifndef ENGINE_QUADRATURE_ADAPTIVE_ADAPTIVE_PAIR_H_
#define ENGINE_QUADRATURE_ADAPTIVE_ADAPTIVE_PAIR_H_

#include <complex>

#include "engine/kernels/kernel.h"
#include "engine/kernels/kernel_sum.h"
#include "engine/quadrature/adaptive/adaptive_line.h"
#include "engine/quadrature/adaptive/shape_potential.h"
#include "engine/quadrature/triangle_pair.h"

namespace h2bem {

// The formulas that cost the time, in a device's number type.
struct AdaptiveFormulas {
  // These evaluate ShapePotentials at each point of a batch.
  SampleBatch<1> (*constant)(const SourceTriangle&, const SeriesView&, const Vector3<Batch>&);
  SampleBatch<3> (*linear)(const SourceTriangle&, const SeriesView&, const Vector3<Batch>&);
  // This integrates disjoint triangles with linear shape functions, by the rule of this level.
  Means<3> (*by_rule)(const Kernel&, const TriangleShape& row, const TriangleShape& column,
                      int level);
};

// The means of the kernel times the shape functions over any two triangles, to the relative error
// `error`. kShapes is 1 or 3.
template <int kShapes>
Estimate<kShapes> AdaptiveMeans(const Kernel& kernel, const TriangleShape& row,
                                const TriangleShape& column, double error,
                                const AdaptiveFormulas& formulas);

// The entries of pair_entries.h, without the mass matrix.
Estimate<3> AdaptiveEntries(const KernelSum<double>& sum, std::complex<double> wavenumber,
                            const TriangleShape& row, const TriangleShape& column, double error,
                            const AdaptiveFormulas& formulas);

}  // namespace h2bem

#endif  // ENGINE_QUADRATURE_ADAPTIVE_ADAPTIVE_PAIR_H_
