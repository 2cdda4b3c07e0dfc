// Client: the block stream, in both directions.

#include "absl/functional/function_ref.h"
#include "client/base/errors.h"
#include "client/base/status_macros.h"
#include "client/client.h"
#include "client/local/operator_builder.h"
#include "client/local/record_file.h"
#include "client/local/stream_tally.h"
#include "client/messages/convert.h"
#include "client/rpc/connection.h"
#include "h2bem/v1/operator_service.grpc.pb.h"

namespace h2bem::client {
namespace {

// Gives `take` each message of a whole stream exactly once, without its resume token.
absl::Status ReadBlocks(const Connection& connection, const std::string& name,
                        const DownloadOptions& options, const CallLimits& limits,
                        absl::FunctionRef<absl::Status(const v1::StreamBlocksResponse&)> take) {
  v1::StreamBlocksRequest request;
  request.set_name(name);
  StreamTally tally;
  Retry retry = connection.StartRetry(limits);
  int failures = 0;  // The failed attempts since the last message.
  while (true) {
    std::string token = request.resume_token();
    absl::Status taken;
    const auto receive = [&](v1::StreamBlocksResponse& message) {
      failures = 0;
      retry.Progressed();
      token = std::exchange(*message.mutable_resume_token(), "");
      taken = About(name, tally.Add(message));
      if (taken.ok()) taken = take(message);
      if (taken.ok() && options.on_progress)
        options.on_progress(tally.bytes(), tally.total_bytes());
      return taken;
    };
    absl::Status status =
        connection.ReadStream(&v1::OperatorService::Stub::StreamBlocks, request, limits, receive);
    CLIENT_RETURN_IF_ERROR(taken);
    if (tally.has_ended()) return absl::OkStatus();
    if (status.ok()) return absl::DataLossError(name + ": the stream stops before its end");
    if (failures++ == options.max_resumes || !retry.Again(status)) return status;
    request.set_resume_token(token);
  }
}

absl::Status WriteBlocks(const Connection& connection, const std::string& path,
                         const TransferObserver& on_progress, const CallLimits& limits,
                         v1::Operator& uploaded) {
  v1::OperatorService::Stub stub(connection.channel());
  CallContext context(connection, limits);
  const auto writer = stub.UploadOperator(context.get(), &uploaded);
  StreamTally tally;
  v1::UploadOperatorRequest request;
  bool is_open = true;
  const absl::Status read = ForEachMessage(path, [&](v1::StreamBlocksResponse& message) {
    CLIENT_RETURN_IF_ERROR(About(path, tally.Add(message)));
    request.mutable_part()->Swap(&message);
    is_open = writer->Write(request);
    if (on_progress) on_progress(tally.bytes(), tally.total_bytes());
    return is_open ? absl::OkStatus() : absl::InternalError("the server left an upload early");
  });
  const bool is_file_bad = is_open && !read.ok();
  if (is_file_bad) context.get()->TryCancel();
  if (read.ok()) writer->WritesDone();
  const grpc::Status status = writer->Finish();
  return is_file_bad ? read : connection.Explain(status);
}

}  // namespace

absl::StatusOr<LocalOperator> Client::DownloadOperator(const std::string& name,
                                                       const DownloadOptions& options,
                                                       const CallOptions& call) const {
  OperatorBuilder builder(name);
  CLIENT_RETURN_IF_ERROR(
      ReadBlocks(*connection_, name, options, CallLimits(call),
                 [&](const v1::StreamBlocksResponse& message) { return builder.Add(message); }));
  return std::move(builder).Finish();
}

absl::Status Client::SaveOperator(const std::string& name, OutputFile& file,
                                  const DownloadOptions& options, const CallOptions& call) const {
  CLIENT_ASSIGN_OR_RETURN(RecordWriter writer, RecordWriter::Begin(file));
  std::string record;
  return ReadBlocks(*connection_, name, options, CallLimits(call),
                    [&](const v1::StreamBlocksResponse& message) {
                      message.SerializeToString(&record);
                      return writer.Write(record);
                    });
}

absl::StatusOr<OperatorInfo> Client::UploadOperator(const std::string& path,
                                                    const TransferObserver& on_progress,
                                                    const CallOptions& call) const {
  const CallLimits limits(call);
  v1::Operator uploaded;
  CLIENT_RETURN_IF_ERROR(connection_->Persist(
      limits, [&] { return WriteBlocks(*connection_, path, on_progress, limits, uploaded); }));
  return FromMessage(uploaded);
}

}  // namespace h2bem::client
