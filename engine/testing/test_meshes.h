// Closed, outward-oriented meshes with known difficulties, for tests.

#ifndef ENGINE_TESTING_TEST_MESHES_H_
#define ENGINE_TESTING_TEST_MESHES_H_

#include "engine/mesh/surface_mesh.h"

namespace h2bem {

// A brick with 12 n² triangles. With `grading` above 1 they get thin toward its edges.
SurfaceMesh MakeBrick(const Vec3& extent, int n, double grading = 1);

// A cylinder as CAD tools mesh it: 4 n needles, which run its whole length or its whole radius.
SurfaceMesh MakeNeedleCylinder(double radius, double length, int n);

// A small open mesh with far blocks, every adjacency, a few slivers and a narrow gap.
SurfaceMesh MakeMixedMesh();

// Every tenth triangle is cut in three at a point that lies `offset` of its size from an edge or,
// by turns, from a corner. That gives slivers of both kinds and leaves the surface as it was.
SurfaceMesh WithSlivers(SurfaceMesh mesh, double offset);

// x -> scale · x + shift, after a turn by `angle` about the x axis and then about the z axis.
SurfaceMesh Moved(SurfaceMesh mesh, const Vec3& shift, double scale = 1, double angle = 0);

// The mesh with vertices of its own for each triangle.
SurfaceMesh AsSoup(const SurfaceMesh& mesh);

SurfaceMesh Joined(SurfaceMesh first, const SurfaceMesh& second);

}  // namespace h2bem

#endif  // ENGINE_TESTING_TEST_MESHES_H_
