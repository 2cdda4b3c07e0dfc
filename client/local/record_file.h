// The framing of a saved operator: a magic string, a format version, and checksummed records. See
// docs/operator-file.md.

#ifndef CLIENT_LOCAL_RECORD_FILE_H_
#define CLIENT_LOCAL_RECORD_FILE_H_

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "client/io/input_file.h"
#include "client/io/output_file.h"
#include "h2bem/v1/blocks.pb.h"

namespace h2bem::client {

inline constexpr std::string_view kOperatorFileMagic = "\x89H2BEM\r\n";
inline constexpr uint32_t kOperatorFileVersion = 1;

// Not thread-safe.
class RecordWriter {
 public:
  // `file` must outlive the writer.
  static absl::StatusOr<RecordWriter> Begin(OutputFile& file);

  absl::Status Write(std::string_view payload);

 private:
  explicit RecordWriter(OutputFile& file) : file_(&file) {}

  OutputFile* file_;
  uint64_t checksum_ = 0;  // The checksum of the last record.
};

// Every error names the file: INVALID_ARGUMENT for another kind of file, UNIMPLEMENTED for a newer
// version, and DATA_LOSS for a truncated or corrupt one. Not thread-safe.
class RecordReader {
 public:
  static absl::StatusOr<RecordReader> Open(const std::string& path);

  // Reads the next record's message. The end of the file counts as truncation.
  absl::Status Read(v1::StreamBlocksResponse& message);
  // OK if nothing is left.
  absl::Status ExpectEnd();

 private:
  explicit RecordReader(InputFile file) : file_(std::move(file)) {}
  absl::StatusOr<std::string> ReadExactly(int64_t size);

  InputFile file_;
  uint64_t checksum_ = 0;  // The checksum of the last record.
};

// Gives `take` each message of a file, up to the end. An error from it is returned.
absl::Status ForEachMessage(const std::string& path,
                            absl::FunctionRef<absl::Status(v1::StreamBlocksResponse&)> take);

}  // namespace h2bem::client

#endif  // CLIENT_LOCAL_RECORD_FILE_H_
