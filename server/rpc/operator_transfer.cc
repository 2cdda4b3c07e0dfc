#include "server/rpc/operator_transfer.h"

#include <utility>

#include "engine/base/status_macros.h"
#include "server/rpc/acquire.h"
#include "server/rpc/assembly.h"
#include "server/rpc/call.h"
#include "server/wire/block_stream.h"
#include "server/wire/operator_upload.h"
#include "server/wire/resources.h"

namespace h2bem::server {

absl::Status ServeBlocks(State& state, const grpc::ServerContext& context,
                         const v1::StreamBlocksRequest& request,
                         grpc::ServerWriter<v1::StreamBlocksResponse>& writer) {
  H2BEM_ASSIGN_OR_RETURN(const auto stored,
                         AcquireOperator(state, context, "name", request.name()));
  H2BEM_ASSIGN_OR_RETURN(BlockStream blocks, BlockStream::Open(stored, request.resume_token()));
  while (!blocks.done()) H2BEM_RETURN_IF_ERROR(Send(writer, blocks.Next()));
  return absl::OkStatus();
}

absl::Status ServeUpload(State& state, const grpc::ServerContext& context,
                         grpc::ServerReader<v1::UploadOperatorRequest>& reader,
                         v1::Operator& response) {
  OperatorUpload upload;
  for (v1::UploadOperatorRequest request; Receive(reader, request);)
    H2BEM_RETURN_IF_ERROR(upload.Add(request.part()));
  H2BEM_ASSIGN_OR_RETURN(OperatorUpload::Uploaded uploaded, std::move(upload).Finish());
  OperatorDescription& description = uploaded.description;
  const std::string name = description.name;
  description.summary.product_device = PlaceMatrix(state, state.default_device, *uploaded.matrix);
  H2BEM_RETURN_IF_ERROR(WhileWanted(state, context, [&](const Progress& progress) {
    return state.operators.Insert({std::move(description), std::move(uploaded.matrix)}, progress)
        .status();
  }));
  H2BEM_ASSIGN_OR_RETURN(const OperatorStore::Record record, state.operators.Get("name", name));
  response = ToProto(record.description);
  return absl::OkStatus();
}

}  // namespace h2bem::server
