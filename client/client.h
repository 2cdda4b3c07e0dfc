// The C++ client of h2bem-server. See docs/cpp-client.md, and examples/ for a whole program.
//
//   Client::StartPrivate or Connect → CreateMesh → Assemble → Apply
//                                               → Solve → DownloadSolution or EvaluateField
//
// A server's error keeps its code and its message, and FieldPathOf gives the field that it blames.
// A server that cannot be reached or has died gives UNAVAILABLE. Every call but a detached solve
// and SolveSweep first waits for a lost server to come back, for ConnectOptions::retry_for, and
// then goes on or starts again.

#ifndef CLIENT_CLIENT_H_
#define CLIENT_CLIENT_H_

#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "client/base/call_options.h"
#include "client/base/connect_options.h"
#include "client/base/field_path.h"
#include "client/base/hardware.h"
#include "client/base/job.h"
#include "client/base/mesh.h"
#include "client/base/operator.h"
#include "client/base/problem.h"
#include "client/base/server_status.h"
#include "client/base/solution.h"
#include "client/base/sweep.h"
#include "client/base/vectors.h"
#include "client/io/output_file.h"
#include "client/local/local_operator.h"
#include "client/product_stream.h"

namespace h2bem::client {

class Connection;
class Retry;
struct CallLimits;

struct PrivateServerOptions {
  Device device = Device::kServerDefault;
  std::optional<int> threads = std::nullopt;  // Unset: all cores.
  // Indices among the cards that CUDA_VISIBLE_DEVICES leaves, which the server inherits. Unset:
  // all.
  std::optional<std::vector<int>> gpus = std::nullopt;
};

struct ServerInfo {
  std::string version;
  int threads = 0;
  std::vector<Device> devices;  // The devices that are ready: no kCuda until the GPUs have started.
  // Media, mirrors, mixed data, tables and losses need 1. Estimates and refinement need 2.
  // Adaptive and detached sweeps need 3.
  int api_revision = 0;
};

// Sees the bytes moved and their total, on the thread that waits. May be empty.
using TransferObserver = std::function<void(int64_t done, int64_t total)>;

struct DownloadOptions {
  TransferObserver on_progress = nullptr;
  // An interrupted stream goes on where it stopped. If set, only this many attempts in a row may
  // bring nothing, however long the client would retry.
  std::optional<int> max_resumes = std::nullopt;
};

// What a mesh is wanted for: an assembly, whose `mesh` is ignored, or a solve.
using PlannedUse = std::variant<OperatorSpec, SolverOptions>;

// A connection to one server. Thread-safe. Copies share the connection, and a private server lives
// as long as any copy or any ProductStream of it.
class Client {
 public:
  // `address` is HOST:PORT or unix:PATH. Returns once the server has answered. Without a timeout in
  // `call`, waits ten seconds at most. A refusal is not retried.
  static absl::StatusOr<Client> Connect(const std::string& address, const CallOptions& call = {});
  static absl::StatusOr<Client> Connect(const ConnectOptions& options,
                                        const CallOptions& call = {});

  // Starts an h2bem-server that never outlives this process. The program is H2BEM_SERVER_BINARY,
  // or else lies beside this one or on PATH.
  static absl::StatusOr<Client> StartPrivate(const PrivateServerOptions& options = {},
                                             const CallOptions& call = {});

  const std::string& address() const;
  // A copy with another ConnectOptions::retry_for.
  Client RetryingFor(std::chrono::milliseconds duration) const;

  absl::StatusOr<ServerInfo> GetServerInfo(const CallOptions& call = {}) const;
  absl::StatusOr<ServerStatus> GetServerStatus(const CallOptions& call = {}) const;
  // Makes the server start its GPUs, if it has not yet. Having none is no error.
  absl::StatusOr<HardwareInfo> GetHardware(const CallOptions& call = {}) const;

  // Meshes. A source may have any size, and identical ones share a mesh.

