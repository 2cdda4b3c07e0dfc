#ifndef TESTS_SUPPORT_RELAY_H_
#define TESTS_SUPPORT_RELAY_H_

#include <atomic>
#include <cstdint>
#include <stop_token>
#include <string>
#include <thread>

#include "client/base/descriptor.h"

namespace h2bem::client {

// An unreliable network on loopback: passes one connection at a time on to a server. The first
// connection stalls after a given number of the server's bytes, so that a test can sever it at a
// point that does not depend on timing. Thread-safe. Failures throw.
class Relay {
 public:
  // `server_address` is 127.0.0.1:PORT.
  Relay(const std::string& server_address, int64_t bytes_before_stall);

  const std::string& address() const { return address_; }
  int connections() const { return connections_; }

  // Closes the first connection.
  void Sever() { is_severed_ = true; }
  // Closes the first connection, and every later one at once.
  void SeverForGood() {
    is_gone_ = true;
    Sever();
  }

 private:
  void Serve(const std::stop_token& stop);
  void Pass(const Descriptor& client, const std::stop_token& stop);

  int server_port_;
  int64_t bytes_before_stall_;
  Descriptor listener_;
  std::string address_;
  std::atomic<int> connections_ = 0;
  std::atomic<bool> is_severed_ = false;
  std::atomic<bool> is_gone_ = false;
  std::jthread thread_;  // It is declared last, so that it stops first.
};

}  // namespace h2bem::client

#endif  // TESTS_SUPPORT_RELAY_H_
