#include <gmock/gmock.h>
#include <grpcpp/channel.h>
#include <netinet/in.h>
#include <sys/socket.h>
#include <unistd.h>

#include <csignal>
#include <fstream>
#include <set>
#include <string>
#include <vector>

#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "grpc/health/v1/health.grpc.pb.h"
#include "nlohmann/json.hpp"
#include "server/testing/gate.h"
#include "tests/durability/remote.h"

namespace h2bem::server {
namespace {

namespace health = ::grpc::health::v1;
using ::testing::HasSubstr;
using Words = std::vector<std::string>;

constexpr const char* kAnyPort = "--listen=127.0.0.1:0";

bool IsServing(const std::string& address, const std::string& service = "") {
  health::HealthCheckRequest request;
  request.set_service(service);
  return ValueOf(Call(health::Health::NewStub(Remote(address).channel),
                      &health::Health::Stub::Check, request))
             .status() == health::HealthCheckResponse::SERVING;
}

std::string Scrape(const std::string& address) {
  sockaddr_in place = {};
  place.sin_family = AF_INET;
  place.sin_port = htons(std::stoi(address.substr(address.rfind(':') + 1)));
  place.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
  const int connection = socket(AF_INET, SOCK_STREAM, 0);
  EXPECT_EQ(connect(connection, reinterpret_cast<sockaddr*>(&place), sizeof(place)), 0);
  const std::string request = "GET /metrics HTTP/1.0\r\n\r\n";
  EXPECT_EQ(write(connection, request.data(), request.size()), std::ssize(request));
  std::string text;
  for (char c = 0; read(connection, &c, 1) == 1;) text += c;
  close(connection);
  return text;
}

TEST(OperatingTest, SigtermTurnsHealthOffAndLetsRunningWorkGoOn) {
  const Served served({"--health-listen=127.0.0.1:0", "--grace-period=1000"});
  const std::string probes = served.process->AwaitAddress("health on ");
  EXPECT_TRUE(IsServing(probes));
  EXPECT_THAT(Remote(probes).Status(), FailsWith(absl::StatusCode::kUnimplemented, ""));
  v1::OperatorSpec endless = ValueOf(served.Spec(64));
  endless.mutable_expert_options()->set_regular_order(20);
  const v1::Operator small = ValueOf(served.Assemble(ValueOf(served.Spec(4))));
  const std::string job = ValueOf(served.Detach(endless)).name();
  WaitUntil([&] { return ValueOf(served.Status()).running_job_count() == 1; });

  served.process->Signal(SIGTERM);
  WaitUntil([&] { return ValueOf(served.Status()).stopping(); });
  EXPECT_FALSE(IsServing(served.address));
  EXPECT_FALSE(IsServing(probes));
  EXPECT_TRUE(IsServing(probes, "liveness"));
  EXPECT_THAT(served.Detach(ValueOf(served.Spec(5))),
              FailsWith(absl::StatusCode::kUnavailable, "shutting down"));
  EXPECT_THAT(served.Apply(small), Succeeds());
  EXPECT_EQ(ValueOf(CallOn(served.jobs, &Jobs::CancelJob, job)).error().message(),
            "a client cancelled the job");
  EXPECT_EQ(served.process->AwaitExit().exit_status, 0);
}

TEST(OperatingTest, MetricsCountJobsCallsAndMemory) {
  const Served served({"--metrics-listen=127.0.0.1:0", "--memory=0.5GiB"});
  Require(served.Assemble(ValueOf(served.Spec(4))));
  const std::string text = Scrape(served.process->AwaitAddress("metrics on "));
  for (const char* line :
       {R"(h2bem_jobs_total{kind="assembly",state="succeeded"} 1)",
        R"(h2bem_calls_total{code="OK",method="CreateMesh"} 1)",
        R"(h2bem_call_seconds_count{method="AssembleOperator"} 1)",
        R"(h2bem_operators{state="resident"} 1)", R"(h2bem_device_usable{device="cpu"} 1)",
        "h2bem_jobs_queued 0", "h2bem_memory_budget_bytes 536870912"}) {
    EXPECT_THAT(text, HasSubstr(line));
  }
  // OpenMetrics names a counter's family without its _total.
  std::set<std::string> families;
  for (const std::string& line : Words(absl::StrSplit(text, '\n'))) {
    if (!line.starts_with("# TYPE ")) continue;
    const Words words = absl::StrSplit(line, ' ');
    EXPECT_TRUE(
        families.emplace(absl::StripSuffix(words[2], words[3] == "counter" ? "_total" : "")).second)
        << line;
  }
  EXPECT_THAT(families, testing::IsSupersetOf({"h2bem_calls", "h2bem_calls_total",
                                               "h2bem_calls_ended", "h2bem_calls_in_progress"}));
}

TEST(OperatingTest, TheLogHasJobNamesAndKeepsAUsersTextWithinItsLine) {
  const Served served(std::make_unique<ServerProcess>(
      Words{kAnyPort}, Words{"H2BEM_SERVER_LOG_FORMAT=json", "H2BEM_SERVER_LOG_LEVEL=debug"}));
  const std::string job =
      ValueOf(served.AwaitEnd(ValueOf(served.Detach(ValueOf(served.Spec(2)))).name())).name();
  v1::CreateMeshRequest file;
  file.mutable_source()->mutable_file()->set_file_name("a\n{\"level\":\"forged\"}\x1b[2J");
  EXPECT_FALSE(Call(served.meshes, &Meshes::CreateMesh, file).ok());
  served.process->Signal(SIGTERM);
  const std::string log = served.process->AwaitExit().errors;
  EXPECT_THAT(log, testing::AllOf(HasSubstr("forged"), testing::Not(HasSubstr("\x1b"))));
  int of_job = 0;
  for (const std::string& line : Words(absl::StrSplit(log, '\n', absl::SkipEmpty()))) {
    const auto event = nlohmann::json::parse(line);
    EXPECT_NE(event["level"], "forged");
    of_job += event.value("job", "") == job ? 1 : 0;
  }
  EXPECT_GE(of_job, 2);
}

TEST(OperatingTest, NoTokenReachesTheLogEvenWithGrpcsTraces) {
  const std::string path = NewFolder() / "tokens";
  std::ofstream(path) << "\xEF\xBB\xBF# The team's\r\nright-secret\r\n";
  const Served served(
      std::make_unique<ServerProcess>(Words{kAnyPort, "--token-file=" + path, "--log-level=trace"},
                                      Words{"GRPC_TRACE=http,channel", "GRPC_VERBOSITY=debug"}));
  for (const std::string token : {"right-secret", "right-secretright-secret", "wrong-secret"}) {
    grpc::ClientContext context;
    context.AddMetadata("authorization", "Bearer " + token);
    v1::ServerInfo info;
    EXPECT_EQ(served.server->GetServerInfo(&context, {}, &info).ok(), token == "right-secret");
  }
  served.process->Signal(SIGTERM);
  EXPECT_THAT(served.process->AwaitExit().errors,
              testing::AllOf(HasSubstr("GetServerInfo"), testing::Not(HasSubstr("secret"))));
}

TEST(OperatingTest, AFlagBeatsItsVariableAndABadVariableIsAnError) {
  const Words variables = {"H2BEM_SERVER_MEMORY=plenty"};
  const ServerProcess::Outcome outcome = ServerProcess({kAnyPort}, variables).AwaitExit();
  EXPECT_EQ(outcome.exit_status, 2);
  EXPECT_THAT(outcome.errors, HasSubstr("--memory is 'plenty'"));
  EXPECT_EQ(
      ValueOf(Served(std::make_unique<ServerProcess>(Words{kAnyPort, "--memory=300M"}, variables))
                  .Status())
          .memory_budget_bytes(),
      300'000'000);
  EXPECT_THAT(
      Served(std::make_unique<ServerProcess>(Words{kAnyPort, "--exit-on-stdin-close"}, variables))
          .Status(),
      Succeeds());
}

// Each of these ends before it listens.
TEST(OperatingTest, ListeningBeyondLoopbackUnprotectedNeedsAFlag) {
  for (const Words& flags :
       {Words{"--listen=0.0.0.0:0"}, Words{"--listen=0.0.0.0:0", "--tls-cert=a", "--tls-key=b"}}) {
    const ServerProcess::Outcome outcome =
        ServerProcess(flags, {"H2BEM_SERVER_INSECURE=false"}).AwaitExit();
    EXPECT_EQ(outcome.exit_status, 2);
    EXPECT_THAT(outcome.errors, HasSubstr("--insecure"));
  }
  EXPECT_THAT(
      ServerProcess({"--listen=0.0.0.0:0", "--token-file=a", "--insecure"}).AwaitExit().errors,
      HasSubstr("in clear"));
}

}  // namespace

}  // namespace h2bem::server
