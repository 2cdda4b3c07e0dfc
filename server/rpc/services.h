// The handlers of h2bem.v1. Each call has a thread of its own. `state` must outlive the service.

#ifndef SERVER_RPC_SERVICES_H_
#define SERVER_RPC_SERVICES_H_

#include <memory>

#include "server/rpc/state.h"

namespace grpc {
class Service;
}  // namespace grpc

namespace h2bem::server {

std::unique_ptr<grpc::Service> NewMeshService(State& state);
std::unique_ptr<grpc::Service> NewOperatorService(State& state);
std::unique_ptr<grpc::Service> NewProblemService(State& state);
std::unique_ptr<grpc::Service> NewJobService(State& state);
std::unique_ptr<grpc::Service> NewServerService(State& state);

}  // namespace h2bem::server

#endif  // SERVER_RPC_SERVICES_H_
