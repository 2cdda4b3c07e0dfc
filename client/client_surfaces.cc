// Client: a solution's arrays on the surface, and its refined mesh.

#include <string>
#include <vector>

#include "client/base/bytes.h"
#include "client/base/status_macros.h"
#include "client/client.h"
#include "client/rpc/connection.h"
#include "h2bem/v1/problem_service.grpc.pb.h"

namespace h2bem::client {
namespace {

using Stub = v1::ProblemService::Stub;

absl::Status NotRefined() {
  return absl::FailedPreconditionError(
      "the solution has no refined mesh: no accuracy was asked for, or the mesh was kept");
}

absl::Status NoSuchArray() {
  return absl::InvalidArgumentError("index lies beyond the solution's arrays");
}

// Gathers `count` items from one field of a stream's messages.
template <class Part, class Item>
absl::Status Gather(const std::vector<Part>& parts, const std::string& (Part::*field)() const,
                    int64_t count, std::vector<Item>& items) {
  std::string bytes;
  for (const Part& part : parts) bytes += (part.*field)();
  if (bytes.size() != count * sizeof(Item))
    return absl::InternalError("the server sent more or fewer numbers than it announced");
  AppendFromBytes(bytes, items);
  return absl::OkStatus();
}

absl::StatusOr<Vectors> DownloadArray(const Connection& connection,
                                      const std::string& solution_name,
                                      const SurfaceArrayInfo& array, int64_t vector_count,
                                      bool is_refined, const CallOptions& call) {
  v1::DownloadSolutionRequest request;
  request.set_name(solution_name);
  request.set_array(array.name);
  request.set_refined(is_refined);
  CLIENT_ASSIGN_OR_RETURN(const auto parts,
                          connection.ReadAll(&Stub::DownloadSolution, request, CallLimits(call)));
  Vectors vectors = {array.length, vector_count, array.is_complex, {}};
  CLIENT_RETURN_IF_ERROR(Gather(parts, &v1::DownloadSolutionResponse::values,
                                array.length * vector_count * vectors.reals_per_entry(),
                                vectors.values));
  return vectors;
}

}  // namespace

absl::StatusOr<Vectors> Client::DownloadSolution(const SolutionInfo& solution, size_t index,
                                                 const CallOptions& call) const {
  if (index >= solution.arrays.size()) return NoSuchArray();
  return DownloadArray(*connection_, solution.name, solution.arrays[index], solution.loads,
                       /*is_refined=*/false, call);
}

absl::StatusOr<Vectors> Client::DownloadErrorShares(const SolutionInfo& solution,
                                                    const CallOptions& call) const {
  if (!solution.error_shares)
    return absl::FailedPreconditionError("the solution's error was not estimated");
  return DownloadArray(*connection_, solution.name, *solution.error_shares, 1,
                       /*is_refined=*/false, call);
}

absl::StatusOr<DownloadedRefinedMesh> Client::DownloadRefinedMesh(const SolutionInfo& solution,
                                                                  const CallOptions& call) const {
  if (!solution.refined_mesh) return NotRefined();
  const RefinedMeshInfo& info = *solution.refined_mesh;
  v1::DownloadRefinedMeshRequest request;
  request.set_name(solution.name);
  using Part = v1::DownloadRefinedMeshResponse;
  CLIENT_ASSIGN_OR_RETURN(
      const std::vector<Part> parts,
      connection_->ReadAll(&Stub::DownloadRefinedMesh, request, CallLimits(call)));
  DownloadedRefinedMesh mesh;
  CLIENT_RETURN_IF_ERROR(Gather(parts, &Part::vertices, info.vertices, mesh.arrays.vertices));
  CLIENT_RETURN_IF_ERROR(Gather(parts, &Part::triangles, info.triangles, mesh.arrays.triangles));
  CLIENT_RETURN_IF_ERROR(
      Gather(parts, &Part::source_triangles, info.triangles, mesh.source_triangles));
  return mesh;
}

absl::StatusOr<Vectors> Client::DownloadRefinedSolution(const SolutionInfo& solution, size_t index,
                                                        const CallOptions& call) const {
  if (!solution.refined_mesh) return NotRefined();
  const std::vector<SurfaceArrayInfo>& arrays = solution.refined_mesh->arrays;
  if (index >= arrays.size()) return NoSuchArray();
  return DownloadArray(*connection_, solution.name, arrays[index], solution.loads,
                       /*is_refined=*/true, call);
}

absl::StatusOr<Vectors> Client::DownloadRefinedErrorShares(const SolutionInfo& solution,
                                                           const CallOptions& call) const {
  if (!solution.refined_mesh) return NotRefined();
  return DownloadArray(*connection_, solution.name, solution.refined_mesh->error_shares, 1,
                       /*is_refined=*/true, call);
}

}  // namespace h2bem::client
