// StateDirectory: keeping its files within a limit.

#include <system_error>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/str_cat.h"
#include "engine/base/memory.h"
#include "engine/base/status_macros.h"
#include "server/state/state_directory.h"

namespace h2bem::server {
namespace {

namespace fs = std::filesystem;

// The file's size, or 0 if it is gone, as it may be at any moment.
int64_t SizeOf(const fs::path& file) {
  std::error_code error;
  const uintmax_t bytes = fs::file_size(file, error);
  return error ? 0 : static_cast<int64_t>(bytes);
}

}  // namespace

int64_t StateDirectory::FileBytes(const std::string& name) const {
  return SizeOf(root_ / name) + SizeOf(root_ / (name + kDeletedSuffix));
}

int64_t StateDirectory::TotalBytes() const {
  int64_t bytes = unwritten_bytes_;
  std::error_code error;
  for (fs::recursive_directory_iterator
           it(root_, fs::directory_options::skip_permission_denied, error),
       end;
       !error && it != end; it.increment(error)) {
    if (it->path().extension() != kTemporarySuffix) bytes += SizeOf(it->path());
  }
  return bytes;
}

absl::Status StateDirectory::Save(const std::string& name,
                                  absl::FunctionRef<absl::Status(StateWriter&)> write) {
  int64_t bytes = 0;
  if (owner_.most_bytes < std::numeric_limits<int64_t>::max()) {
    StateWriter counter;
    H2BEM_RETURN_IF_ERROR(write(counter));
    bytes = counter.bytes();
    H2BEM_RETURN_IF_ERROR(ClaimRoom(name, bytes));
  }
  const absl::Cleanup settle = [&] { unwritten_bytes_ -= bytes; };
  StateWriter writer(root_ / name);
  H2BEM_RETURN_IF_ERROR(write(writer));
  return writer.Commit();
}

absl::Status StateDirectory::ClaimRoom(const std::string& name, int64_t bytes) {
  const std::scoped_lock lock(room_mutex_);
  while (true) {
    const int64_t total = TotalBytes();
    if (total + bytes <= owner_.most_bytes) break;
    if (owner_.release && owner_.release(total + bytes - owner_.most_bytes)) continue;
    return absl::ResourceExhaustedError(absl::StrCat(
        name, " needs ", SizeText(bytes), " in the state directory, which has ", SizeText(total),
        " and may have ", SizeText(owner_.most_bytes),
        ". Delete solutions and pinned or uploaded operators, or raise --max-state-bytes"));
  }
  unwritten_bytes_ += bytes;
  return absl::OkStatus();
}

}  // namespace h2bem::server
