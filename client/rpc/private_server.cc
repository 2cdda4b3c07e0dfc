#include "client/rpc/private_server.h"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/un.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <string_view>
#include <system_error>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "client/base/environment.h"
#include "client/base/errors.h"
#include "client/base/status_macros.h"
#include "client/rpc/channel.h"

namespace h2bem::client {
namespace {

namespace fs = std::filesystem;

constexpr const char* kSocketName = "/socket";
constexpr std::chrono::seconds kStartPatience(60);
constexpr std::chrono::seconds kExitPatience(2);

bool IsProgram(const fs::path& path) {
  std::error_code error;
  return fs::is_regular_file(path, error) && access(path.c_str(), X_OK) == 0;
}

// A socket's path is short, and gRPC reads it as a URI, where % ? and # have meanings.
bool CanHoldSocket(const std::string& folder) {
  return folder.starts_with('/') && !folder.starts_with("//") &&
         folder.size() + std::strlen(kSocketName) < sizeof(sockaddr_un::sun_path) &&
         std::ranges::all_of(
             folder,
             [](char c) {
               return absl::ascii_isalnum(c) ||
                      std::string_view("/._-").find(c) != std::string::npos;
             });
}

absl::StatusOr<std::string> MakePrivateFolder() {
  constexpr const char* kPattern = "/h2bem-XXXXXX";
  if (const std::string parent = EnvironmentVariable("TMPDIR"); !parent.empty()) {
    std::string folder = parent + kPattern;
    if (CanHoldSocket(folder) && mkdtemp(folder.data()) != nullptr) return folder;
  }
  std::string folder = absl::StrCat("/tmp", kPattern);
  if (mkdtemp(folder.data()) != nullptr) return folder;
  return SystemError("cannot make a folder for the server's socket in TMPDIR or /tmp", errno);
}

absl::Status MakePipe(Descriptor& read_end, Descriptor& write_end) {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) return SystemError("cannot make a pipe", errno);
  read_end = Descriptor(ends[0]);
  write_end = Descriptor(ends[1]);
  return absl::OkStatus();
}

std::string LastWords(const Descriptor& log) {
  constexpr int64_t kMostBytes = 2000;
  struct stat info = {};
  if (fstat(log.get(), &info) != 0) return "";
  std::string words(kMostBytes, '\0');
  const int64_t count =
      pread(log.get(), words.data(), words.size(), std::max<int64_t>(info.st_size - kMostBytes, 0));
  words.resize(std::max<int64_t>(count, 0));
  absl::StripAsciiWhitespace(&words);
  return words;
}

std::string DescribeExit(int wait_status) {
  if (!WIFSIGNALED(wait_status)) {
    return absl::StrCat("exited with status ", WEXITSTATUS(wait_status));
  }
  const int signal = WTERMSIG(wait_status);
  return absl::StrCat("was killed by signal ", signal,
                      signal == SIGKILL ? ", perhaps for lack of memory" : "");
}

}  // namespace

absl::StatusOr<std::string> FindServerBinary() {
  if (std::string chosen = EnvironmentVariable("H2BEM_SERVER_BINARY"); !chosen.empty()) {
    // Falling back would run a server that the user did not ask for.
    if (IsProgram(chosen)) return chosen;
    return absl::NotFoundError(
        absl::StrCat("H2BEM_SERVER_BINARY is ", chosen, ", which is not an executable file"));
  }

  std::vector<fs::path> folders;
  std::error_code error;
  const fs::path own_folder = fs::read_symlink("/proc/self/exe", error).parent_path();
  if (!error) folders = {own_folder, own_folder.parent_path() / "server"};
  const std::vector<std::string> search_path =
      absl::StrSplit(EnvironmentVariable("PATH"), ':', absl::SkipEmpty());
  folders.insert(folders.end(), search_path.begin(), search_path.end());
  for (const fs::path& folder : folders) {
    if (const fs::path candidate = folder / "h2bem-server"; IsProgram(candidate)) {
      return candidate.string();
    }
  }
  return absl::NotFoundError(
      absl::StrCat("h2bem-server is neither in ", own_folder.string(),
                   " nor on PATH; set H2BEM_SERVER_BINARY to it, or use a running server"));
}

