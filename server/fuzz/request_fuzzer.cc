// Sends a server in this process one call for each input. The first byte chooses the method, and
// the rest is its messages, with kSeparator between them.

#include <grpcpp/create_channel.h>
#include <grpcpp/generic/generic_stub.h>
#include <grpcpp/security/credentials.h>
#include <spdlog/spdlog.h>

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <fstream>
#include <iostream>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "google/protobuf/text_format.h"
#include "h2bem/v1/mesh_service.pb.h"
#include "h2bem/v1/operator_service.pb.h"
#include "h2bem/v1/problem_service.pb.h"
#include "h2bem/v1/server_service.pb.h"
#include "server/base/names.h"
#include "server/process/server.h"

namespace h2bem::server {
namespace {

namespace protobuf = ::google::protobuf;
using Messages = std::vector<std::string>;

constexpr absl::string_view kSeparator = "\xfe<>\xfe";

std::vector<const protobuf::MethodDescriptor*> AllMethods() {
  std::vector<const protobuf::MethodDescriptor*> methods;
  for (const protobuf::Descriptor* member :
       {v1::Mesh::descriptor(), v1::GetOperatorRequest::descriptor(),
        v1::SolveRequest::descriptor(), v1::Job::descriptor(), v1::ServerInfo::descriptor()}) {
    const protobuf::ServiceDescriptor& service = *member->file()->service(0);
    for (int k = 0; k < service.method_count(); ++k) methods.push_back(service.method(k));
  }
  return methods;
}

class Harness {
 public:
  Harness() {
    spdlog::set_level(spdlog::level::off);
    ServerOptions options;
    options.address.host = "127.0.0.1";
    options.limits.max_triangles = 300;
    server_ = Server::Start(options).value();
    grpc::ChannelArguments arguments;
    arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
    stub_ = std::make_unique<grpc::GenericStub>(grpc::CreateCustomChannel(
        server_->address().ToString(), grpc::InsecureChannelCredentials(), arguments));
  }

  void Fuzz(absl::string_view input) {
    if (input.empty()) return;
    const protobuf::MethodDescriptor& method =
        *methods_[static_cast<uint8_t>(input[0]) % methods_.size()];
    if (runs_++ % 300 == 0) Reset();
    Messages messages = absl::StrSplit(input.substr(1), kSeparator);
    for (std::string& message : messages) message = WithRealNames(method, message);
    Call(method, messages, std::chrono::milliseconds(100));
    for (const JobSnapshot& job : server_->state().jobs.List("", SIZE_MAX)) {
      if (!job.has_ended()) Run("CancelJob", {absl::StrCat("name: '", job.name, "'")});
    }
    if (method.name().starts_with("Delete")) runs_ = 0;
  }

  // An input for each method.
  void WriteSeeds(const std::string& folder) {
    Reset();
    const std::string spec =
        "spec { mesh: 'm' kind: 2 wavenumber { real: 1 } tolerance: 0.01 expert_options { "
        "leaf_size: 3 eta: 5 } }";
    const std::string product =
        absl::StrCat("name: 'o' x_shape { length: 32 } x: '", std::string(256, '?'), "'");
    const std::string points = "name: 's' points: '@@@@@@@?@@@@@@@@@@@@@@?@' gradient: true";
    const std::string solve =
        "problem { mesh: 'm' condition: 2 loads { data { formula: 'x*ny' } incident_waves { "
        "plane_wave { z: 1 } } } impedances { value { real: 1 } } } wavenumbers { real: 1 } "
        "options { tolerance: 0.01 }";
    const std::string by_corner = absl::StrCat(
        "problem { mesh: 'm' condition: 1 loads { data { values { by_corner: true values: '",
        std::string(768, '?'), "' } } } } options { tolerance: 0.01 }");
    const std::string off = R"({ file { content: 'OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n' } })";
    const Messages texts = {spec,
                            product,
                            "start { " + product + " }",
                            product + " preconditioner: true",
                            points,
                            solve,
                            by_corner,
                            "source " + off,
                            "total_bytes: 36 part " + off,
                            "problem { mesh: 'm' relative_permittivity: 2 }",
                            "name: 's' directions: '@@@@@@@?@@@@@@@@@@@@@@?@'",
                            "name: 'm' file_name: 'a.vtu'",
                            "name: 'm'",
                            "name: 'o'",
                            "name: 'o' pinned: true",
                            "name: 's'",
                            "page_size: 1",
                            ""};
    for (size_t index = 0; index < methods_.size(); ++index) {
      Messages seeds;
      for (const std::string& text : texts) {
        if (const auto message = FromText(*methods_[index], text))
          seeds.push_back(message->SerializeAsString());
      }
      if (methods_[index]->name() == "UploadOperator") seeds.push_back(UploadSeed());
      for (size_t k = 0; k < seeds.size(); ++k)
        std::ofstream(absl::StrCat(folder, "/seed-", index, "-", k))
            << static_cast<char>(index) << seeds[k];
    }
  }

 private:
  static std::unique_ptr<protobuf::Message> NewRequest(const protobuf::MethodDescriptor& method) {
    return std::unique_ptr<protobuf::Message>(
        protobuf::MessageFactory::generated_factory()->GetPrototype(method.input_type())->New());
  }

  static std::unique_ptr<protobuf::Message> FromText(const protobuf::MethodDescriptor& method,
                                                     const std::string& text) {
    auto message = NewRequest(method);
    return protobuf::TextFormat::ParseFromString(text, message.get()) ? std::move(message)
                                                                      : nullptr;
  }

