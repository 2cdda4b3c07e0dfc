#include "client/local/record_file.h"

#include <xxhash.h>

#include <iterator>
#include <limits>

#include "absl/strings/str_cat.h"
#include "client/base/bytes.h"
#include "client/base/status_macros.h"

namespace h2bem::client {
namespace {

// Each checksum seeds the next, so that a record which is missing or out of place shows too.
uint64_t Checksum(std::string_view payload, uint64_t previous) {
  return XXH64(payload.data(), payload.size(), previous);
}

absl::Status Corrupt(const InputFile& file, const std::string& sign) {
  return absl::DataLossError(absl::StrCat(file.path(), ": the file is corrupt: ", sign));
}

}  // namespace

absl::StatusOr<RecordWriter> RecordWriter::Begin(OutputFile& file) {
  std::string preamble(kOperatorFileMagic);
  AppendNumber(kOperatorFileVersion, preamble);
  CLIENT_RETURN_IF_ERROR(file.Write(preamble));
  return RecordWriter(file);
}

absl::Status RecordWriter::Write(std::string_view payload) {
  if (payload.size() > std::numeric_limits<uint32_t>::max()) {
    return absl::InvalidArgumentError(file_->path() + ": a record must be smaller than 4 GiB");
  }
  const auto length = static_cast<uint32_t>(payload.size());
  checksum_ = Checksum(payload, checksum_);
  std::string head;
  AppendNumber(length, head);
  AppendNumber(~length, head);  // Tells a damaged length from a truncated file.
  AppendNumber(checksum_, head);
  CLIENT_RETURN_IF_ERROR(file_->Write(head));
  return file_->Write(payload);
}

absl::StatusOr<RecordReader> RecordReader::Open(const std::string& path) {
  CLIENT_ASSIGN_OR_RETURN(InputFile file, InputFile::Open(path));
  CLIENT_ASSIGN_OR_RETURN(const std::string magic, file.Read(std::ssize(kOperatorFileMagic)));
  if (!kOperatorFileMagic.starts_with(magic)) {
    return absl::InvalidArgumentError(path + ": it is not a saved operator");
  }
  RecordReader reader(std::move(file));
  CLIENT_ASSIGN_OR_RETURN(const std::string bytes, reader.ReadExactly(sizeof(uint32_t)));
  const auto version = LoadNumber<uint32_t>(bytes.data());
  if (version == 0) return Corrupt(reader.file_, "its format version is 0");
  if (version > kOperatorFileVersion) {
    return absl::UnimplementedError(absl::StrCat(path, ": its format version is ", version,
                                                 ", which needs a newer h2bem; this one reads ",
                                                 kOperatorFileVersion));
  }
  return reader;
}

absl::Status RecordReader::Read(v1::StreamBlocksResponse& message) {
  const int64_t start = file_.position();
  CLIENT_ASSIGN_OR_RETURN(const std::string head, ReadExactly(16));
  const auto length = LoadNumber<uint32_t>(head.data());
  if (LoadNumber<uint32_t>(&head[4]) != ~length) {
    return Corrupt(file_, absl::StrCat("the record at byte ", start, " has a damaged length"));
  }
  CLIENT_ASSIGN_OR_RETURN(const std::string payload, ReadExactly(length));
  checksum_ = Checksum(payload, checksum_);
  if (LoadNumber<uint64_t>(&head[8]) != checksum_) {
    return Corrupt(file_, absl::StrCat("the record at byte ", start, " fails its checksum"));
  }
  if (message.ParseFromString(payload)) return absl::OkStatus();
  return Corrupt(file_, "a record holds no message");
}

absl::Status RecordReader::ExpectEnd() {
  CLIENT_ASSIGN_OR_RETURN(const std::string more, file_.Read(1));
  return more.empty() ? absl::OkStatus() : Corrupt(file_, "bytes follow the last record");
}

absl::StatusOr<std::string> RecordReader::ReadExactly(int64_t size) {
  CLIENT_ASSIGN_OR_RETURN(std::string bytes, file_.Read(size));
  if (std::ssize(bytes) < size) {
    return absl::DataLossError(
        absl::StrCat(file_.path(), ": the file is truncated after ", file_.position(), " bytes"));
  }
  return bytes;
}

absl::Status ForEachMessage(const std::string& path,
                            absl::FunctionRef<absl::Status(v1::StreamBlocksResponse&)> take) {
  CLIENT_ASSIGN_OR_RETURN(RecordReader reader, RecordReader::Open(path));
  v1::StreamBlocksResponse message;
  for (bool is_last = false; !is_last;) {
    CLIENT_RETURN_IF_ERROR(reader.Read(message));
    is_last = message.has_end();
    if (is_last) CLIENT_RETURN_IF_ERROR(reader.ExpectEnd());
    CLIENT_RETURN_IF_ERROR(take(message));
  }
  return absl::OkStatus();
}

}  // namespace h2bem::client