absl::StatusOr<std::unique_ptr<PrivateServer>> PrivateServer::Start(std::vector<std::string> flags,
                                                                    const CallOptions& call) {
  std::unique_ptr<PrivateServer> server(new PrivateServer);
  CLIENT_ASSIGN_OR_RETURN(server->binary_, FindServerBinary());
  if (std::ranges::none_of(flags, [](const auto& flag) { return flag.starts_with("--listen="); })) {
    CLIENT_ASSIGN_OR_RETURN(server->folder_, MakePrivateFolder());
    flags.push_back(absl::StrCat("--listen=unix:", server->folder_, kSocketName));
  }
  flags.insert(flags.begin(), {server->binary_, "--exit-on-stdin-close", "--log-level=error"});
  CLIENT_RETURN_IF_ERROR(server->Spawn(std::move(flags)));
  // This takes some milliseconds, during which the server starts too.
  StartGrpc();
  CLIENT_RETURN_IF_ERROR(server->AwaitListening(call));
  return server;
}

PrivateServer::~PrivateServer() {
  lifeline_.Close();
  if (pid_ != 0 && !AwaitExit(kExitPatience)) {
    kill(pid_, SIGKILL);
    AwaitExit(kExitPatience);
  }
  // A server that was killed has not removed them.
  if (!folder_.empty()) {
    unlink((folder_ + kSocketName).c_str());
    rmdir(folder_.c_str());
  }
}

absl::Status PrivateServer::CheckAlive() {
  const std::optional<int> wait_status = AwaitExit(kExitPatience);
  if (!wait_status) return absl::OkStatus();
  const std::string words = LastWords(log_);
  return absl::UnavailableError(absl::StrCat("the private server ", binary_, " ",
                                             DescribeExit(*wait_status), words.empty() ? "" : ": ",
                                             words));
}

absl::Status PrivateServer::Spawn(std::vector<std::string> arguments) {
  Descriptor child_input;
  Descriptor child_output;
  CLIENT_RETURN_IF_ERROR(MakePipe(child_input, lifeline_));
  CLIENT_RETURN_IF_ERROR(MakePipe(output_, child_output));
  log_ = Descriptor(memfd_create("h2bem-server.log", MFD_CLOEXEC));
  if (!log_.is_open()) return SystemError("cannot make a log for the private server", errno);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, child_input.get(), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, child_output.get(), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, log_.get(), STDERR_FILENO);
  posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1);

  // The child must not inherit the signals that this thread blocks.
  sigset_t no_signals;
  sigemptyset(&no_signals);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigmask(&attributes, &no_signals);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID | POSIX_SPAWN_SETSIGMASK);

  std::vector<char*> argv(arguments.size() + 1, nullptr);
  std::ranges::transform(arguments, argv.begin(), [](std::string& word) { return word.data(); });
  pid_t pid = 0;
  const int error = posix_spawn(&pid, binary_.c_str(), &actions, &attributes, argv.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) return SystemError("cannot start " + binary_, error);
  pid_ = pid;
  return absl::OkStatus();
}

absl::Status PrivateServer::AwaitListening(const CallOptions& call) {
  constexpr std::string_view kGreeting = "listening on ";
  constexpr int kPollMilliseconds = 50;
  const std::chrono::duration<double> patience = call.timeout.value_or(kStartPatience);
  const auto start = std::chrono::steady_clock::now();
  std::string line;
  while (std::chrono::steady_clock::now() - start < patience) {
    CLIENT_RETURN_IF_ERROR(CheckNotStopped(call.stop));
    pollfd request = {.fd = output_.get(), .events = POLLIN, .revents = 0};
    if (poll(&request, 1, kPollMilliseconds) <= 0) continue;
    char next = 0;
    if (read(output_.get(), &next, 1) <= 0) {
      CLIENT_RETURN_IF_ERROR(CheckAlive());
      break;
    }
    if (next != '\n') {
      line += next;
    } else if (line.starts_with(kGreeting)) {
      address_ = line.substr(kGreeting.size());
      return absl::OkStatus();
    } else {
      line.clear();
    }
  }
  return absl::UnavailableError(
      absl::StrCat("the private server ", binary_, " did not start to listen"));
}

std::optional<int> PrivateServer::AwaitExit(std::chrono::milliseconds patience) {
  const std::scoped_lock lock(mutex_);
  const auto deadline = std::chrono::steady_clock::now() + patience;
  const Descriptor process(wait_status_ ? -1 : static_cast<int>(syscall(SYS_pidfd_open, pid_, 0)));
  while (!wait_status_ && std::chrono::steady_clock::now() < deadline) {
    // An error means that the child is gone: the program ignores SIGCHLD, or reaps for itself.
    if (int status = 0; waitpid(pid_, &status, WNOHANG) != 0) {
      wait_status_ = status;
    } else {
      // Where the kernel gives no such descriptor, this only sleeps.
      pollfd request = {.fd = process.get(), .events = POLLIN, .revents = 0};
      poll(&request, 1, 1);
    }
  }
  return wait_status_;
}

}  // namespace h2bem::client
