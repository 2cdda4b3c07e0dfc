#include <algorithm>
#include <cmath>
#include <memory>
#include <string>
#include <utility>

#include "engine/assembly/verify/exact_rows.h"
#include "engine/base/status_macros.h"
#include "engine/base/threads.h"
#include "h2bem/v1/operator_service.grpc.pb.h"
#include "server/base/memory_reservation.h"
#include "server/rpc/acquire.h"
#include "server/rpc/assembly.h"
#include "server/rpc/bulky_request.h"
#include "server/rpc/call.h"
#include "server/rpc/follow_job.h"
#include "server/rpc/operator_mesh.h"
#include "server/rpc/operator_transfer.h"
#include "server/rpc/products.h"
#include "server/rpc/result_memory.h"
#include "server/rpc/services.h"
#include "server/wire/operator_spec.h"
#include "server/wire/page.h"
#include "server/wire/resources.h"

namespace h2bem::server {
namespace {

using OperatorHandle = OperatorStore::Handle;

absl::StatusOr<JobQueue::Client> SubmitAssembly(State& state, const grpc::ServerContext& context,
                                                const v1::OperatorSpec& proto, bool detached) {
  H2BEM_ASSIGN_OR_RETURN(PlannedJob job, PlanAssembly(state, proto));
  H2BEM_RETURN_IF_ERROR(Screen(state, context, job));
  return state.jobs.Submit(std::move(job.plan), detached);
}

absl::Status MeasureError(State& state, const StoredOperator& stored, const Progress& progress,
                          v1::CheckOperatorResponse& response) {
  H2BEM_ASSIGN_OR_RETURN(const auto held, MeshOf(state, stored));
  const SurfaceMesh& mesh = held->SurfaceFor(stored.description.spec.options);
  // The check keeps each triangle's shape and probe values, and a row for each thread.
  const double bytes_per_triangle = 400 + 24.0 * ThreadCount();
  H2BEM_ASSIGN_OR_RETURN(
      const MemoryReservation reservation,
      MemoryReservation::Reserve(bytes_per_triangle * std::ssize(mesh.triangles), "the check"));
  H2BEM_ASSIGN_OR_RETURN(
      const PromiseError error,
      EstimateError(mesh, stored.description.spec.options, *stored.matrix, progress));
  response.set_error(error.rms);
  response.set_worst_row_error(error.worst_row);
  response.set_row_count(error.rows);
  return absl::OkStatus();
}

// Adds the product that follows the assembly, and that needs the operator beside it.
absl::Status AddProduct(State& state, const v1::EstimateOperatorRequest& request,
                        v1::MemoryEstimate& estimate) {
  H2BEM_ASSIGN_OR_RETURN(const OperatorSpec spec, ParseOperatorSpec(request.spec(), Device::kCpu));
  H2BEM_ASSIGN_OR_RETURN(const MeshStore::Handle mesh, state.meshes.Get("spec.mesh", spec.mesh));
  const auto size = [&surface = mesh->checked.surface](SpaceKind space) {
    return space == SpaceKind::kP0 ? std::ssize(surface.triangles) : std::ssize(surface.vertices);
  };
  const AssemblyOptions& options = spec.options;
  const double bytes =
      ProductsBytes(MatrixShape(size(options.row_space.kind()), size(options.column_space.kind()),
                                options.is_complex()),
                    std::max<int64_t>(request.x_shape().count(), 1),
                    request.x_shape().scalar_type() == v1::SCALAR_TYPE_COMPLEX128,
                    static_cast<double>(estimate.capacity_bytes() - estimate.operator_bytes()));
  estimate.set_peak_bytes(
      std::max<int64_t>(estimate.peak_bytes(), estimate.operator_bytes() + std::llround(bytes)));
  return absl::OkStatus();
}

class OperatorService final : public v1::OperatorService::WithStreamedUnaryMethod_ApplyOperator<
                                  v1::OperatorService::Service> {
 public:
  explicit OperatorService(State& state) : state_(state) {}

  grpc::Status CreateOperator(grpc::ServerContext* context,
                              const v1::CreateOperatorRequest* request,
                              v1::Job* response) override {
    return Handle(state_, context, "CreateOperator", [&]() -> absl::Status {
      H2BEM_ASSIGN_OR_RETURN(const JobQueue::Client client,
                             SubmitAssembly(state_, *context, request->spec(), /*detached=*/true));
      *response = ToProto(client.Read());
      return absl::OkStatus();
    });
  }

  grpc::Status AssembleOperator(grpc::ServerContext* context,
                                const v1::AssembleOperatorRequest* request,
                                grpc::ServerWriter<v1::Job>* writer) override {
    return HandleStream(state_, context, "AssembleOperator", [&]() -> absl::Status {
      H2BEM_ASSIGN_OR_RETURN(const JobQueue::Client client,
                             SubmitAssembly(state_, *context, request->spec(), /*detached=*/false));
      H2BEM_ASSIGN_OR_RETURN(const JobSnapshot ended, FollowJob(client, *context, *writer));
      return ended.error;
    });
  }

  grpc::Status GetOperator(grpc::ServerContext* context, const v1::GetOperatorRequest* request,
                           v1::Operator* response) override {
    return Handle(state_, context, "GetOperator", [&]() -> absl::Status {
      H2BEM_ASSIGN_OR_RETURN(const OperatorStore::Record record,
                             state_.operators.Get("name", request->name()));
      *response = ToProto(record.description);
      return absl::OkStatus();
    });
  }

  grpc::Status ListOperators(grpc::ServerContext* context, const v1::ListOperatorsRequest* request,
                             v1::ListOperatorsResponse* response) override {
    return Handle(state_, context, "ListOperators", [&]() -> absl::Status {
      H2BEM_ASSIGN_OR_RETURN(const Page page,
                             Page::Parse(request->page_size(), request->page_token(), kOperators));
      response->set_next_page_token(page.Fill(
          state_.operators.List(page.after(), page.fetch_count()),
          [](const OperatorDescription& description) { return ToProto(description); },
          *response->mutable_operators()));
      return absl::OkStatus();
    });
  }

  grpc::Status DeleteOperator(grpc::ServerContext* context,
                              const v1::DeleteOperatorRequest* request,
                              google::protobuf::Empty* /*response*/) override {
    return Handle(state_, context, "DeleteOperator", [&]() -> absl::Status {
      H2BEM_RETURN_IF_ERROR(state_.operators.Delete("name", request->name()));
      state_.losses.Forget(request->name());
      return absl::OkStatus();
    });
  }

  grpc::Status StreamedApplyOperator(
      grpc::ServerContext* context,
      grpc::ServerUnaryStreamer<v1::ApplyOperatorRequest, v1::ApplyOperatorResponse>* stream)
      override {
    return Handle(state_, context, "ApplyOperator", [&] {
      return Answer(state_, *context, *stream, [&](const auto& request, auto& response) {
        return ServeProduct(state_, *context, request, response);
      });
    });
  }

  grpc::Status StreamProducts(grpc::ServerContext* context, ProductStream* stream) override {
    return HandleStream(state_, context, "StreamProducts",
                        [&] { return ServeProductStream(state_, *context, *stream); });
  }

  grpc::Status CheckOperator(grpc::ServerContext* context, const v1::CheckOperatorRequest* request,
                             v1::CheckOperatorResponse* response) override {
    return Handle(state_, context, "CheckOperator", [&]() -> absl::Status {
      H2BEM_ASSIGN_OR_RETURN(const OperatorHandle stored,
                             AcquireOperator(state_, *context, "name", request->name()));
      return WhileWanted(state_, *context, [&](const Progress& progress) {
        return MeasureError(state_, *stored, progress, *response);
      });
    });
  }

  grpc::Status StreamBlocks(grpc::ServerContext* context, const v1::StreamBlocksRequest* request,
                            grpc::ServerWriter<v1::StreamBlocksResponse>* writer) override {
    return HandleStream(state_, context, "StreamBlocks",
                        [&] { return ServeBlocks(state_, *context, *request, *writer); });
  }

  grpc::Status UploadOperator(grpc::ServerContext* context,
                              grpc::ServerReader<v1::UploadOperatorRequest>* reader,
                              v1::Operator* response) override {
    return HandleStream(state_, context, "UploadOperator",
                        [&] { return ServeUpload(state_, *context, *reader, *response); });
  }

  grpc::Status EstimateOperator(grpc::ServerContext* context,
                                const v1::EstimateOperatorRequest* request,
                                v1::MemoryEstimate* response) override {
    return Handle(state_, context, "EstimateOperator", [&]() -> absl::Status {
      H2BEM_ASSIGN_OR_RETURN(const PlannedJob job, PlanAssembly(state_, request->spec()));
      H2BEM_RETURN_IF_ERROR(Estimate(state_, *context, job, *response));
      return request->has_x_shape() ? AddProduct(state_, *request, *response) : absl::OkStatus();
    });
  }

  grpc::Status PinOperator(grpc::ServerContext* context, const v1::PinOperatorRequest* request,
                           v1::Operator* response) override {
    return Handle(state_, context, "PinOperator", [&]() -> absl::Status {
      OperatorHandle held;
      if (request->pinned()) {
        H2BEM_ASSIGN_OR_RETURN(held, AcquireOperator(state_, *context, "name", request->name()));
      }
      H2BEM_ASSIGN_OR_RETURN(const OperatorDescription description,
                             state_.operators.Pin("name", request->name(), request->pinned()));
      *response = ToProto(description);
      return absl::OkStatus();
    });
  }

 private:
  State& state_;
};

}  // namespace

std::unique_ptr<grpc::Service> NewOperatorService(State& state) {
  return std::make_unique<OperatorService>(state);
}

}  // namespace h2bem::server
