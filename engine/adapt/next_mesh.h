// The mesh of a refinement's next round.
//
// Pieces that are a times narrower and b times shorter leave across / a³ + along / b³ of a
// triangle's error, and of_shape / ab. For a given count that is about least if each piece has the
// same error, half from either direction.

#ifndef ENGINE_ADAPT_NEXT_MESH_H_
#define ENGINE_ADAPT_NEXT_MESH_H_

#include <vector>

#include "engine/adapt/indicators.h"
#include "engine/mesh/refine/base_surface.h"
#include "engine/mesh/refine/size_field.h"

namespace h2bem {

// The mesh and the shares must outlive it.
class NextMesh {
 public:
  NextMesh(const BaseSurface& base, const Subdivision& mesh, const ErrorShares& shares);

  // The factor by which the count of triangles must grow to leave this part of the error.
  double GrowthFor(double part) const;
  // The part of the error that is left after that growth.
  double PartLeftBy(double growth) const;

  // A finer mesh with nearly so many times the triangles. Their parents are those of the mesh.
  Subdivision Make(double growth, const SharpEdges& sharp_edges, const Progress& progress) const;

 private:
  struct Forecast {
    double growth = 0;
    double part_left = 0;
  };

  Forecast ForecastAt(double scale) const;
  // The least factor for all shrinkages whose forecast passes.
  template <class Passes>
  double LeastScale(const Passes& passes) const;

  const Subdivision& mesh_;
  const ErrorShares& shares_;
  std::vector<Shrinkage> even_;  // With these, each piece has the same error.
};

}  // namespace h2bem

#endif  // ENGINE_ADAPT_NEXT_MESH_H_
