#ifndef CLIENT_CLI_REPORT_PROGRESS_BAR_H_
#define CLIENT_CLI_REPORT_PROGRESS_BAR_H_

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "client/base/job.h"

namespace h2bem::client {

// One line on standard error that is redrawn as work goes on, and erased at the end. Unless
// standard error is a terminal, it only tells once that a job waits for memory. The rounds of a
// refinement get lines of their own in either case. Not thread-safe.
class ProgressBar {
 public:
  ProgressBar();
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar();

  void Show(const JobInfo& job);
  // `fraction` runs from 0 to 1.
  void Show(const char* label, double fraction);
  // Prints those of the solution's rounds that it has not printed yet.
  void ShowRounds(const std::string& solution_name, const std::vector<Round>& rounds);
  // Makes room for other text.
  void Clear() { Draw(""); }
  // Clears whichever bar is showing. Any thread may call it.
  static void EraseAny();

  // Callbacks for the library, which must not outlive the bar.
  JobObserver Observer() {
    return [this](const JobInfo& job) { Show(job); };
  }
  std::function<void(int64_t, int64_t)> Transfer(const char* label) {
    return [this, label](int64_t done, int64_t total) {
      Show(label, static_cast<double>(done) / static_cast<double>(total));
    };
  }

 private:
  void Draw(std::string line);

  bool is_enabled_;
  bool has_told_of_wait_ = false;
  std::string shown_;
  std::map<std::string, size_t> shown_rounds_;  // The key is the name of their solution.
};

}  // namespace h2bem::client

#endif  // CLIENT_CLI_REPORT_PROGRESS_BAR_H_
