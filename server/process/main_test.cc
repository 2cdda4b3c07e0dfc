#include <gmock/gmock.h>
#include <grpcpp/create_channel.h>
#include <grpcpp/security/credentials.h>

#include <csignal>
#include <filesystem>
#include <fstream>
#include <map>
#include <memory>
#include <string>

#include "google/protobuf/descriptor.pb.h"
#include "grpc/health/v1/health.grpc.pb.h"
#include "grpc/reflection/v1alpha/reflection.grpc.pb.h"
#include "h2bem/v1/server_service.grpc.pb.h"
#include "server/base/names.h"
#include "server/testing/server_process.h"
#include "server/testing/status.h"

namespace h2bem::server {
namespace {

namespace health = ::grpc::health::v1;
namespace reflection = ::grpc::reflection::v1alpha;

using ::testing::Contains;
using ::testing::HasSubstr;
using ::testing::Pair;

constexpr const char* kAnyPort = "--listen=127.0.0.1:0";

std::shared_ptr<grpc::Channel> Connect(const std::string& address) {
  grpc::ChannelArguments arguments;
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  return grpc::CreateCustomChannel(address, grpc::InsecureChannelCredentials(), arguments);
}

bool IsServing(const std::string& address, const std::string& service = "") {
  grpc::ClientContext context;
  health::HealthCheckRequest request;
  request.set_service(service);
  health::HealthCheckResponse response;
  return health::Health::NewStub(Connect(address))->Check(&context, request, &response).ok() &&
         response.status() == health::HealthCheckResponse::SERVING;
}

reflection::ServerReflectionResponse Reflect(const std::string& address,
                                             const reflection::ServerReflectionRequest& request) {
  grpc::ClientContext context;
  const auto stub = reflection::ServerReflection::NewStub(Connect(address));
  const auto stream = stub->ServerReflectionInfo(&context);
  reflection::ServerReflectionResponse response;
  stream->Write(request);
  stream->WritesDone();
  stream->Read(&response);
  Require(stream->Finish());
  return response;
}

// 0 if reflection cannot describe the service.
int MethodCount(const std::string& address, const std::string& service) {
  reflection::ServerReflectionRequest request;
  request.set_file_containing_symbol(service);
  const reflection::ServerReflectionResponse response = Reflect(address, request);
  for (const std::string& bytes : response.file_descriptor_response().file_descriptor_proto()) {
    google::protobuf::FileDescriptorProto file;
    file.ParseFromString(bytes);
    for (const auto& each : file.service()) {
      if (file.package() + "." + each.name() == service) return each.method_size();
    }
  }
  return 0;
}

// A socket's path in a new folder. It must be short, and the test's own folder may not be.
class SocketPath {
 public:
  SocketPath() { std::filesystem::create_directory(folder_); }
  ~SocketPath() {
    std::error_code ignored;
    std::filesystem::remove_all(folder_, ignored);
  }

  const std::filesystem::path& folder() const { return folder_; }
  std::filesystem::path path() const { return folder_ / "socket"; }
  std::string flag() const { return "--listen=unix:" + path().string(); }

