// What the end-to-end tests share. Failures throw.

#ifndef TESTS_SUPPORT_FIXTURES_H_
#define TESTS_SUPPORT_FIXTURES_H_

#include <cstdint>
#include <memory>
#include <string>

#include "client/base/job.h"
#include "client/base/mesh.h"
#include "client/base/operator.h"
#include "client/base/vectors.h"
#include "client/client.h"
#include "client/rpc/private_server.h"

namespace h2bem::client {

// The real server on a free port of loopback, as a user would run it, and a client of it. Its
// default device is the CPU.
struct TcpServer {
  const std::string& address() const { return process->address(); }

  std::unique_ptr<PrivateServer> process;
  Client client;
};
TcpServer StartTcpServer();

// A closed body without symmetries, of 8 N² triangles of unequal areas.
MeshArrays Potato(const Client& client, int32_t divisions);

// The same for the same arguments.
Vectors Noise(int64_t length, int64_t count, bool is_complex);
// ‖actual − expected‖ / ‖expected‖, or infinity if they differ in shape or type.
double RelativeError(const Vectors& actual, const Vectors& expected);

// An assembly that takes far longer than any test waits, to be cancelled.
OperatorSpec EndlessSpec(const Client& client);

// These ask until it is so, and do not count as a client of the job.
JobInfo AwaitRunningJob(const Client& client);
JobInfo AwaitEnd(const Client& client, const std::string& job_name);

// Sleeps briefly, in a loop that awaits something. The test's time limit ends a wait that hangs.
void Nap();

}  // namespace h2bem::client

#endif  // TESTS_SUPPORT_FIXTURES_H_
