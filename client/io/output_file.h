#ifndef CLIENT_IO_OUTPUT_FILE_H_
#define CLIENT_IO_OUTPUT_FILE_H_

#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "client/base/descriptor.h"

namespace h2bem::client {

// A file that appears whole or not at all. Until Commit, an older file at the path is untouched,
// and the new one has no name, so that even SIGKILL leaves nothing behind. On a file system without
// nameless files it has a hidden name. A device or a pipe, such as /dev/null, is written directly.
//
// Every error names the path. Not thread-safe.
class OutputFile {
 public:
  // Fails if the path cannot be written, so call it before the work that fills the file.
  static absl::StatusOr<OutputFile> Create(const std::string& path);
  // Continues a file in place. What is written shows at once, and Commit only closes it.
  static absl::StatusOr<OutputFile> Continue(const std::string& path);

  OutputFile(OutputFile&& other) noexcept = default;
  OutputFile& operator=(OutputFile&& other) = delete;
  // Discards the file unless it was committed.
  ~OutputFile();

  absl::Status Write(std::string_view bytes);
  // Replaces the file's first bytes.
  absl::Status WriteAtStart(std::string_view bytes);
  // Forgets what was written. A device or a pipe that has got any bytes cannot.
  absl::Status Rewind();
  // Syncs the file and gives it its name. Fails if any Write has failed.
  absl::Status Commit();

  const std::string& path() const { return path_; }
  // Whether its bytes go straight to the path, as they do to a device or a pipe.
  bool is_direct() const { return target_.empty(); }

 private:
  OutputFile() = default;
  absl::Status Fail(int error_number);

  std::string path_;
  std::string target_;  // `path_` after symbolic links. Empty for a device or a pipe.
  std::string hidden_;  // The file's temporary name, if it has one.
  Descriptor descriptor_;
  absl::Status failure_;
  bool is_empty_ = true;
};

}  // namespace h2bem::client

#endif  // CLIENT_IO_OUTPUT_FILE_H_
