// The h2bem command. See docs/command-line.md.

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstddef>
#include <exception>
#include <iostream>
#include <new>
#include <span>
#include <stop_token>
#include <string>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "client/base/errors.h"
#include "client/cli/commands/commands.h"
#include "client/cli/flags/arguments.h"
#include "client/cli/interruption.h"
#include "client/cli/report/report.h"
#include "client/cli/report/say.h"
#include "client/cli/report/solve_summary.h"
#include "client/rpc/channel.h"

namespace h2bem::client {
namespace {

constexpr int kExitFailure = 1;
constexpr int kExitUsage = 2;
constexpr int kExitNoServer = 3;
constexpr int kExitNotConverged = 4;
constexpr int kExitAccuracyMissed = 5;

void PrepareProcess() {
  // Otherwise a file that we open could take the place of a closed standard stream.
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", O_RDWR);
  }
  // These failures to write then come back as errors, with the file's name.
  for (const int signal : {SIGPIPE, SIGXFSZ}) static_cast<void>(std::signal(signal, SIG_IGN));
  SilenceGrpcLog();
}

int Fail(const absl::Status& status) {
  if (const int interrupted = InterruptionExitStatus(); interrupted != 0) {
    std::cerr << "h2bem: cancelled\n";
    return interrupted;
  }
  Say(std::string(status.message()));
  return absl::IsUnavailable(status) ? kExitNoServer : kExitFailure;
}

int Print(const std::string& text) {
  if (std::cout << text << std::flush) return 0;
  return Fail(SystemError("cannot write to standard output", errno));
}

int Finish(const Arguments& arguments, const absl::StatusOr<Report>& report) {
  if (!report.ok()) return Fail(report.status());
  const int status = Print(arguments.json ? FormatJson(*report) : FormatSummary(*report));
  if (status != 0) return status;
  if (const std::string shortfall = DescribeShortfall(*report); !shortfall.empty()) {
    Say(shortfall);
    return kExitNotConverged;
  }
  const std::string miss = DescribeMissedAccuracy(*report);
  if (miss.empty()) return 0;
  Say(miss);
  return kExitAccuracyMissed;
}

int Finish(const Arguments& arguments, const absl::StatusOr<Inventory>& inventory) {
  if (!inventory.ok()) return Fail(inventory.status());
  return Print(arguments.json ? FormatJson(*inventory) : FormatSummary(*inventory));
}

int Run(std::span<const char* const> words) {
  PrepareProcess();
  const std::stop_token stop = StopOnInterruption();
  const absl::StatusOr<Arguments> arguments = ParseArguments(words);
  if (!arguments.ok()) {
    Say(std::string(arguments.status().message()));
    std::cerr << "Run with --help for usage.\n";
    return kExitUsage;
  }
  for (const std::string& warning : arguments->warnings) Warn(warning);
  switch (arguments->command) {
    case Command::kPrint:
      return Print(arguments->text);
    case Command::kMesh:
      return Finish(*arguments, RunMesh(*arguments, stop));
    case Command::kAssemble:
      return Finish(*arguments, RunAssemble(*arguments, stop));
    case Command::kApply:
      return Finish(*arguments, RunApply(*arguments, stop));
    case Command::kSolve:
      return Finish(*arguments, RunSolve(*arguments, stop));
    case Command::kCapacitance:
      return Finish(*arguments, RunCapacitance(*arguments, stop));
    case Command::kDevices:
      return Finish(*arguments, RunDevices(*arguments, stop));
    case Command::kStatus:
      return Finish(*arguments, RunStatus(*arguments, stop));
    case Command::kList:
      return Finish(*arguments, RunList(*arguments, stop));
    case Command::kWatch:
      return Finish(*arguments, RunWatch(*arguments, stop));
    case Command::kFetch:
      return Finish(*arguments, RunFetch(*arguments, stop));
    case Command::kCancel:
      return Finish(*arguments, RunCancel(*arguments, stop));
    case Command::kDelete:
      return Finish(*arguments, RunDelete(*arguments, stop));
    case Command::kPin:
    case Command::kUnpin:
      return Finish(*arguments, RunPin(*arguments, stop));
    case Command::kUpload:
      return Finish(*arguments, RunUpload(*arguments, stop));
  }
  return kExitUsage;
}

}  // namespace
}  // namespace h2bem::client

int main(int argc, char** argv) {
  try {
    return h2bem::client::Run({argv, static_cast<size_t>(argc)});
  } catch (const std::bad_alloc&) {
    std::cerr << "h2bem: out of memory\n";
  } catch (const std::exception& error) {
    h2bem::client::Say(error.what());
  }
  return h2bem::client::kExitFailure;
}
