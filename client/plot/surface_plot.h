#ifndef CLIENT_PLOT_SURFACE_PLOT_H_
#define CLIENT_PLOT_SURFACE_PLOT_H_

#include <span>
#include <string>

#include "client/base/mesh.h"
#include "client/plot/canvas.h"

namespace h2bem::client {

struct SurfacePlot {
  std::string title;
  std::span<const double> values;
  bool is_on_triangles = false;  // If it is false, the values belong to the vertices.
  Point view = {};               // The direction from the mesh toward the eye. It must not be 0.
};

// The mesh, coloured by the values, and a scale. That leaves out the lowest and the highest half
// percent of the visible surface, so that a singular edge does not take all the colours.
void DrawSurface(const MeshArrays& mesh, const SurfacePlot& plot, Canvas& canvas);

}  // namespace h2bem::client

#endif  // CLIENT_PLOT_SURFACE_PLOT_H_
