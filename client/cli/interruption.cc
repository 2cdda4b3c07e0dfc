#include "client/cli/interruption.h"

#include <atomic>
#include <csignal>
#include <cstdlib>
#include <ctime>
#include <thread>

namespace h2bem::client {
namespace {

std::atomic<int>& ExitStatus() {
  static std::atomic<int> status = 0;
  return status;
}

}  // namespace

std::stop_token StopOnInterruption() {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGINT);
  sigaddset(&signals, SIGTERM);
  // Later threads inherit the mask, so the signals reach only the thread that waits for them.
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);

  const std::stop_source source;
  std::thread([signals, source] {
    int signal = 0;
    if (sigwait(&signals, &signal) != 0) return;
    ExitStatus() = 128 + signal;
    source.request_stop();
    // The main thread may be stuck where no stop reaches it, as in reading a pipe.
    constexpr timespec kPatience = {.tv_sec = 5, .tv_nsec = 0};
    sigtimedwait(&signals, nullptr, &kPatience);
    std::_Exit(ExitStatus());
  }).detach();
  return source.get_token();
}

int InterruptionExitStatus() { return ExitStatus(); }

}  // namespace h2bem::client
