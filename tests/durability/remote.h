#ifndef TESTS_DURABILITY_REMOTE_H_
#define TESTS_DURABILITY_REMOTE_H_

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "h2bem/v1/job_service.grpc.pb.h"
#include "h2bem/v1/mesh_service.grpc.pb.h"
#include "h2bem/v1/operator_service.grpc.pb.h"
#include "h2bem/v1/problem_service.grpc.pb.h"
#include "h2bem/v1/server_service.grpc.pb.h"
#include "server/testing/calls.h"
#include "server/testing/server_process.h"

namespace h2bem::server {

using Meshes = v1::MeshService::Stub;
using Operators = v1::OperatorService::Stub;
using Problems = v1::ProblemService::Stub;
using Jobs = v1::JobService::Stub;

// A connection of its own, with bare stubs: no retry hides what the server does.
struct Remote {
  explicit Remote(const std::string& address);

  absl::StatusOr<v1::Mesh> Sphere(int divisions) const;
  // Its mesh is created too.
  absl::StatusOr<v1::OperatorSpec> Spec(int divisions,
                                        v1::OperatorKind kind = v1::OPERATOR_KIND_SINGLE_LAYER,
                                        double wavenumber = 0) const;
  absl::StatusOr<v1::Operator> Assemble(const v1::OperatorSpec& spec) const;
  absl::StatusOr<v1::Job> Detach(const v1::OperatorSpec& spec) const;
  absl::StatusOr<v1::Job> AwaitEnd(const std::string& job) const;
  absl::StatusOr<v1::Operator> Pin(const std::string& name, bool is_pinned) const;
  absl::StatusOr<v1::Operator> Describe(const std::string& name) const;
  // The bytes of its product with a fixed vector.
  absl::StatusOr<std::string> Apply(const v1::Operator& matrix) const;
  // The bytes of its first array, and of its field at one point outside.
  absl::StatusOr<std::string> Values(const std::string& solution) const;
  absl::StatusOr<v1::ServerStatus> Status() const;
  // A sphere that differs from that of any other `size`.
  absl::StatusOr<v1::Mesh> Shape(int divisions, double size) const;
  // The name of its last solution.
  absl::StatusOr<std::string> Solve(const v1::SolveRequest& request) const;
  // A hash of the field's values. Most points lie outside the unit sphere, where they cost no time.
  absl::StatusOr<size_t> Field(const std::string& solution, int points, bool announces_size) const;

  std::shared_ptr<grpc::Channel> channel;
  std::unique_ptr<Meshes> meshes;
  std::unique_ptr<Operators> operators;
  std::unique_ptr<Problems> problems;
  std::unique_ptr<Jobs> jobs;
  std::unique_ptr<v1::ServerService::Stub> server;
};

// A server on a free port that logs only errors, and a client of it.
struct Served : Remote {
  explicit Served(std::vector<std::string> flags);
  explicit Served(std::unique_ptr<ServerProcess> started);

  std::unique_ptr<ServerProcess> process;
  std::string address;

 private:
  Served(std::unique_ptr<ServerProcess>& started, std::string found);
};

// A plane wave on a rigid body.
v1::SolveRequest Scattering(const std::string& mesh, double wavenumber);

// Laplace's equation inside, with the same Dirichlet data so many times.
v1::SolveRequest ManyLoads(const std::string& mesh, int loads, const std::string& formula = "x");

// The most that the process has had in memory, without the pages of files.
int64_t PeakBytes(pid_t pid);

// An empty folder that is named after the running test.
std::filesystem::path NewFolder();

// The value of the environment variable `name` if that is set, and otherwise `usual`.
int64_t Setting(const char* name, int64_t usual);

}  // namespace h2bem::server

#endif  // TESTS_DURABILITY_REMOTE_H_
