#include "server/testing/server_process.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <optional>
#include <stdexcept>
#include <utility>

namespace h2bem::server {
namespace {

// Reads up to `end`, or to the end of the stream.
std::string ReadText(int descriptor, std::optional<char> end = std::nullopt) {
  std::string text;
  for (char c = 0; read(descriptor, &c, 1) == 1 && c != end;) text += c;
  return text;
}

std::vector<char*> Pointers(std::vector<std::string>& words) {
  std::vector<char*> pointers(words.size() + 1);
  for (size_t i = 0; i < words.size(); ++i) pointers[i] = words[i].data();
  return pointers;
}

}  // namespace

ServerProcess::ServerProcess(std::vector<std::string> flags, std::vector<std::string> variables,
                             const std::string& program) {
  flags.insert(flags.begin(), program);
  variables.emplace_back("CUDA_VISIBLE_DEVICES=");  // An earlier entry overrides this one.
  const std::vector<char*> arguments = Pointers(flags);
  const std::vector<char*> environment = Pointers(variables);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  std::vector<int> childs_ends;
  const auto connect = [&](int stream) {
    std::array<int, 2> ends = {};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) throw std::runtime_error("no pipe");
    if (stream == STDIN_FILENO) std::swap(ends[0], ends[1]);
    posix_spawn_file_actions_adddup2(&actions, ends[1], stream);
    childs_ends.push_back(ends[1]);
    return ends[0];
  };
  input_ = connect(STDIN_FILENO);
  output_ = connect(STDOUT_FILENO);
  errors_ = connect(STDERR_FILENO);
  const int error =
      posix_spawn(&pid_, arguments[0], &actions, nullptr, arguments.data(), environment.data());
  posix_spawn_file_actions_destroy(&actions);
  for (const int end : childs_ends) close(end);
  if (error != 0) throw std::runtime_error("cannot start " + flags[0]);
}

ServerProcess::~ServerProcess() {
  if (pid_ != 0) {
    Signal(SIGKILL);
    waitpid(pid_, nullptr, 0);
  }
  CloseInput();
  close(output_);
  close(errors_);
}

std::string ServerProcess::AwaitAddress(const std::string& prefix) const {
  const std::string line = ReadText(output_, '\n');
  if (!line.starts_with(prefix)) throw std::runtime_error("the server said: " + line);
  return line.substr(prefix.size());
}

void ServerProcess::Signal(int number) const {
  if (pid_ != 0) kill(pid_, number);
}

void ServerProcess::CloseInput() {
  if (input_ >= 0) close(std::exchange(input_, -1));
}

ServerProcess::Outcome ServerProcess::AwaitExit() {
  Outcome outcome;
  outcome.errors = ReadText(errors_);
  outcome.output = ReadText(output_);
  int status = 0;
  waitpid(std::exchange(pid_, 0), &status, 0);
  if (WIFEXITED(status)) outcome.exit_status = WEXITSTATUS(status);
  return outcome;
}

}  // namespace h2bem::server
