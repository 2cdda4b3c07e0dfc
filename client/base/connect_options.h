#ifndef CLIENT_BASE_CONNECT_OPTIONS_H_
#define CLIENT_BASE_CONNECT_OPTIONS_H_

#include <chrono>
#include <functional>
#include <string>
#include <vector>

#include "absl/status/status.h"

namespace h2bem::client {

// Gives the numeric addresses of a host's name, or none.
using Resolver = std::function<std::vector<std::string>(const std::string& host)>;

// NOLINTBEGIN(readability-redundant-member-init): so callers may omit them.

// How to reach a running server. A string that is empty is not set.
struct ConnectOptions {
  bool uses_tls() const {
    return tls || !(tls_ca.empty() && tls_cert.empty() && tls_server_name.empty());
  }

  // HOST:PORT or unix:PATH. For Replicas, several with commas between them.
  std::string address = {};

  bool tls = false;         // Whether to use TLS. Each of the next four fields implies it.
  std::string tls_ca = {};  // A PEM file of the authorities to trust, instead of the system's.
  // PEM files of the client's own certificate and its key, for mutual TLS.
  std::string tls_cert = {};
  std::string tls_key = {};
  std::string tls_server_name = {};  // What the server's certificate must name, if not the HOST.
  // A file whose first token goes with every call. That needs TLS, unless the server is local.
  std::string token_file = {};

  // How long a call that is safe to repeat waits for a lost server to come back.
  std::chrono::milliseconds retry_for = std::chrono::seconds(30);
  // It is called, on any thread, when such a call loses its server.
  std::function<void(const std::string& address, const absl::Status& why)> on_loss = nullptr;

  Resolver resolver = nullptr;  // Replicas looks host names up with it. Null means the system's.
  // The host name behind a numeric `address`. Replicas sets it, and no_proxy applies to it.
  std::string host_name = {};
};

// NOLINTEND(readability-redundant-member-init)

}  // namespace h2bem::client

#endif  // CLIENT_BASE_CONNECT_OPTIONS_H_
