#include "server/process/lifetime.h"

#include <poll.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <thread>
#include <utility>

namespace h2bem::server {
namespace {

sigset_t StopSignals() {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGINT);
  sigaddset(&signals, SIGTERM);
  return signals;
}

void AwaitEndOfStdin() {
  std::array<char, 256> ignored = {};
  while (true) {
    // The parent may have made the descriptor non-blocking.
    pollfd input = {.fd = STDIN_FILENO, .events = POLLIN, .revents = 0};
    poll(&input, 1, -1);
    const ssize_t count = read(STDIN_FILENO, ignored.data(), ignored.size());
    if (count == 0 || (count < 0 && errno != EINTR && errno != EAGAIN)) return;
  }
}

}  // namespace

void HoldStopSignals() {
  const sigset_t signals = StopSignals();
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
}

int AwaitStopSignal() {
  const sigset_t signals = StopSignals();
  int number = 0;
  sigwait(&signals, &number);
  return number;
}

bool IsStopSignalledSoon() {
  const sigset_t signals = StopSignals();
  constexpr timespec kPause = {.tv_sec = 0, .tv_nsec = 50'000'000};
  return sigtimedwait(&signals, nullptr, &kPause) > 0;
}

void RemovePrivateSocket(const ListenAddress& address) {
  if (!address.is_unix()) return;
  unlink(address.socket_path.c_str());
  rmdir(std::filesystem::path(address.socket_path).parent_path().c_str());
}

void ExitWhenStdinCloses(ListenAddress address) {
  std::thread([address = std::move(address)] {
    AwaitEndOfStdin();
    RemovePrivateSocket(address);
    // Nobody is left to want the results, and what is on disk is whole at every moment.
    std::_Exit(EXIT_SUCCESS);
  }).detach();
}

}  // namespace h2bem::server
