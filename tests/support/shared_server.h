#ifndef TESTS_SUPPORT_SHARED_SERVER_H_
#define TESTS_SUPPORT_SHARED_SERVER_H_

#include <csignal>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "tests/support/process.h"

namespace h2bem::client {

// The real server as a team would run it, on one thread of the CPU. Failures throw.
class SharedServer {
 public:
  explicit SharedServer(std::vector<std::string> flags = {}, std::string listen = "127.0.0.1:0")
      : flags_(std::move(flags)), address_(std::move(listen)) {
    Restart();
  }

  const std::string& address() const { return address_; }
  std::string port() const { return address_.substr(address_.rfind(':')); }  // It has the colon.

  // Kills the server with SIGKILL.
  void Kill() { process_.reset(); }
  // Shuts it down with SIGTERM.
  void Stop() {
    if (!process_) return;
    kill(process_->pid(), SIGTERM);
    process_->Wait();
  }
  // Kills it if it runs, and starts another at the same address.
  void Restart() {
    Kill();
    std::vector<std::string> flags = flags_;
    flags.insert(flags.end(), {"--device=cpu", "--threads=1", "--listen=" + address_});
    process_.emplace(Launch{"server/h2bem-server", flags, "", {}, ""});
    address_ = process_->AwaitLine().substr(std::string("listening on ").size());
  }

 private:
  std::vector<std::string> flags_;
  std::string address_;
  std::optional<Process> process_;
};

}  // namespace h2bem::client

#endif  // TESTS_SUPPORT_SHARED_SERVER_H_