  absl::StatusOr<MeshInfo> CreateMesh(const MeshSource& source, const MeshOptions& options = {},
                                      const CallOptions& call = {}) const;
  // The same, but refused at once, before it is made or checked, if its use plainly cannot fit in
  // the server's memory.
  absl::StatusOr<MeshInfo> CreateMeshFor(const PlannedUse& use, const MeshSource& source,
                                         const MeshOptions& options = {},
                                         const CallOptions& call = {}) const;
  // CreateMesh, but it sends nothing if the server has a mesh of this name, which may be empty.
  absl::StatusOr<MeshInfo> EnsureMesh(const std::string& name, const MeshSource& source,
                                      const MeshOptions& options = {},
                                      const CallOptions& call = {}) const;
  absl::StatusOr<MeshInfo> GetMesh(const std::string& name, const CallOptions& call = {}) const;
  absl::StatusOr<std::vector<MeshInfo>> ListMeshes(const CallOptions& call = {}) const;
  // The bounded regions into which the mesh divides space. FAILED_PRECONDITION if they cannot be
  // told, as where surfaces cross.
  absl::StatusOr<MeshRegions> ListRegions(const std::string& mesh_name,
                                          const CallOptions& call = {}) const;
  absl::Status DeleteMesh(const std::string& name, const CallOptions& call = {}) const;
  absl::StatusOr<DownloadedMesh> DownloadMesh(const std::string& name,
                                              const CallOptions& call = {}) const;
  // Writes the format that the extension of the file's path stands for. The caller commits `file`.
  absl::Status SaveMesh(const std::string& name, OutputFile& file,
                        const CallOptions& call = {}) const;

  // Operators. Identical specs share a job and its result.

  // Waits for the operator. Giving up ends the job, unless it has other clients or is detached.
  absl::StatusOr<OperatorInfo> Assemble(const OperatorSpec& spec, const JobObserver& observer = {},
                                        const CallOptions& call = {}) const;
  // Returns at once. The job runs on without a client.
  absl::StatusOr<JobInfo> AssembleDetached(const OperatorSpec& spec,
                                           const CallOptions& call = {}) const;
  absl::StatusOr<OperatorInfo> GetOperator(const std::string& name,
                                           const CallOptions& call = {}) const;
  absl::StatusOr<std::vector<OperatorInfo>> ListOperators(const CallOptions& call = {}) const;
  absl::Status DeleteOperator(const std::string& name, const CallOptions& call = {}) const;
  // Estimates the error that it really has, from a few rows that are computed far more exactly.
  absl::StatusOr<OperatorCheck> CheckOperator(const std::string& name,
                                              const CallOptions& call = {}) const;
  // A pinned operator is never evicted.
  absl::StatusOr<OperatorInfo> PinOperator(const std::string& name, bool pinned = true,
                                           const CallOptions& call = {}) const;

  // These estimate the memory that a job would need, and start none.

  absl::StatusOr<MemoryEstimate> EstimateOperator(const OperatorSpec& spec,
                                                  const CallOptions& call = {}) const;
  // This one includes a product with so many vectors.
  absl::StatusOr<MemoryEstimate> EstimateProduct(const OperatorSpec& spec, int64_t vectors,
                                                 bool are_complex,
                                                 const CallOptions& call = {}) const;
  absl::StatusOr<MemoryEstimate> EstimateSolve(const ProblemSpec& spec,
                                               const CallOptions& call = {}) const;
  absl::StatusOr<MemoryEstimate> EstimateCapacitance(const CapacitanceSpec& spec,
                                                     const CallOptions& call = {}) const;

  // Problems. The server keeps a solution until it is deleted. One that has not converged or
  // has missed its accuracy is no error: look at its summary.

  // Waits for a solution at each wavenumber. `on_solution` sees each as it arrives, on the thread
  // that waits, and may call the client. An error from it ends the sweep.
  absl::StatusOr<std::vector<SolutionInfo>> Solve(
      const ProblemSpec& spec, const JobObserver& observer = {},
      const std::function<absl::Status(const SolutionInfo&)>& on_solution = {},
      const CallOptions& call = {}) const;
  absl::StatusOr<SolutionInfo> ComputeCapacitance(const CapacitanceSpec& spec,
                                                  const JobObserver& observer = {},
                                                  const CallOptions& call = {}) const;
  // Waits for a sweep that runs as one job, as an adaptive one must.
  absl::StatusOr<SweepInfo> SolveSweep(const ProblemSpec& spec, const JobObserver& observer = {},
                                       const StepObserver& on_solution = {},
                                       const CallOptions& call = {}) const;
  // These return at once, and the job runs on without a client. A whole sweep is one job.
  absl::StatusOr<JobInfo> SolveDetached(const ProblemSpec& spec,
                                        const CallOptions& call = {}) const;
  absl::StatusOr<JobInfo> ComputeCapacitanceDetached(const CapacitanceSpec& spec,
                                                     const CallOptions& call = {}) const;
  absl::StatusOr<SolutionInfo> GetSolution(const std::string& name,
                                           const CallOptions& call = {}) const;
  // GetSolution without the download of a large capacitance matrix.
  absl::StatusOr<SolutionInfo> DescribeSolution(const std::string& name,
                                                const CallOptions& call = {}) const;
  absl::StatusOr<std::vector<SolutionInfo>> ListSolutions(const CallOptions& call = {}) const;
  absl::Status DeleteSolution(const std::string& name, const CallOptions& call = {}) const;
  // Fills `farads`, `siemens` and their errors if `needs_download` is set, and clears that.
  // ComputeCapacitance, GetSolution and WatchJob do so themselves.
  absl::Status DownloadCapacitance(SolutionInfo& solution, const CallOptions& call = {}) const;

