#include "server/process/logging.h"

#include <grpc/support/log.h>
#include <spdlog/formatter.h>
#include <spdlog/sinks/stdout_sinks.h>
#include <spdlog/spdlog.h>

#include <memory>

#include "absl/strings/str_cat.h"
#include "absl/time/time.h"
#include "nlohmann/json.hpp"
#include "server/base/log_scope.h"

namespace h2bem::server {
namespace {

// Its other messages are traces, which can show a call's metadata and so a token.
void LogForGrpc(gpr_log_func_args* entry) {
  if (entry->severity == GPR_LOG_SEVERITY_ERROR) spdlog::error("gRPC: {}", entry->message);
}

// The output is ASCII, so that no text from a user can end a line or steer a terminal.
std::string Dump(const nlohmann::ordered_json& json) {
  return json.dump(-1, ' ', /*ensure_ascii=*/true,
                   nlohmann::ordered_json::error_handler_t::replace);
}

// It runs on the thread that logs.
class LineFormatter final : public spdlog::formatter {
 public:
  explicit LineFormatter(bool as_json) : as_json_(as_json) {}

  void format(const spdlog::details::log_msg& event, spdlog::memory_buf_t& out) override {
    const std::string time =
        absl::FormatTime("%Y-%m-%dT%H:%M:%E3SZ", absl::FromChrono(event.time), absl::UTCTimeZone());
    const std::string level = spdlog::level::to_string_view(event.level).data();
    const std::string message(event.payload.data(), event.payload.size());
    const std::string& job = LogScope::job();
    std::string line;
    if (as_json_) {
      nlohmann::ordered_json json = {{"time", time}, {"level", level}};
      if (!job.empty()) json["job"] = job;
      json["message"] = message;
      line = Dump(json);
    } else {
      line = absl::StrCat("time=", time, " level=", level, job.empty() ? "" : " job=", job,
                          " message=", Dump(message));
    }
    out.append(line + '\n');
  }

  std::unique_ptr<formatter> clone() const override {
    return std::make_unique<LineFormatter>(as_json_);
  }

 private:
  bool as_json_;
};

}  // namespace

void SetUpLogging(const std::string& level, bool as_json) {
  spdlog::set_default_logger(spdlog::stderr_logger_mt("h2bem-server"));
  spdlog::set_formatter(std::make_unique<LineFormatter>(as_json));
  spdlog::set_level(spdlog::level::from_str(level));
  gpr_set_log_function(LogForGrpc);
}

}  // namespace h2bem::server
