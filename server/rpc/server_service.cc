#include "engine/base/memory.h"
#include "engine/base/status_macros.h"
#include "engine/base/system_limits.h"
#include "engine/base/threads.h"
#include "h2bem/v1/server_service.grpc.pb.h"
#include "server/base/version.h"
#include "server/rpc/call.h"
#include "server/rpc/services.h"
#include "server/state/state_directory.h"
#include "server/wire/common.h"
#include "server/wire/hardware.h"
#include "server/wire/wire.h"

namespace h2bem::server {
namespace {

class ServerService final : public v1::ServerService::Service {
 public:
  explicit ServerService(State& state) : state_(state) {}

  grpc::Status GetServerInfo(grpc::ServerContext* context,
                             const v1::GetServerInfoRequest* /*request*/,
                             v1::ServerInfo* response) override {
    return Handle(state_, context, "GetServerInfo", [&] {
      response->set_version(kVersion);
      response->set_thread_count(ThreadCount());
      response->add_devices(v1::DEVICE_CPU);
      // Clients greet a server with this call, so it must not start the GPUs.
      if (state_.machine.has_running_gpu()) response->add_devices(v1::DEVICE_CUDA);
      response->set_api_revision(kApiRevision);
      response->set_max_request_bytes(kMaxRequestBytes);
      return absl::OkStatus();
    });
  }

  grpc::Status GetServerStatus(grpc::ServerContext* context,
                               const v1::GetServerStatusRequest* /*request*/,
                               v1::ServerStatus* response) override {
    return Handle(state_, context, "GetServerStatus", [&] {
      const JobQueue::Load jobs = state_.jobs.load();
      const OperatorStore::Usage operators = state_.operators.usage();
      *response->mutable_start_time() = ToProto(state_.start_time);
      response->set_stopping(jobs.is_stopping);
      response->set_durable(state_.directory != nullptr);
      response->set_memory_budget_bytes(MemoryLimit());
      response->set_memory_used_bytes(UsedMemory());
      response->set_mesh_count(state_.meshes.size());
      response->set_operator_count(operators.count);
      response->set_evicted_operator_count(operators.evicted);
      response->set_solution_count(state_.solutions.size());
      response->set_queued_job_count(jobs.queued);
      response->set_running_job_count(jobs.running);
      response->set_call_count(state_.calls.size());
      if (state_.directory != nullptr) {
        for (const std::string& problem : state_.directory->problems())
          response->add_problems(problem);
      }
      return absl::OkStatus();
    });
  }

  grpc::Status GetHardware(grpc::ServerContext* context, const v1::GetHardwareRequest* /*request*/,
                           v1::Hardware* response) override {
    return Handle(state_, context, "GetHardware", [&]() -> absl::Status {
      H2BEM_ASSIGN_OR_RETURN(const Hardware* hardware, state_.machine.Start());
      *response = ToProto(*hardware);
      return absl::OkStatus();
    });
  }

 private:
  State& state_;
};

}  // namespace

std::unique_ptr<grpc::Service> NewServerService(State& state) {
  return std::make_unique<ServerService>(state);
}

}  // namespace h2bem::server