  // Each of these has one vector for each load.

  // The values of `solution.arrays[index]`.
  absl::StatusOr<Vectors> DownloadSolution(const SolutionInfo& solution, size_t index = 0,
                                           const CallOptions& call = {}) const;
  // The field at any number of points.
  absl::StatusOr<Field> EvaluateField(const std::string& solution_name,
                                      std::span<const Point> points,
                                      const FieldOptions& options = {},
                                      const CallOptions& call = {}) const;
  // The far-field pattern of the scattered field.
  absl::StatusOr<Vectors> EvaluateFarField(const std::string& solution_name,
                                           std::span<const Point> directions,
                                           const CallOptions& call = {}) const;
  // The same pattern, with that of the incident point sources added.
  absl::StatusOr<Vectors> EvaluateTotalFarField(const std::string& solution_name,
                                                std::span<const Point> directions,
                                                const CallOptions& call = {}) const;

  // Where the error arises: one vector with each triangle's share of the estimated error.
  // FAILED_PRECONDITION if the solution has no `error_shares`.
  absl::StatusOr<Vectors> DownloadErrorShares(const SolutionInfo& solution,
                                              const CallOptions& call = {}) const;

  // The mesh that an accuracy has led to, and what DownloadSolution and DownloadErrorShares give,
  // but on that mesh. FAILED_PRECONDITION if the solution has no `refined_mesh`.

  absl::StatusOr<DownloadedRefinedMesh> DownloadRefinedMesh(const SolutionInfo& solution,
                                                            const CallOptions& call = {}) const;
  absl::StatusOr<Vectors> DownloadRefinedSolution(const SolutionInfo& solution, size_t index = 0,
                                                  const CallOptions& call = {}) const;
  absl::StatusOr<Vectors> DownloadRefinedErrorShares(const SolutionInfo& solution,
                                                     const CallOptions& call = {}) const;

  // Jobs.

  // Returns the job once it has ended, in whatever state: look at its `error`.
  absl::StatusOr<JobInfo> WatchJob(const std::string& name, const JobObserver& observer = {},
                                   const CallOptions& call = {}) const;
  // The same for a sweep's job. `on_solution` sees its solutions from the first on.
  absl::StatusOr<JobInfo> WatchSweep(const std::string& name, const JobObserver& observer,
                                     const StepObserver& on_solution,
                                     const CallOptions& call = {}) const;
  // Cancels the job for all its clients.
  absl::StatusOr<JobInfo> CancelJob(const std::string& name, const CallOptions& call = {}) const;
  absl::StatusOr<JobInfo> GetJob(const std::string& name, const CallOptions& call = {}) const;
  absl::StatusOr<std::vector<JobInfo>> ListJobs(const CallOptions& call = {}) const;
  // Forgets a job that has ended, and leaves its result alone. Only a sweep takes its solutions
  // along.
  absl::Status DeleteJob(const std::string& name, const CallOptions& call = {}) const;

  // Products, of any size.

  absl::StatusOr<Product> Apply(const std::string& operator_name, const Vectors& x,
                                const ProductOptions& options = {},
                                const CallOptions& call = {}) const;
  // Opens one call for many products in a row. `call` governs the stream's whole life.
  ProductStream OpenProducts(const std::string& operator_name, const CallOptions& call = {}) const;

  // Downloading, saving and uploading an operator's matrix.

  absl::StatusOr<LocalOperator> DownloadOperator(const std::string& name,
                                                 const DownloadOptions& options = {},
                                                 const CallOptions& call = {}) const;
  // Writes the file as the operator arrives, with no copy in memory. The caller commits `file`.
  absl::Status SaveOperator(const std::string& name, OutputFile& file,
                            const DownloadOptions& options = {},
                            const CallOptions& call = {}) const;
  // Gives the server a saved operator, with no copy in memory. The same file gives the same name.
  absl::StatusOr<OperatorInfo> UploadOperator(const std::string& path,
                                              const TransferObserver& on_progress = {},
                                              const CallOptions& call = {}) const;

 private:
  friend class Replicas;

  explicit Client(std::shared_ptr<const Connection> connection)
      : connection_(std::move(connection)) {}

  Retry StartRetry(const CallLimits& limits) const;

  std::shared_ptr<const Connection> connection_;
};

}  // namespace h2bem::client

#endif  // CLIENT_CLIENT_H_
