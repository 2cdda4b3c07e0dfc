#include "server/state/state_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>
#include <xxhash.h>

#include <array>
#include <cerrno>
#include <system_error>
#include <utility>

#include "absl/strings/str_cat.h"
#include "engine/base/memory.h"
#include "google/protobuf/message_lite.h"
#include "server/base/names.h"

namespace h2bem::server {
namespace {

struct Preamble {
  std::array<char, 8> magic = {'\x89', 'H', '2', 'S', 'T', 'A', '\r', '\n'};
  uint32_t version = kStateVersion;
  uint32_t inverted_version = ~kStateVersion;  // Tells a newer version from a damaged one.
};

std::string ShortName(const std::filesystem::path& file) {
  return file.parent_path().filename() / file.filename();
}

}  // namespace

absl::Status DiskError(absl::string_view action, const std::filesystem::path& file, int error) {
  const std::string message =
      absl::StrCat("cannot ", action, " ", ShortName(file),
                   " in the server's state directory: ", std::generic_category().message(error));
  if (error != ENOSPC && error != EDQUOT && error != EFBIG) return absl::InternalError(message);
  return absl::ResourceExhaustedError(message +
                                      ". The disk is full: delete operators that are no longer "
                                      "needed, or give --state-dir more room");
}

absl::Status SyncFolderOf(const std::filesystem::path& file) {
  const int folder = open(file.parent_path().c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  const int error = folder < 0 || fsync(folder) != 0 ? errno : 0;
  if (folder >= 0) close(folder);
  return error == 0 ? absl::OkStatus() : DiskError("sync", file, error);
}

StateWriter::StateWriter() : bytes_(sizeof(Preamble)) {}

StateWriter::StateWriter(std::filesystem::path path)
    : path_(std::move(path)),
      temporary_(absl::StrCat(path_.string(), ".", RandomId(), kTemporarySuffix)),
      file_(std::fopen(temporary_.c_str(), "wxe")) {
  if (file_ == nullptr) error_ = errno;
  const Preamble preamble;
  Put(&preamble, sizeof(preamble));
}

StateWriter::~StateWriter() {
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void StateWriter::Put(const void* bytes, size_t size) {
  bytes_ += static_cast<int64_t>(size);
  if (file_ == nullptr) return;
  if (error_ == 0 && size > 0 && std::fwrite(bytes, size, 1, file_.get()) != 1) error_ = errno;
}

void StateWriter::Write(absl::string_view record) {
  const uint64_t length = record.size();
  // Each checksum seeds the next, so that a record which is out of place shows too.
  if (file_ != nullptr) checksum_ = XXH3_64bits_withSeed(record.data(), length, checksum_);
  Put(&length, sizeof(length));
  Put(record.data(), length);
  Put(&checksum_, sizeof(checksum_));
}

absl::Status StateWriter::Commit() {
  if (error_ == 0 && (std::fflush(file_.get()) != 0 || fsync(fileno(file_.get())) != 0 ||
                      std::rename(temporary_.c_str(), path_.c_str()) != 0)) {
    error_ = errno;
  }
  return error_ == 0 ? SyncFolderOf(path_) : DiskError("write", path_, error_);
}

absl::StatusOr<StateReader> StateReader::Open(const std::filesystem::path& path) {
  StateReader reader;
  reader.path_ = path;
  reader.file_.reset(std::fopen(path.c_str(), "re"));
  struct stat facts = {};
  if (reader.file_ == nullptr || fstat(fileno(reader.file_.get()), &facts) != 0) {
    return errno == ENOENT ? absl::DataLossError("the file is missing")
                           : DiskError("read", path, errno);
  }
  reader.unread_ = facts.st_size;
  Preamble preamble;
  H2BEM_RETURN_IF_ERROR(reader.Get(&preamble, sizeof(preamble)));
  if (preamble.magic != Preamble().magic || preamble.version != ~preamble.inverted_version ||
      preamble.version == 0) {
    return absl::DataLossError("it does not begin as a state file does");
  }
  if (preamble.version <= kStateVersion) return reader;
  return absl::FailedPreconditionError(
      absl::StrCat(ShortName(path), " has the format version ", preamble.version,
                   ", which needs a newer h2bem-server; this one reads ", kStateVersion));
}

absl::Status StateReader::Get(void* bytes, uint64_t size) {
  if (size > unread_) return absl::DataLossError("it is cut off");
  unread_ -= size;
  if (size == 0 || std::fread(bytes, size, 1, file_.get()) == 1) return absl::OkStatus();
  return std::feof(file_.get()) != 0 ? absl::DataLossError("it is cut off")
                                     : DiskError("read", path_, errno);
}

absl::StatusOr<uint64_t> StateReader::ReadLength() {
  uint64_t length = 0;
  H2BEM_RETURN_IF_ERROR(Get(&length, sizeof(length)));
  if (length > unread_)
    return absl::DataLossError("it is cut off, or a record's length is damaged");
  return length;
}

absl::Status StateReader::ReadPayload(void* bytes, uint64_t size) {
  uint64_t stored = 0;
  H2BEM_RETURN_IF_ERROR(Get(bytes, size));
  H2BEM_RETURN_IF_ERROR(Get(&stored, sizeof(stored)));
  checksum_ = XXH3_64bits_withSeed(bytes, size, checksum_);
  return checksum_ == stored ? absl::OkStatus()
                             : absl::DataLossError("a record fails its checksum");
}

absl::StatusOr<std::string> StateReader::Read() {
  H2BEM_ASSIGN_OR_RETURN(const uint64_t length, ReadLength());
  H2BEM_RETURN_IF_ERROR(CheckMemory(2 * static_cast<int64_t>(length), ShortName(path_)));
  std::string record(length, '\0');
  H2BEM_RETURN_IF_ERROR(ReadPayload(record.data(), length));
  return record;
}

absl::Status StateReader::ReadInto(std::span<std::byte> bytes) {
  H2BEM_ASSIGN_OR_RETURN(const uint64_t length, ReadLength());
  if (length != bytes.size()) return absl::DataLossError("a record has the wrong length");
  return ReadPayload(bytes.data(), length);
}

absl::Status StateReader::ReadMessage(google::protobuf::MessageLite& message) {
  H2BEM_ASSIGN_OR_RETURN(const std::string record, Read());
  return message.ParseFromString(record) ? absl::OkStatus()
                                         : absl::DataLossError("a record holds no message");
}

absl::Status StateReader::ExpectEnd() const {
  return at_end() ? absl::OkStatus() : absl::DataLossError("bytes follow its last record");
}

}  // namespace h2bem::server
