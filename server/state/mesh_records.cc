#include "server/state/mesh_records.h"

#include <limits>

#include "server/wire/common.h"
#include "server/wire/mesh.h"
#include "server/wire/mesh_source.h"

namespace h2bem::server {

void WriteMesh(const StoredMesh& mesh, const v1::MeshSource& source, StateWriter& writer) {
  // A message holds 2 GB at most, so the bulk has records of its own.
  v1::MeshSource outline;
  *outline.mutable_options() = source.options();
  if (source.has_sphere()) *outline.mutable_sphere() = source.sphere();
  if (source.has_arrays()) outline.mutable_arrays();
  if (source.has_file()) outline.mutable_file()->set_file_name(source.file().file_name());
  writer.Write(ToProto(mesh).SerializeAsString());
  writer.Write(outline.SerializeAsString());
  if (source.has_file()) writer.Write(source.file().content());
  if (source.has_arrays()) {
    writer.Write(source.arrays().vertices());
    writer.Write(source.arrays().triangles());
  }
}

absl::StatusOr<StoredMesh> ReadMesh(const std::string& expected_name, StateReader& reader) {
  v1::Mesh described;
  v1::MeshSource source;
  H2BEM_RETURN_IF_ERROR(reader.ReadMessage(described));
  H2BEM_RETURN_IF_ERROR(reader.ReadMessage(source));
  if (source.has_file()) {
    H2BEM_ASSIGN_OR_RETURN(*source.mutable_file()->mutable_content(), reader.Read());
  } else if (source.has_arrays()) {
    H2BEM_ASSIGN_OR_RETURN(*source.mutable_arrays()->mutable_vertices(), reader.Read());
    H2BEM_ASSIGN_OR_RETURN(*source.mutable_arrays()->mutable_triangles(), reader.Read());
  }
  H2BEM_RETURN_IF_ERROR(reader.ExpectEnd());
  if (described.name() != expected_name) return absl::DataLossError("it holds another resource");
  const std::string name = MeshName(source);
  if (described.name() != name && described.name() != RevisedMeshName(name))
    return absl::DataLossError("the mesh does not fit its name");
  // It was within the limits when it came.
  constexpr int64_t kNoLimit = std::numeric_limits<int64_t>::max();
  H2BEM_ASSIGN_OR_RETURN(StoredMesh mesh, BuildMesh(name, source, {{kNoLimit, kNoLimit}}));
  if (described.name() == name && mesh.name != name) {
    H2BEM_ASSIGN_OR_RETURN(
        mesh, BuildMesh(name, source, {.limits = {kNoLimit, kNoLimit}, .has_first_rules = true}));
    mesh.is_outdated = true;
  }
  mesh.name = described.name();
  mesh.create_time = ParseTime(described.create_time());
  return mesh;
}

}  // namespace h2bem::server