  // The names "m", "o" and "s" stand for a mesh, an operator and a solution that the server has.
  void FillNames(protobuf::Message& message) const {
    const protobuf::Reflection& access = *message.GetReflection();
    std::vector<const protobuf::FieldDescriptor*> fields;
    access.ListFields(message, &fields);
    for (const protobuf::FieldDescriptor* field : fields) {
      if (field->is_repeated()) continue;
      if (field->message_type() != nullptr) FillNames(*access.MutableMessage(&message, field));
      if (field->type() != protobuf::FieldDescriptor::TYPE_STRING) continue;
      if (const auto real = names_.find(access.GetString(message, field)); real != names_.end())
        access.SetString(&message, field, real->second);
    }
  }

  std::string WithRealNames(const protobuf::MethodDescriptor& method,
                            const std::string& bytes) const {
    const auto message = NewRequest(method);
    if (!message->ParseFromString(bytes)) return bytes;
    FillNames(*message);
    return message->SerializeAsString();
  }

  Messages Call(const protobuf::MethodDescriptor& method, const Messages& requests,
                std::chrono::milliseconds patience) {
    grpc::ClientContext context;
    context.set_deadline(std::chrono::system_clock::now() + patience);
    const auto call = stub_->PrepareCall(
        &context, absl::StrCat("/", method.service()->full_name(), "/", method.name()), &queue_);
    const auto await = [this] {
      void* tag = nullptr;
      bool is_ok = false;
      return queue_.Next(&tag, &is_ok) && is_ok;
    };
    call->StartCall(this);
    await();
    for (const std::string& request : requests) {
      const grpc::Slice slice(request);
      call->Write(grpc::ByteBuffer(&slice, 1), this);
      if (!await() || !method.client_streaming()) break;
    }
    call->WritesDone(this);
    await();
    Messages responses;
    grpc::ByteBuffer buffer;
    for (call->Read(&buffer, this); await(); call->Read(&buffer, this)) {
      grpc::Slice slice;
      if (buffer.DumpToSingleSlice(&slice).ok()) responses.emplace_back(slice.begin(), slice.end());
    }
    grpc::Status status;
    call->Finish(&status, this);
    await();
    if (status.error_message().starts_with("unexpected exception") ||
        status.error_code() == grpc::StatusCode::UNKNOWN) {
      std::cerr << method.name() << ": " << status.error_message() << '\n';
      std::abort();
    }
    return responses;
  }

  Messages Run(const std::string& name, const std::string& text) {
    const protobuf::MethodDescriptor& method =
        **std::ranges::find(methods_, name, &protobuf::MethodDescriptor::name);
    return Call(method, {WithRealNames(method, FromText(method, text)->SerializeAsString())},
                std::chrono::minutes(1));
  }

  // Deletes all, and makes the three resources again.
  void Reset() {
    const State& state = server_->state();
    const auto remove = [this](const char* method, const std::string& name) {
      Run(method, absl::StrCat("name: '", name, "'"));
    };
    for (const auto& each : state.meshes.List("", SIZE_MAX)) remove("DeleteMesh", each.name);
    for (const auto& each : state.operators.List("", SIZE_MAX)) remove("DeleteOperator", each.name);
    for (const auto& each : state.solutions.List("", SIZE_MAX))
      remove("DeleteSolution", each->description.name);
    for (const auto& each : state.jobs.List("", SIZE_MAX)) remove("DeleteJob", each.name);
    Run("CreateMesh", "source { sphere { divisions: 2 } }");
    names_["m"] = state.meshes.List("", 1).front().name;
    Run("AssembleOperator",
        "spec { mesh: 'm' kind: 3 tolerance: 0.01 expert_options { leaf_size: 4 eta: 10 delta: 0.2 "
        "} }");
    names_["o"] = state.operators.List("", 1).front().name;
    Run("ComputeCapacitance", "problem { mesh: 'm' } options { tolerance: 0.01 }");
    names_["s"] = state.solutions.List("", 1).front()->description.name;
  }

  std::string UploadSeed() {
    std::string seed;
    for (const std::string& bytes : Run("StreamBlocks", "name: 'o'")) {
      v1::UploadOperatorRequest request;
      request.mutable_part()->ParseFromString(bytes);
      absl::StrAppend(&seed, seed.empty() ? "" : kSeparator, request.SerializeAsString());
    }
    return seed;
  }

  std::vector<const protobuf::MethodDescriptor*> methods_ = AllMethods();
  std::unique_ptr<Server> server_;
  std::unique_ptr<grpc::GenericStub> stub_;
  grpc::CompletionQueue queue_;
  std::map<std::string, std::string> names_;
  int64_t runs_ = 0;
};

// It ends before the check for leaks, which then sees all that the server has not freed, and none
// of the threads that a running gRPC server may just be starting.
Harness& TheHarness() {
  static Harness harness;
  return harness;
}

}  // namespace

}  // namespace h2bem::server

extern "C" int LLVMFuzzerInitialize(int* /*argc*/, char*** /*argv*/) {
  google::protobuf::SetLogHandler(nullptr);
  if (const char* folder = std::getenv("H2BEM_FUZZ_SEEDS"))
    h2bem::server::TheHarness().WriteSeeds(folder);
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  h2bem::server::TheHarness().Fuzz({reinterpret_cast<const char*>(data), size});
  return 0;
}
