#include "server/rpc/operator_mesh.h"

#include "engine/assembly/options.h"
#include "engine/base/field_error.h"
#include "engine/base/status_macros.h"

namespace h2bem::server {

absl::StatusOr<MeshStore::Handle> MeshOf(State& state, const StoredOperator& stored) {
  const OperatorSpec& spec = stored.description.spec;
  const absl::StatusOr<MeshStore::Handle> found = state.meshes.Get(
      "its mesh", spec.mesh,
      stored.description.is_uploaded ? MeshStore::Scope::kListed : MeshStore::Scope::kWithDeleted);
  // An uploaded operator's spec may name anything.
  if (!absl::IsNotFound(found.status()) && !absl::IsInvalidArgument(found.status()))
    H2BEM_RETURN_IF_ERROR(found.status());
  MeshStore::Handle mesh = found.value_or(nullptr);
  const auto fits = [&](SpaceKind space, const MatrixSide& side) {
    return side.size() == SpaceSize(space, mesh->checked.surface);
  };
  if (mesh == nullptr || !fits(spec.options.row_space.kind(), stored.matrix->rows()) ||
      !fits(spec.options.column_space.kind(), stored.matrix->columns())) {
    return absl::FailedPreconditionError("the server lacks this operator's mesh: send that first");
  }
  // This spec is no part of the request.
  H2BEM_RETURN_IF_ERROR(WithFieldPath(Validate(spec.options, mesh->checked.surface), ""));
  return mesh;
}

}  // namespace h2bem::server
