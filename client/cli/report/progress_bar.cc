#include "client/cli/report/progress_bar.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstddef>
#include <iostream>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "client/base/environment.h"
#include "client/cli/report/say.h"
#include "client/cli/report/solve_summary.h"

namespace h2bem::client {
namespace {

const char* Label(JobPhase phase) {
  switch (phase) {
    case JobPhase::kTrees:
      return "1/3 trees";
    case JobPhase::kBases:
      return "2/3 bases";
    case JobPhase::kEntries:
      return "3/3 entries";
    case JobPhase::kPreconditioner:
      return "preconditioner";
    default:
      return "working";
  }
}

bool IsTerminal() { return isatty(STDERR_FILENO) == 1 && EnvironmentVariable("TERM") != "dumb"; }

size_t TerminalWidth() {
  winsize size = {};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

ProgressBar::ProgressBar() : is_enabled_(IsTerminal()) {}

void ProgressBar::EraseAny() {
  if (IsTerminal()) std::cerr << "\r\033[K";
}

ProgressBar::~ProgressBar() { Draw(""); }

void ProgressBar::Show(const JobInfo& job) {
  // The steps of a sweep share their target, and pass through the queue's first place in turn.
  const size_t step = job.sweep ? job.sweep->solutions.size() : 0;
  ShowRounds(job.sweep ? absl::StrCat(job.target, "/", step) : job.target, job.rounds);
  if (step > 0 && job.queue_position == 1 && !job.waiting_for_memory) return;
  if (!is_enabled_ && job.waiting_for_memory && !std::exchange(has_told_of_wait_, true)) {
    Say("notice: The job waits for memory, which calls or pinned operators hold on the "
        "server.");
  } else if (job.state == JobState::kQueued) {
    Draw(absl::StrCat("waiting ", job.waiting_for_memory ? "for memory " : "",
                      "in the server's queue, at position ", job.queue_position));
  } else if (job.estimating) {
    const std::string phase = job.phase == JobPhase::kIterations
                                  ? absl::StrCat("step ", job.iteration)
                                  : Label(job.phase);
    Show(("estimating, " + phase).c_str(), job.phase_fraction);
  } else if (job.phase == JobPhase::kIterations) {
    Show(absl::StrFormat("step %d, residual %.1e", job.iteration, job.residual).c_str(),
         job.phase_fraction);
  } else if (job.state == JobState::kRunning) {
    Show(Label(job.phase), job.phase_fraction);
  }
}

void ProgressBar::Show(const char* label, double fraction) {
  constexpr int kCells = 40;
  const int percent = fraction > 0 ? static_cast<int>(100 * std::min(fraction, 1.0)) : 0;
  Draw(absl::StrFormat("%-11s %3d%% [%-*s]", label, percent, kCells,
                       std::string(percent * kCells / 100, '#')));
}

void ProgressBar::ShowRounds(const std::string& solution_name, const std::vector<Round>& rounds) {
  for (size_t& count = shown_rounds_[solution_name]; count < rounds.size(); ++count) {
    Clear();
    Say(absl::StrCat("round ", count + 1, ": ", DescribeRound(rounds[count])));
  }
}

void ProgressBar::Draw(std::string line) {
  if (!is_enabled_) return;
  // A line that wraps cannot be drawn over.
  line.resize(std::min(line.size(), TerminalWidth() - 1));
  if (line == shown_) return;
  std::cerr << "\r" + line + "\033[K";
  shown_ = std::move(line);
}

}  // namespace h2bem::client
