#include "client/cli/flags/server_options.h"

#include <array>
#include <chrono>
#include <string>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "client/base/environment.h"
#include "client/base/errors.h"
#include "client/base/status_macros.h"
#include "client/cli/flags/options.h"
#include "client/cli/flags/refuse.h"
#include "client/cli/flags/solve_options.h"

namespace h2bem::client {
namespace {

constexpr const char* kGroup = "Server (each also from the environment, as in H2BEM_TLS_CA)";

struct TextFlag {
  const char* name;
  const char* value_name;
  std::string ConnectOptions::* target;
  const char* help;
};

constexpr auto kTextFlags = std::to_array<TextFlag>(
    {{"--tls-ca", "FILE", &ConnectOptions::tls_ca, "Use TLS, and trust these authorities alone"},
     {"--tls-cert", "FILE", &ConnectOptions::tls_cert, "The client's certificate, for mutual TLS"},
     {"--tls-key", "FILE", &ConnectOptions::tls_key, "Its key"},
     {"--tls-server-name", "NAME", &ConnectOptions::tls_server_name,
      "The name in the server's certificate, if it is not HOST"},
     {"--token-file", "FILE", &ConnectOptions::token_file, "Send the bearer token in this file"}});

absl::StatusOr<std::chrono::milliseconds> ParseSeconds(const std::string& text) {
  if (double seconds = 0; absl::SimpleAtod(text, &seconds) && seconds >= 0 && seconds <= 1e9) {
    return std::chrono::ceil<std::chrono::milliseconds>(std::chrono::duration<double>(seconds));
  }
  return Refuse(text, "is not a number of seconds");
}

// A flag may stand before the command or after it, so CLI11's own envname() would overrule it.
bool IsGiven(const CLI::App& app, const char* flag) {
  const auto commands = app.get_subcommands();
  return app.count(flag) > 0 || (!commands.empty() && commands.front()->count(flag) > 0);
}

// The value of the environment variable that stands in for `flag`, or "" if the flag is given.
std::string VariableFor(const CLI::App& app, const char* flag) {
  const std::string name = absl::AsciiStrToUpper(absl::StrReplaceAll(flag + 1, {{"-", "_"}}));
  return IsGiven(app, flag) ? "" : EnvironmentVariable(("H2BEM" + name).c_str());
}

absl::Status ReadEnvironment(const CLI::App& app, ConnectOptions& options) {
  for (const TextFlag& flag : kTextFlags) {
    if (!IsGiven(app, flag.name)) options.*flag.target = VariableFor(app, flag.name);
  }
  if (const std::string text = VariableFor(app, "--tls");
      !text.empty() && !absl::SimpleAtob(text, &options.tls)) {
    return absl::InvalidArgumentError(absl::StrCat("H2BEM_TLS: '", text, "' is neither 1 nor 0"));
  }
  if (const std::string text = VariableFor(app, "--retry-for"); !text.empty()) {
    CLIENT_ASSIGN_OR_RETURN(options.retry_for, About("H2BEM_RETRY_FOR", ParseSeconds(text)));
  }
  return absl::OkStatus();
}

absl::Status CheckWithoutServer(const CLI::App& app, const Arguments& arguments) {
  std::string word;
  for (const TextFlag& flag : kTextFlags) {
    if (IsGiven(app, flag.name)) word = flag.name;
  }
  for (const char* flag : {"--tls", "--retry-for"}) {
    if (IsGiven(app, flag)) word = flag;
  }
  if (arguments.detach) word = "--detach";
  if (arguments.pin) word = "--pin";
  if (arguments.command >= Command::kStatus) word = app.get_subcommands().front()->get_name();
  if (word.empty()) return absl::OkStatus();
  return absl::InvalidArgumentError(absl::StrCat(
      word, " requires --server or H2BEM_SERVER: a private server serves one command and ends"));
}

}  // namespace

void AddServerOptions(CLI::App& app, Arguments& arguments) {
  ConnectOptions& options = arguments.connection;
  app.add_flag("--json", arguments.json, "Print one JSON object instead of the summary");
  AddValue(app, "--server", "HOST:PORT,...", arguments.server,
           "Use a running h2bem-server, or several replicas")
      ->group(kGroup);
  app.add_flag("--tls", options.tls, "Use TLS, and trust the system's authorities")->group(kGroup);
  for (const TextFlag& flag : kTextFlags) {
    AddValue(app, flag.name, flag.value_name, options.*flag.target, flag.help)->group(kGroup);
  }
  AddParsed(app, "--retry-for", "SECONDS", options.retry_for, ParseSeconds,
            "How long to wait for a server that is lost (default: 30)")
      ->group(kGroup);
}

void AddManagementCommands(CLI::App& app, Arguments& arguments) {
  const auto add = [&](Command command, const char* name, const char* help,
                       const char* example) -> CLI::App& {
    CLI::App& added = *app.add_subcommand(name, help)->group("Commands for a running server");
    added.callback([&arguments, command] { arguments.command = command; });
    added.footer(absl::StrCat("Examples:\n  h2bem ", name, example, " --server=localhost:50051"));
    AddServerOptions(added, arguments);
    return added;
  };
  const auto names = [&](CLI::App& command, const char* label, const char* help) {
    return command.add_option(label, arguments.names, help)->type_name("")->required();
  };
  add(Command::kStatus, "status", "Say how busy and how full the server is", "");
  names(add(Command::kList, "list", "List what the server holds", " jobs"), "KIND",
        "meshes, operators, solutions or jobs (default: all)")
      ->required(false)
      ->check(CLI::IsMember({"meshes", "operators", "solutions", "jobs"}).description(""));
  names(add(Command::kWatch, "watch", "Follow a job to its end", " jobs/ID"), "JOB", "jobs/ID")
      ->expected(1)
      ->allow_extra_args(false);
  CLI::App& fetch =
      add(Command::kFetch, "fetch", "Wait for a detached solve or sweep, and write its results",
          " jobs/ID --out=u.vtu");
  names(fetch, "NAME", "jobs/ID or solutions/ID")->expected(1)->allow_extra_args(false);
  AddFetchOptions(fetch, arguments);
  names(add(Command::kCancel, "cancel", "Cancel jobs, for all their clients", " jobs/ID"), "JOB",
        "jobs/ID");
  names(add(Command::kDelete, "delete", "Delete what the server holds", " operators/ID"), "NAME",
        "meshes/ID, operators/ID, solutions/ID, or the jobs/ID of one that has ended, with a "
        "sweep's steps");
  names(add(Command::kPin, "pin", "Keep operators from being evicted", " operators/ID"), "OPERATOR",
        "operators/ID");
  names(add(Command::kUnpin, "unpin", "Let operators be evicted again", " operators/ID"),
        "OPERATOR", "operators/ID");
  CLI::App& upload = add(Command::kUpload, "upload", "Give the server a saved operator", " a.h2op");
  AddValue(upload, "FILE", "", arguments.source, "From h2bem assemble --out")->required();
  upload.add_flag("--pin", arguments.pin, "Keep it from being evicted");
}

absl::Status CompleteServerFlags(const CLI::App& app, Arguments& arguments) {
  if (arguments.server.empty()) arguments.server = VariableFor(app, "--server");
  if (arguments.server.empty()) return CheckWithoutServer(app, arguments);
  if (arguments.threads || arguments.gpus) {
    return absl::InvalidArgumentError(
        absl::StrCat(arguments.threads ? "--threads" : "--gpus", " excludes ",
                     IsGiven(app, "--server") ? "--server" : "H2BEM_SERVER",
                     ": a running server got its threads and GPUs when it started"));
  }
  return ReadEnvironment(app, arguments.connection);
}

}  // namespace h2bem::client
