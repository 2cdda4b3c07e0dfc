#include "server/rpc/call.h"

#include <optional>

#include "server/base/errors.h"
#include "server/base/log.h"
#include "server/base/memory_reservation.h"
#include "server/wire/status.h"

namespace h2bem::server {
namespace {

thread_local CallRegistry::Call* current_call = nullptr;

grpc::Status Serve(State& state, grpc::ServerContext* context, const char* method, bool is_stream,
                   absl::FunctionRef<absl::Status()> body) {
  const absl::Time start = absl::Now();
  CallRegistry::Call call(state.calls, is_stream, [context] { context->TryCancel(); });
  current_call = &call;
  const PatientCall patience([context] { return context->IsCancelled(); },
                             [&state]() -> std::optional<int64_t> {
                               const JobQueue::Load load = state.jobs.load();
                               if (load.running == 0) return std::nullopt;
                               return state.admission.Unfilled(load.running_bytes);
                             });
  absl::Status status = CheckLimit("the number of open streams", call.stream_number(),
                                   state.limits.max_streams, "--max-streams");
  if (status.ok()) status = state.losses.Explain(CatchExceptions(body));
  current_call = nullptr;
  state.metrics.RecordCall(method, status.code(), absl::Now() - start);
  const LogLevel level = absl::IsInternal(status) ? LogLevel::kError : LogLevel::kDebug;
  if (IsLogged(level)) {
    Log(level, "{}: {}", method, status.ToString());
  }
  const WireStatus wire = ToWire(status);
  // Abseil and gRPC share the canonical codes.
  return {static_cast<grpc::StatusCode>(status.code()), wire.message, wire.details};
}

}  // namespace

grpc::Status Handle(State& state, grpc::ServerContext* context, const char* method,
                    absl::FunctionRef<absl::Status()> body) {
  return Serve(state, context, method, /*is_stream=*/false, body);
}

grpc::Status HandleStream(State& state, grpc::ServerContext* context, const char* method,
                          absl::FunctionRef<absl::Status()> body) {
  return Serve(state, context, method, /*is_stream=*/true, body);
}

bool AwaitClient(absl::FunctionRef<bool()> transfer) {
  current_call->SetWaiting(true);
  const bool has_moved = transfer();
  current_call->SetWaiting(false);
  return has_moved;
}

}  // namespace h2bem::server
