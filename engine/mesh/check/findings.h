#ifndef ENGINE_MESH_CHECK_FINDINGS_H_
#define ENGINE_MESH_CHECK_FINDINGS_H_

#include <cstdint>
#include <span>
#include <vector>

#include "engine/mesh/check/check.h"
#include "engine/mesh/mesh_report.h"
#include "engine/mesh/topology.h"

namespace h2bem {

// Words the findings of a check, and adds them to the mesh's report. Places are taken from the
// surface as it is at the time. An empty list adds nothing, and a second one adds to the first.
// Triangles and edges are those of the conforming mesh, and are reported as the source's.
class Findings {
 public:
  // Both arguments must outlive this object.
  Findings(CheckedMesh& mesh, const CheckOptions& options) : mesh_(mesh), options_(options) {}

  void AddTriangles(FindingKind kind, std::span<const int32_t> triangles);
  void AddEdges(FindingKind kind, std::span<const Edge> edges);
  void AddVertices(FindingKind kind, std::span<const int32_t> vertices);

  MeshPlace PlaceOf(int32_t triangle) const;

 private:
  MeshPlace PlaceAt(int32_t triangle, const Vec3& position) const;
  void Add(FindingKind kind, int64_t count, std::vector<MeshPlace> places);

  CheckedMesh& mesh_;
  const CheckOptions& options_;
};

}  // namespace h2bem

#endif  // ENGINE_MESH_CHECK_FINDINGS_H_
