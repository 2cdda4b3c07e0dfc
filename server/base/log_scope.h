#ifndef SERVER_BASE_LOG_SCOPE_H_
#define SERVER_BASE_LOG_SCOPE_H_

#include <string>
#include <utility>

namespace h2bem::server {

// While it lives, the lines that its thread logs carry the job's name.
class LogScope {
 public:
  explicit LogScope(std::string job) : outer_(std::exchange(Current(), std::move(job))) {}
  LogScope(const LogScope&) = delete;
  LogScope& operator=(const LogScope&) = delete;
  ~LogScope() { Current() = std::move(outer_); }

  // Empty outside any scope.
  static const std::string& job() { return Current(); }

 private:
  static std::string& Current() {
    thread_local std::string job;
    return job;
  }

  std::string outer_;
};

}  // namespace h2bem::server

#endif  // SERVER_BASE_LOG_SCOPE_H_
