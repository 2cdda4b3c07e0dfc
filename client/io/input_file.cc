#include "client/io/input_file.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <iterator>

#include "client/base/errors.h"
#include "client/base/status_macros.h"

namespace h2bem::client {

absl::StatusOr<InputFile> InputFile::Open(const std::string& path) {
  Descriptor descriptor(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (!descriptor.is_open()) return SystemError("cannot read " + path, errno);
  return InputFile(path, std::move(descriptor));
}

absl::StatusOr<std::string> InputFile::Read(int64_t size) {
  constexpr int64_t kGrowth = int64_t{4} << 20;
  std::string bytes;
  int64_t filled = 0;
  while (filled < size) {
    if (filled == std::ssize(bytes)) bytes.resize(filled + std::min(size - filled, kGrowth));
    const int64_t count = read(descriptor_.get(), &bytes[filled], bytes.size() - filled);
    if (count == 0) break;
    if (count < 0 && errno != EINTR) return SystemError("cannot read " + path_, errno);
    filled += std::max<int64_t>(count, 0);
  }
  bytes.resize(filled);
  position_ += filled;
  return bytes;
}

absl::StatusOr<std::string> ReadWholeFile(const std::string& path) {
  CLIENT_ASSIGN_OR_RETURN(InputFile file, InputFile::Open(path));
  return file.ReadRest();
}

}  // namespace h2bem::client
