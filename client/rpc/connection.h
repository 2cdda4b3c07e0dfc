// What all calls to one server share. For the library's own source files only: it includes gRPC.

#ifndef CLIENT_RPC_CONNECTION_H_
#define CLIENT_RPC_CONNECTION_H_

#include <chrono>
#include <cstddef>
#include <functional>
#include <memory>
#include <stop_token>
#include <string>
#include <utility>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "client/base/call_options.h"
#include "client/base/connect_options.h"
#include "client/base/status_macros.h"
#include "client/rpc/call_limits.h"
#include "client/rpc/private_server.h"
#include "client/rpc/retry.h"
#include "google/protobuf/repeated_ptr_field.h"
#include "grpcpp/channel.h"
#include "grpcpp/client_context.h"
#include "grpcpp/support/status.h"

namespace h2bem::client {

// The bulk data in one request, well below gRPC's default limit.
inline constexpr size_t kChunkBytes = size_t{1} << 20;

// Methods of a stub, such as &v1::MeshService::Stub::GetMesh.
template <class Stub, class Request, class Response>
using UnaryMethod = grpc::Status (Stub::*)(grpc::ClientContext*, const Request&, Response*);
template <class Stub, class Request, class Response>
using StreamMethod = std::unique_ptr<grpc::ClientReader<Response>> (Stub::*)(grpc::ClientContext*,
                                                                             const Request&);

class Connection;

// The context of one call, with the token. It must outlive the call's stream.
class CallContext {
 public:
  CallContext(const Connection& connection, const CallLimits& limits);

  grpc::ClientContext* get() { return &context_; }

  // Tells the server how much room the call's one request needs, before that is read.
  void Announce(size_t request_bytes) {
    context_.AddMetadata("h2bem-request-bytes", std::to_string(request_bytes));
  }

 private:
  grpc::ClientContext context_;
  // It is declared after context_, so that it is destroyed first.
  std::stop_callback<std::function<void()>> cancel_on_stop_;
};

// Thread-safe.
class Connection {
 public:
  // Checks the address and reads the secrets. gRPC connects at the first call.
  static absl::StatusOr<std::shared_ptr<const Connection>> Open(const ConnectOptions& options);
  static std::shared_ptr<const Connection> Open(std::unique_ptr<PrivateServer> server);

  // A copy on the same channel.
  std::shared_ptr<const Connection> RetryingFor(std::chrono::milliseconds duration) const;

  const std::string& address() const { return options_.address; }
  const std::shared_ptr<grpc::Channel>& channel() const { return channel_; }

  // Converts gRPC's status. If the server is lost, it adds which one and, if known, why.
  absl::Status Explain(const grpc::Status& status) const;

  Retry StartRetry(const CallLimits& limits) const;
  // Repeats `attempt` as a Retry decides.
  absl::Status Persist(const CallLimits& limits, absl::FunctionRef<absl::Status()> attempt) const;

  template <class Stub, class Request, class Response>
  absl::Status CallOnce(UnaryMethod<Stub, Request, Response> method, const Request& request,
                        const CallLimits& limits, Response& response) const {
    Stub stub(channel_);
    CallContext context(*this, limits);
    context.Announce(request.ByteSizeLong());
    return Explain((stub.*method)(context.get(), request, &response));
  }

  // Calls take(response) for each message, and makes one attempt only. An error from `take` ends
  // the call and is returned.
  template <class Stub, class Request, class Response, class Take>
  absl::Status ReadStream(StreamMethod<Stub, Request, Response> method, const Request& request,
                          const CallLimits& limits, const Take& take) const {
    Stub stub(channel_);
    CallContext context(*this, limits);
    context.Announce(request.ByteSizeLong());
    const auto reader = (stub.*method)(context.get(), request);
    absl::Status taken;
    Response response;
    while (reader->Read(&response)) {
      // After an error the loop only drains the stream, as Finish requires.
      if (taken.ok()) taken = take(response);
      if (!taken.ok()) context.get()->TryCancel();
    }
    const grpc::Status status = reader->Finish();
    return taken.ok() ? Explain(status) : taken;
  }

  // The functions below retry, so the methods that they call must be safe to repeat.

  template <class Stub, class Request, class Response>
  absl::StatusOr<Response> Call(UnaryMethod<Stub, Request, Response> method, const Request& request,
                                const CallLimits& limits) const {
    Response response;
    CLIENT_RETURN_IF_ERROR(
        Persist(limits, [&] { return CallOnce(method, request, limits, response); }));
    return response;
  }

  template <class Stub, class Request, class Response>
  absl::StatusOr<Response> CallByName(UnaryMethod<Stub, Request, Response> method,
                                      const std::string& name, const CallOptions& options) const {
    Request request;
    request.set_name(name);
    return Call(method, request, CallLimits(options));
  }

  template <class Stub, class Request, class Response>
  absl::Status Delete(UnaryMethod<Stub, Request, Response> method, const std::string& name,
                      const CallOptions& options) const {
    const CallLimits limits(options);
    Request request;
    request.set_name(name);
    Response response;
    int attempts = 0;
    return Persist(limits, [&] {
      const absl::Status status = CallOnce(method, request, limits, response);
      // An earlier attempt may have lost no more than its answer.
      return attempts++ > 0 && absl::IsNotFound(status) ? absl::OkStatus() : status;
    });
  }

  // Calls a List method for each page, and converts the `items` of all.
  template <class Info, class Stub, class Request, class Response, class Item>
  absl::StatusOr<std::vector<Info>> List(
      UnaryMethod<Stub, Request, Response> method,
      const google::protobuf::RepeatedPtrField<Item>& (Response::*items)() const,
      Info (*convert)(const Item&), const CallOptions& options) const {
    const CallLimits limits(options);
    Request request;
    std::vector<Info> all;
    do {
      CLIENT_ASSIGN_OR_RETURN(const Response page, Call(method, request, limits));
      for (const Item& item : (page.*items)()) all.push_back(convert(item));
      request.set_page_token(page.next_page_token());
    } while (!request.page_token().empty());
    return all;
  }

  // The messages of one whole stream.
  template <class Stub, class Request, class Response>
  absl::StatusOr<std::vector<Response>> ReadAll(StreamMethod<Stub, Request, Response> method,
                                                const Request& request,
                                                const CallLimits& limits) const {
    std::vector<Response> all;
    CLIENT_RETURN_IF_ERROR(Persist(limits, [&] {
      all.clear();
      return ReadStream(method, request, limits, [&](Response& response) {
        all.push_back(std::move(response));
        return absl::OkStatus();
      });
    }));
    return all;
  }

 private:
  friend class CallContext;

  Connection(ConnectOptions options, const Secrets& secrets, std::unique_ptr<PrivateServer> server);

  ConnectOptions options_;
  std::string token_;
  std::shared_ptr<PrivateServer> server_;  // Null for a server that runs by itself.
  std::shared_ptr<grpc::Channel> channel_;
};

}  // namespace h2bem::client

#endif  // CLIENT_RPC_CONNECTION_H_
