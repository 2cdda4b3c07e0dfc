#include "client/local/operator_file.h"

#include <filesystem>
#include <iterator>
#include <system_error>
#include <utility>

#include "absl/status/status.h"
#include "client/base/errors.h"
#include "client/base/status_macros.h"
#include "client/io/input_file.h"
#include "client/local/operator_builder.h"
#include "client/local/record_file.h"
#include "client/messages/convert.h"
#include "h2bem/v1/blocks.pb.h"

namespace h2bem::client {

absl::StatusOr<LocalOperator> LoadOperator(const std::string& path, const std::stop_token& stop) {
  OperatorBuilder builder(path);
  CLIENT_RETURN_IF_ERROR(ForEachMessage(path, [&](const v1::StreamBlocksResponse& message) {
    CLIENT_RETURN_IF_ERROR(CheckNotStopped(stop));
    return builder.Add(message);
  }));
  return std::move(builder).Finish();
}

absl::StatusOr<OperatorInfo> LoadOperatorInfo(const std::string& path) {
  CLIENT_ASSIGN_OR_RETURN(RecordReader reader, RecordReader::Open(path));
  v1::StreamBlocksResponse message;
  CLIENT_RETURN_IF_ERROR(reader.Read(message));
  if (message.has_header()) return FromMessage(message.header().source());
  return absl::DataLossError(path + ": the file is corrupt: it has no header");
}

bool IsOperatorFile(const std::string& path) {
  // A look into a pipe would take its first bytes away.
  if (std::error_code error; !std::filesystem::is_regular_file(path, error)) return false;
  absl::StatusOr<InputFile> file = InputFile::Open(path);
  return file.ok() && file->Read(std::ssize(kOperatorFileMagic)).value_or("") == kOperatorFileMagic;
}

}  // namespace h2bem::client
