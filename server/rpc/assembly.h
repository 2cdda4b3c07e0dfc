// The jobs that make operators.

#ifndef SERVER_RPC_ASSEMBLY_H_
#define SERVER_RPC_ASSEMBLY_H_

#include <string>

#include "absl/status/statusor.h"
#include "h2bem/v1/operator.pb.h"
#include "server/rpc/planned_job.h"
#include "server/rpc/state.h"

namespace h2bem::server {

// Bad input is refused here, and so never waits in the queue or starts a GPU.
absl::StatusOr<PlannedJob> PlanAssembly(State& state, const v1::OperatorSpec& proto,
                                        MeshStore::Scope scope = MeshStore::Scope::kListed);
PlannedJob PlanCheckedAssembly(State& state, const OperatorSpec& spec,
                               const MeshStore::Handle& mesh);

// The work of such a job. It shares the blocks of its transpose if the store has that. `options`
// are the spec's, or those of a solve that stand for them.
absl::StatusOr<StoredOperator> RunAssembly(State& state, const std::string& name,
                                           const OperatorSpec& spec, const AssemblyOptions& options,
                                           const MeshStore::Handle& mesh, Progress& progress);

// The operator from memory or from the state directory, or null if it is in neither.
absl::StatusOr<OperatorStore::Handle> FindOrLoad(State& state, const std::string& name,
                                                 const Progress& progress);

// Wraps a stored operator. The matrix holds the handle, so that the operator does not seem idle.
AssembledOperator HeldOperator(const OperatorStore::Handle& stored);

// Places the matrix for products, and returns the name of the device that will multiply.
std::string PlaceMatrix(State& state, Device wanted, H2Matrix& matrix);

}  // namespace h2bem::server

#endif  // SERVER_RPC_ASSEMBLY_H_
