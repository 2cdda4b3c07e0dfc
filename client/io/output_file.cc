#include "client/io/output_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <random>
#include <system_error>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "client/base/errors.h"

namespace h2bem::client {
namespace {

namespace fs = std::filesystem;

constexpr mode_t kNewFileMode = 0666;  // The umask applies to it.

// Renaming onto a link would replace the link. The last target need not exist.
fs::path FollowLinks(fs::path path) {
  constexpr int kMaxLinks = 40;
  for (int links = 0; links < kMaxLinks; ++links) {
    std::error_code not_a_link;
    const fs::path target = fs::read_symlink(path, not_a_link);
    if (not_a_link) break;
    path = path.parent_path() / target;
  }
  return path;
}

std::string HiddenNameBeside(const fs::path& target) {
  std::random_device random;
  return target.parent_path() / absl::StrFormat(".h2bem-%08x%08x.part", random(), random());
}

// The only way for an ordinary user to give a nameless file a name is a link from here.
std::string ProcPath(const Descriptor& descriptor) {
  return absl::StrCat("/proc/self/fd/", descriptor.get());
}

}  // namespace

absl::StatusOr<OutputFile> OutputFile::Create(const std::string& path) {
  if (path.empty()) return absl::InvalidArgumentError("the path of an output file is empty");
  OutputFile file;
  file.path_ = path;

  struct stat older = {};
  const bool exists = stat(path.c_str(), &older) == 0;
  if (!exists && errno != ENOENT) return file.Fail(errno);
  if (exists && !S_ISREG(older.st_mode)) {
    file.descriptor_ = Descriptor(open(path.c_str(), O_WRONLY | O_CLOEXEC));
    if (!file.descriptor_.is_open()) return file.Fail(errno);
    return file;
  }
  if (exists && access(path.c_str(), W_OK) != 0) return file.Fail(errno);

  std::error_code error;
  const fs::path target = FollowLinks(fs::absolute(path, error));
  if (error) return file.Fail(error.value());
  file.target_ = target;
  file.descriptor_ = Descriptor(
      open(target.parent_path().c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, kNewFileMode));
  if (!file.descriptor_.is_open() || access(ProcPath(file.descriptor_).c_str(), F_OK) != 0) {
    file.descriptor_.Close();
    file.hidden_ = HiddenNameBeside(target);
    file.descriptor_ = Descriptor(
        open(file.hidden_.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, kNewFileMode));
    if (!file.descriptor_.is_open()) return file.Fail(errno);
  }
  // Some file systems have no permissions to keep, so a failure is no error.
  if (exists) fchmod(file.descriptor_.get(), older.st_mode & ACCESSPERMS);
  return file;
}

absl::StatusOr<OutputFile> OutputFile::Continue(const std::string& path) {
  OutputFile file;
  file.path_ = path;
  file.descriptor_ = Descriptor(open(path.c_str(), O_WRONLY | O_CLOEXEC));
  if (!file.descriptor_.is_open() || lseek(file.descriptor_.get(), 0, SEEK_END) < 0)
    return file.Fail(errno);
  return file;
}

OutputFile::~OutputFile() {
  if (descriptor_.is_open() && !hidden_.empty()) unlink(hidden_.c_str());
}

absl::Status OutputFile::Write(std::string_view bytes) {
  while (failure_.ok() && !bytes.empty()) {
    is_empty_ = false;
    const int64_t count = write(descriptor_.get(), bytes.data(), bytes.size());
    if (count >= 0) {
      bytes.remove_prefix(count);
    } else if (errno != EINTR) {
      return Fail(errno);
    }
  }
  return failure_;
}

absl::Status OutputFile::WriteAtStart(std::string_view bytes) {
  const int64_t count = pwrite(descriptor_.get(), bytes.data(), bytes.size(), 0);
  return count == std::ssize(bytes) ? failure_ : Fail(count < 0 ? errno : EIO);
}

absl::Status OutputFile::Rewind() {
  if (is_empty_) return failure_;
  if (target_.empty()) return Fail(ESPIPE);
  if (ftruncate(descriptor_.get(), 0) != 0 || lseek(descriptor_.get(), 0, SEEK_SET) != 0) {
    return Fail(errno);
  }
  is_empty_ = true;
  return failure_;
}

absl::Status OutputFile::Commit() {
  if (!failure_.ok()) return failure_;
  if (!target_.empty()) {
    if (fsync(descriptor_.get()) != 0) return Fail(errno);
    if (hidden_.empty()) {
      // A link cannot replace an older file, and a rename can.
      hidden_ = HiddenNameBeside(target_);
      const std::string source = ProcPath(descriptor_);
      if (linkat(AT_FDCWD, source.c_str(), AT_FDCWD, hidden_.c_str(), AT_SYMLINK_FOLLOW) != 0) {
        return Fail(errno);
      }
    }
    if (std::rename(hidden_.c_str(), target_.c_str()) != 0) return Fail(errno);
  }
  descriptor_.Close();
  return absl::OkStatus();
}

absl::Status OutputFile::Fail(int error_number) {
  failure_ = SystemError("cannot write " + path_, error_number);
  return failure_;
}

}  // namespace h2bem::client
