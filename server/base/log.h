// The server's log. spdlog stays behind this header, since it adds seconds to each file that uses
// it.

#ifndef SERVER_BASE_LOG_H_
#define SERVER_BASE_LOG_H_

#include <fmt/core.h>

#include <cstdint>
#include <string_view>
#include <utility>

namespace h2bem::server {

enum class LogLevel : std::uint8_t { kDebug, kInfo, kWarning, kError };

bool IsLogged(LogLevel level);
void WriteToLog(LogLevel level, std::string_view message);

template <class... Arguments>
void Log(LogLevel level, fmt::format_string<Arguments...> format, Arguments&&... arguments) {
  if (IsLogged(level))
    WriteToLog(level, fmt::format(format, std::forward<Arguments>(arguments)...));
}

}  // namespace h2bem::server

#endif  // SERVER_BASE_LOG_H_
