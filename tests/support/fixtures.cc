#include "tests/support/fixtures.h"

#include <chrono>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <random>
#include <string>
#include <thread>
#include <utility>

#include "client/base/job.h"
#include "client/base/mesh.h"
#include "client/base/operator.h"
#include "client/base/vectors.h"
#include "client/client.h"
#include "client/rpc/private_server.h"
#include "client/testing/status.h"

namespace h2bem::client {

TcpServer StartTcpServer() {
  std::unique_ptr<PrivateServer> process =
      Must(PrivateServer::Start({"--listen=127.0.0.1:0", "--device=cpu"}));
  Client client = Must(Client::Connect(process->address(), {.timeout = std::chrono::minutes(5)}));
  return {.process = std::move(process), .client = std::move(client)};
}

MeshArrays Potato(const Client& client, int32_t divisions) {
  const MeshInfo sphere = Must(client.CreateMesh(Sphere{divisions}));
  MeshArrays mesh = Must(client.DownloadMesh(sphere.name)).arrays;
  for (auto& [x, y, z] : mesh.vertices) {
    const double radius = 1 + 0.2 * std::sin(3 * x + 2 * y + z);
    x *= radius;
    y *= 0.8 * radius;
    z *= 0.6 * radius;
  }
  return mesh;
}

Vectors Noise(int64_t length, int64_t count, bool is_complex) {
  Vectors vectors = Vectors::Zeros(length, count, is_complex);
  std::mt19937_64 random(vectors.values.size());
  std::uniform_real_distribution<double> uniform(-1, 1);
  for (double& value : vectors.values) value = uniform(random);
  return vectors;
}

double RelativeError(const Vectors& actual, const Vectors& expected) {
  if (actual.length != expected.length || actual.count != expected.count ||
      actual.is_complex != expected.is_complex) {
    return std::numeric_limits<double>::infinity();
  }
  double error = 0;
  double norm = 0;
  for (size_t i = 0; i < expected.values.size(); ++i) {
    error += std::pow(actual.values[i] - expected.values[i], 2);
    norm += std::pow(expected.values[i], 2);
  }
  return std::sqrt(error / norm);
}

OperatorSpec EndlessSpec(const Client& client) {
  // Some 10¹² evaluations, in little memory.
  return {.mesh = Must(client.CreateMesh(Sphere{64})).name,
          .kind = OperatorKind::kDoubleLayer,
          .wavenumber = 3,
          .expert = {.regular_order = 16, .singular_order = 16}};
}

JobInfo AwaitRunningJob(const Client& client) {
  for (;; Nap()) {
    for (const JobInfo& job : Must(client.ListJobs())) {
      if (job.state == JobState::kRunning) return job;
    }
  }
}

JobInfo AwaitEnd(const Client& client, const std::string& job_name) {
  for (;; Nap()) {
    if (JobInfo job = Must(client.GetJob(job_name)); job.has_ended()) return job;
  }
}

void Nap() { std::this_thread::sleep_for(std::chrono::milliseconds(5)); }

}  // namespace h2bem::client
