// Who gets in: every method of the server, with and without a token and a certificate.

#include <chrono>
#include <string>
#include <thread>
#include <vector>

#include "client/rpc/connection.h"
#include "client/testing/scratch_folder.h"
#include "client/testing/status.h"
#include "google/protobuf/descriptor.h"
#include "grpcpp/generic/generic_stub.h"
#include "gtest/gtest.h"
#include "h2bem/v1/job_service.pb.h"
#include "h2bem/v1/mesh_service.pb.h"
#include "h2bem/v1/operator_service.pb.h"
#include "h2bem/v1/problem_service.pb.h"
#include "h2bem/v1/server_service.pb.h"
#include "tests/support/certificates.h"
#include "tests/support/shared_server.h"

namespace h2bem::client {
namespace {

constexpr const char* kHealth = "/grpc.health.v1.Health/Check";

// All of the server's methods but those of the health service.
std::vector<std::string> Methods() {
  std::vector<std::string> methods = {
      "/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo"};
  for (const google::protobuf::Descriptor* request :
       {v1::GetJobRequest::descriptor(), v1::GetMeshRequest::descriptor(),
        v1::GetOperatorRequest::descriptor(), v1::SolveRequest::descriptor(),
        v1::GetServerInfoRequest::descriptor()}) {
    const google::protobuf::ServiceDescriptor& service = *request->file()->service(0);
    for (int i = 0; i < service.method_count(); ++i) {
      methods.push_back("/" + service.full_name() + "/" + service.method(i)->name());
    }
  }
  return methods;
}

struct Reply {
  grpc::StatusCode code = grpc::StatusCode::UNKNOWN;
  int messages = 0;
};

// Sends one empty message, which suits every kind of method.
Reply Call(const Connection& connection, const std::string& method) {
  CallContext context(connection, CallLimits({}));
  grpc::CompletionQueue queue;
  const auto await = [&queue] {
    void* tag = nullptr;
    bool is_ok = false;
    return queue.Next(&tag, &is_ok) && is_ok;
  };
  const auto call =
      grpc::GenericStub(connection.channel()).PrepareCall(context.get(), method, &queue);
  call->StartCall(&queue);
  await();
  const grpc::Slice nothing;
  grpc::ByteBuffer message(&nothing, 1);
  call->WriteLast(message, {}, &queue);
  await();
  Reply answer;
  for (call->Read(&message, &queue); await(); call->Read(&message, &queue)) ++answer.messages;
  grpc::Status status;
  call->Finish(&status, &queue);
  await();
  answer.code = status.error_code();
  return answer;
}

void ExpectAdmitted(const ConnectOptions& options) {
  const auto connection = Must(Connection::Open(options));
  for (const std::string& method : Methods()) {
    // Most methods find fault with an empty request, but they do get to see it.
    const grpc::StatusCode code = Call(*connection, method).code;
    EXPECT_TRUE(code == grpc::StatusCode::OK || code == grpc::StatusCode::INVALID_ARGUMENT ||
                method.starts_with("/grpc.reflection"))
        << method << " gives " << code;
  }
  EXPECT_EQ(Call(*connection, Methods().front()).messages, 1);
}

void ExpectRefused(const ConnectOptions& options,
                   grpc::StatusCode code = grpc::StatusCode::UNAUTHENTICATED) {
  const auto connection = Must(Connection::Open(options));
  for (const std::string& method : Methods()) {
    const Reply answer = Call(*connection, method);
    EXPECT_EQ(answer.code, code) << method;
    EXPECT_EQ(answer.messages, 0) << method;
  }
  // A failed handshake leaves no connection to ask on.
  EXPECT_EQ(Call(*connection, kHealth).code,
            code == grpc::StatusCode::UNAUTHENTICATED ? grpc::StatusCode::OK : code);
}

class AccessTest : public testing::Test {
 protected:
  // An empty name is left out.
  ConnectOptions As(const SharedServer& server, const std::string& certificate,
                    const std::string& token) const {
    ConnectOptions options = {.address = server.address(), .tls_ca = keys_.Path("ca.pem")};
    if (!certificate.empty()) {
      options.tls_cert = keys_.Path(certificate + ".pem");
      options.tls_key = keys_.Path(certificate + ".key");
    }
    if (!token.empty()) options.token_file = folder_.Write("token", token);
    return options;
  }

  Certificates keys_;
  ScratchFolder folder_;
  const std::string first_ = "first-0123456789abcdef";
  const std::string second_ = "second-0123456789abcdef";
  const std::string token_flag_ =
      "--token-file=" + folder_.Write("tokens", first_ + "\n" + second_ + "\n");
  const std::string authority_flag_ = "--tls-client-ca=" + keys_.Path("ca.pem");
};

TEST_F(AccessTest, EveryMethodButHealthNeedsTheToken) {
  ASSERT_GT(Methods().size(), 30);
  const SharedServer server(keys_.ServerFlags({token_flag_}));
  ExpectAdmitted(As(server, "", first_));
  ExpectAdmitted(As(server, "", second_));
  for (const std::string& token :
       {std::string(), std::string("wrong"), first_ + "0", first_.substr(0, first_.size() - 1)}) {
    SCOPED_TRACE(token);
    ExpectRefused(As(server, "", token));
  }
}

TEST_F(AccessTest, ATokenServesWithoutTlsOnAnyLoopbackAddress) {
  for (const std::string& address :
       {std::string("127.0.0.1:0"), std::string("127.0.1.1:0"), "unix:" + folder_.Path("s")}) {
    const SharedServer server({token_flag_}, address);
    ExpectAdmitted({.address = server.address(), .token_file = folder_.Path("tokens")});
    ExpectRefused({.address = server.address()});
  }
}

TEST_F(AccessTest, TokensChangeWithTheirFileButAnEmptyOneOpensNothing) {
  const SharedServer server(keys_.ServerFlags({token_flag_}));
  const auto newcomer = Must(Connection::Open(As(server, "", "third")));
  folder_.Write("tokens", "");
  std::this_thread::sleep_for(std::chrono::milliseconds(1500));
  ExpectAdmitted(As(server, "", first_));
  ExpectRefused(As(server, "", ""));
  folder_.Write("tokens", "third\n" + second_);
  while (Call(*newcomer, Methods().back()).code == grpc::StatusCode::UNAUTHENTICATED)
    std::this_thread::sleep_for(std::chrono::milliseconds(50));
  ExpectRefused(As(server, "", first_));
  ExpectAdmitted(As(server, "", second_));
}

TEST_F(AccessTest, EveryMethodButHealthNeedsTheCertificate) {
  const SharedServer server(keys_.ServerFlags({authority_flag_}));
  ExpectAdmitted(As(server, "client", ""));
  ExpectRefused(As(server, "", ""));
  ExpectRefused(As(server, "stranger", ""), grpc::StatusCode::UNAVAILABLE);
  ExpectRefused({.address = server.address()}, grpc::StatusCode::UNAVAILABLE);
}

TEST_F(AccessTest, AServerWithBothNeedsBoth) {
  const SharedServer server(keys_.ServerFlags({authority_flag_, token_flag_}));
  ExpectAdmitted(As(server, "client", first_));
  ExpectRefused(As(server, "client", ""));
  ExpectRefused(As(server, "", first_));
}

}  // namespace
}  // namespace h2bem::client
