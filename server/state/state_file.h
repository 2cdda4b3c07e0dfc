// One file of the state directory: a version, and records with checksums. See docs/state.md.

#ifndef SERVER_STATE_STATE_FILE_H_
#define SERVER_STATE_STATE_FILE_H_

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "engine/base/status_macros.h"
#include "server/wire/wire.h"

namespace google::protobuf {
class MessageLite;
}  // namespace google::protobuf

namespace h2bem::server {

inline constexpr uint32_t kStateVersion = 1;
inline constexpr const char* kTemporarySuffix = ".partial";

// A full disk is RESOURCE_EXHAUSTED. It names the file within the directory, and no path, since it
// may reach a client.
absl::Status DiskError(absl::string_view action, const std::filesystem::path& file, int error);

// Makes the creation, renaming or removal of `file` durable.
absl::Status SyncFolderOf(const std::filesystem::path& file);

struct CloseFile {
  void operator()(std::FILE* file) const { static_cast<void>(std::fclose(file)); }
};

// The file appears whole or not at all. After an error, writes do nothing and Commit reports it.
class StateWriter {
 public:
  // This one only counts the bytes, and is never committed.
  StateWriter();
  explicit StateWriter(std::filesystem::path path);
  StateWriter(const StateWriter&) = delete;
  StateWriter& operator=(const StateWriter&) = delete;
  ~StateWriter();

  void Write(absl::string_view record);
  template <class T>
  void WriteArray(const std::vector<T>& values) {
    Write(BytesOf(std::span(values)));
  }

  absl::Status Commit();

  int64_t bytes() const { return bytes_; }

 private:
  void Put(const void* bytes, size_t size);

  std::filesystem::path path_;
  std::filesystem::path temporary_;
  std::unique_ptr<std::FILE, CloseFile> file_;
  uint64_t checksum_ = 0;
  int64_t bytes_ = 0;
  int error_ = 0;
};

// Damage is DATA_LOSS, and a newer version FAILED_PRECONDITION.
class StateReader {
 public:
  static absl::StatusOr<StateReader> Open(const std::filesystem::path& path);

  absl::StatusOr<std::string> Read();
  // The record must have just this size.
  absl::Status ReadInto(std::span<std::byte> bytes);
  absl::Status ReadMessage(google::protobuf::MessageLite& message);

  template <class T>
  absl::Status ReadArray(std::vector<T>& values) {
    H2BEM_ASSIGN_OR_RETURN(const std::string bytes, Read());
    if (bytes.size() % sizeof(T) != 0) return absl::DataLossError("an array ends within a value");
    values = FromBytes<T>(bytes);
    return absl::OkStatus();
  }

  bool at_end() const { return unread_ == 0; }
  absl::Status ExpectEnd() const;

 private:
  absl::Status Get(void* bytes, uint64_t size);
  absl::StatusOr<uint64_t> ReadLength();
  absl::Status ReadPayload(void* bytes, uint64_t size);

  std::filesystem::path path_;
  std::unique_ptr<std::FILE, CloseFile> file_;
  uint64_t unread_ = 0;
  uint64_t checksum_ = 0;
};

}  // namespace h2bem::server

#endif  // SERVER_STATE_STATE_FILE_H_