 private:
  std::filesystem::path folder_ = "/tmp/h2bem-test-" + RandomId();
};

TEST(MainTest, ReflectionListsTheMethodsOfEveryServiceAndOursAreHealthy) {
  const ServerProcess server({kAnyPort});
  const std::string address = server.AwaitAddress();
  reflection::ServerReflectionRequest request;
  request.set_list_services("");
  const reflection::ServerReflectionResponse listed = Reflect(address, request);
  std::map<std::string, int> method_counts;
  for (const auto& service : listed.list_services_response().service()) {
    method_counts[service.name()] = MethodCount(address, service.name());
    EXPECT_TRUE(service.name().starts_with("grpc.") || IsServing(address, service.name()));
  }
  EXPECT_THAT(method_counts, testing::Each(Pair(testing::_, testing::Gt(0))));
  EXPECT_THAT(method_counts, Contains(Pair("grpc.health.v1.Health", 2)));
  EXPECT_THAT(method_counts, Contains(testing::Key("h2bem.v1.OperatorService")));
  EXPECT_TRUE(IsServing(address));
}

TEST(MainTest, DescribesItself) {
  const ServerProcess server({kAnyPort, "--threads=1", "--device=cpu"});
  grpc::ClientContext context;
  v1::ServerInfo info;
  ASSERT_THAT(v1::ServerService::NewStub(Connect(server.AwaitAddress()))
                  ->GetServerInfo(&context, {}, &info),
              Succeeds());
  EXPECT_EQ(info.thread_count(), 1);
  EXPECT_THAT(info.devices(), testing::ElementsAre(v1::DEVICE_CPU));
  EXPECT_EQ(ServerProcess({"--version"}).AwaitExit().output,
            "h2bem-server " + info.version() + "\n");
}

TEST(MainTest, StopsCleanlyOnASignalAndPrintsNothingMore) {
  for (const int signal : {SIGTERM, SIGINT}) {
    const SocketPath socket;
    ServerProcess server({socket.flag(), "--log-level=off"});
    EXPECT_TRUE(IsServing(server.AwaitAddress()));
    server.Signal(signal);
    const ServerProcess::Outcome outcome = server.AwaitExit();
    EXPECT_EQ(outcome.exit_status, 0);
    EXPECT_EQ(outcome.output + outcome.errors, "");
    EXPECT_TRUE(std::filesystem::is_empty(socket.folder()));
  }
}

TEST(MainTest, FailsIfItsAddressIsTakenAndLeavesTheOwnerAlone) {
  const SocketPath socket;
  for (const std::string& flag : {std::string(kAnyPort), socket.flag()}) {
    const ServerProcess owner({flag});
    const std::string address = owner.AwaitAddress();
    const ServerProcess::Outcome outcome = ServerProcess({"--listen=" + address}).AwaitExit();
    EXPECT_EQ(outcome.exit_status, 1);
    EXPECT_THAT(outcome.errors, HasSubstr(address + ": Address already in use"));
    EXPECT_TRUE(IsServing(address));
  }
}

TEST(MainTest, TakesOverTheSocketOfAKilledServer) {
  const SocketPath socket;
  ServerProcess({socket.flag()}).AwaitAddress();
  ASSERT_TRUE(std::filesystem::is_socket(socket.path()));
  EXPECT_TRUE(IsServing(ServerProcess({socket.flag()}).AwaitAddress()));
}

TEST(MainTest, APrivateServerGoesWithItsInputAndRemovesOnlyAnEmptyFolder) {
  for (const bool has_other_file : {false, true}) {
    const SocketPath socket;
    if (has_other_file) std::ofstream(socket.folder() / "other") << "text";
    ServerProcess server({socket.flag(), "--exit-on-stdin-close"});
    EXPECT_TRUE(IsServing(server.AwaitAddress()));
    server.CloseInput();
    EXPECT_EQ(server.AwaitExit().exit_status, 0);
    EXPECT_FALSE(std::filesystem::exists(socket.path()));
    EXPECT_EQ(std::filesystem::exists(socket.folder()), has_other_file);
  }
}

TEST(MainTest, SaysWhyItCannotUseCuda) {
  const ServerProcess::Outcome outcome = ServerProcess({kAnyPort, "--device=cuda"}).AwaitExit();
  EXPECT_EQ(outcome.exit_status, 1);
  EXPECT_THAT(outcome.errors, testing::ContainsRegex("--device is cuda: .*(CUDA|driver|GPU)"));
}

TEST(MainTest, LooksForGpusAtOnceOnlyIfItIsSharedAndMayUseThem) {
  const auto looks = [](const char* flag) {
    ServerProcess server({kAnyPort, flag});
    grpc::ClientContext context;
    v1::ServerInfo info;
    Require(v1::ServerService::NewStub(Connect(server.AwaitAddress()))
                ->GetServerInfo(&context, {}, &info));
    server.Signal(SIGTERM);
    return server.AwaitExit().errors.find("using no GPU: ") != std::string::npos;
  };
  EXPECT_TRUE(looks("--device=auto"));
  EXPECT_FALSE(looks("--device=cpu"));
  EXPECT_FALSE(looks("--exit-on-stdin-close"));
}

TEST(MainTest, RefusesBadFlags) {
  for (const std::string flag :
       {"--threads=0", "--device=tpu", "--log-level=loud", "--port=1", "--gpus=", "--gpus=a",
        "--gpus=-1", "--gpus=0,", "--gpus=0,0", "--gpus=4294967296"}) {
    const ServerProcess::Outcome outcome = ServerProcess({kAnyPort, flag}).AwaitExit();
    EXPECT_EQ(outcome.exit_status, 2) << flag;
    EXPECT_THAT(outcome.errors, HasSubstr(flag.substr(0, flag.find('='))));
  }
  EXPECT_EQ(ServerProcess({"--listen=nowhere"}).AwaitExit().exit_status, 2);
}

TEST(MainTest, HelpHasExamplesAndTheLoopbackDefault) {
  const ServerProcess::Outcome outcome = ServerProcess({"--help"}).AwaitExit();
  EXPECT_EQ(outcome.exit_status, 0);
  EXPECT_THAT(outcome.output, HasSubstr("Examples:"));
  EXPECT_THAT(outcome.output, testing::ContainsRegex("--listen ADDRESS.{1,2}127.0.0.1:50051"));
}

}  // namespace
}  // namespace h2bem::server
