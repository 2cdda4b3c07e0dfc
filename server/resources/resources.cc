#include "server/resources/resources.h"

#include <utility>

#include "absl/time/clock.h"
#include "server/base/names.h"

namespace h2bem::server {

int64_t StoredMesh::bytes() const {
  constexpr int64_t kReportBytes = 4096;
  const auto bytes_of = []<class T>(const std::vector<T>& values) {
    return static_cast<int64_t>(values.capacity() * sizeof(T));
  };
  int64_t total = kReportBytes + preconditioners->bytes() + bytes_of(checked.source_vertices) +
                  bytes_of(checked.labels.panels) + bytes_of(checked.labels.curved);
  for (const SurfaceMesh* mesh : {&checked.surface, &checked.pieces, &checked.cut_surface})
    total += bytes_of(mesh->vertices) + bytes_of(mesh->triangles);
  for (const MeshGroup& group : checked.labels.groups) total += bytes_of(group.triangles);
  if (checked.topology) {
    const Topology& topology = *checked.topology;
    total += bytes_of(topology.sheets) + bytes_of(topology.duplicates) +
             bytes_of(topology.open_edges) + bytes_of(topology.non_manifold_edges);
    for (const Sheet& sheet : topology.sheets) total += bytes_of(sheet.triangles);
  }
  return total;
}

StoredOperator MakeStoredOperator(std::string name, OperatorSpec spec,
                                  AssembledOperator assembled) {
  const H2Matrix& matrix = *assembled.matrix;
  return {.description = {.name = std::move(name),
                          .uid = RandomId(),
                          .create_time = absl::Now(),
                          .spec = std::move(spec),
                          .row_count = matrix.rows().size(),
                          .column_count = matrix.columns().size(),
                          .is_complex = matrix.is_complex(),
                          .is_symmetric = matrix.is_symmetric(),
                          .precision = matrix.precision(),
                          .bytes = matrix.bytes(),
                          .summary = std::move(assembled.summary),
                          .shares_storage_with = {}},
          .matrix = std::move(assembled.matrix)};
}

}  // namespace h2bem::server
