#ifndef SERVER_TESTING_SERVICE_FIXTURE_H_
#define SERVER_TESTING_SERVICE_FIXTURE_H_

#include <grpcpp/client_context.h>
#include <gtest/gtest.h>

#include <memory>
#include <mutex>
#include <string>

#include "absl/status/statusor.h"
#include "engine/h2/h2_matrix.h"
#include "h2bem/v1/job_service.grpc.pb.h"
#include "h2bem/v1/mesh_service.grpc.pb.h"
#include "h2bem/v1/operator_service.grpc.pb.h"
#include "h2bem/v1/problem_service.grpc.pb.h"
#include "server/process/server.h"
#include "server/testing/calls.h"
#include "server/testing/gate.h"
#include "server/testing/status.h"

namespace h2bem::server {

// A server with the real engine on a free loopback port, and a client with gRPC's default limits.
class ServiceFixture : public testing::Test {
 public:
  using Meshes = v1::MeshService::Stub;
  using Operators = v1::OperatorService::Stub;
  using Problems = v1::ProblemService::Stub;
  using Jobs = v1::JobService::Stub;

 protected:
  ServiceFixture();

  absl::StatusOr<v1::Mesh> CreateMesh(const v1::MeshSource& source) const;
  // Creates a sphere, and describes its single layer.
  v1::OperatorSpec SpecOnSphere(int divisions) const;
  absl::StatusOr<v1::Job> StartDetached(const v1::OperatorSpec& spec) const;
  std::unique_ptr<grpc::ClientReader<v1::Job>> StartAttached(grpc::ClientContext& context,
                                                             const v1::OperatorSpec& spec) const;
  v1::Job AwaitEnd(const std::string& job_name) const;
  v1::Operator Assembled(const v1::OperatorSpec& spec) const;

  // Whether anything still holds the matrix that was assembled last.
  bool LastMatrixLives() const;

 private:
  mutable std::mutex mutex_;
  std::weak_ptr<const H2Matrix> last_matrix_;

 public:
  Gate gate;  // Every assembly must pass it. It is open at first.
  std::unique_ptr<Server> server;
  std::unique_ptr<Meshes> meshes;
  std::unique_ptr<Operators> operators;
  std::unique_ptr<Problems> problems;
  std::unique_ptr<Jobs> jobs;
};

}  // namespace h2bem::server

#endif  // SERVER_TESTING_SERVICE_FIXTURE_H_
