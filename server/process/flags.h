#ifndef SERVER_PROCESS_FLAGS_H_
#define SERVER_PROCESS_FLAGS_H_

#include <optional>
#include <string>
#include <variant>

#include "server/process/server.h"

namespace h2bem::server {

struct Flags {
  ServerOptions server;  // Its address is not set: that is in `listen`.
  std::string listen = "127.0.0.1:50051";
  std::string health_listen;  // These two may be empty.
  std::string metrics_listen;
  std::optional<int> threads;
  std::string log_level = "info";
  std::string log_format = "text";
  bool exit_on_stdin_close = false;
};

inline constexpr int kUsageExitStatus = 2;

// The flags, or else the status to exit with: the help, the version or an error has been printed.
std::variant<Flags, int> ParseFlags(int argc, const char* const* argv);

}  // namespace h2bem::server

#endif  // SERVER_PROCESS_FLAGS_H_
