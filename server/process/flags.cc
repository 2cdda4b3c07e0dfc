#include "server/process/flags.h"

#include <CLI/CLI.hpp>
#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <map>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "server/base/version.h"

namespace h2bem::server {
namespace {

constexpr int kMaxThreads = 4096;

constexpr const char* kPrivateFlag = "--exit-on-stdin-close";

constexpr const char* kExamples = R"(Examples:
  h2bem-server                                  serve this machine, on port 50051
  h2bem-server --listen=127.0.0.1:0 --threads=8 pick a free port, and compute on 8 threads
  h2bem-server --device=cuda --gpus=0,2         compute on two of the GPUs, or fail to start
  h2bem-server --state-dir=state --memory=60GB  keep everything across a restart
  h2bem-server --listen=0.0.0.0:50051 --tls-cert=cert.pem --tls-key=key.pem --token-file=tokens

Once it serves, it prints "listening on ADDRESS". Then, for example:
  h2bem assemble sphere:32 --operator=single-layer --server=127.0.0.1:50051

A flag such as --state-dir may come from the variable H2BEM_SERVER_STATE_DIR instead.
SIGTERM or Ctrl-C stops the server after its grace period, and a second one at once.)";

std::vector<int> ParseGpus(const std::string& list) {
  std::vector<int> gpus;
  for (const absl::string_view word : absl::StrSplit(list, ',')) {
    int index = 0;
    if (!std::ranges::all_of(word, absl::ascii_isdigit) || !absl::SimpleAtoi(word, &index)) {
      throw CLI::ValidationError(absl::StrCat(
          "--gpus is '", list, "': it must be indices from 0 with commas between, such as 0,2"));
    }
    if (std::ranges::count(gpus, index) > 0) {
      throw CLI::ValidationError(
          absl::StrCat("--gpus is '", list, "': it must not name GPU ", index, " twice"));
    }
    gpus.push_back(index);
  }
  return gpus;
}

// A number, perhaps with a unit as Kubernetes or systemd's users write it: 500MB, 1.5G or 64GiB.
int64_t ParseSize(const char* flag, const std::string& text) {
  const size_t digits = std::min(text.find_first_not_of("0123456789."), text.size());
  const std::string unit = absl::AsciiStrToLower(absl::StripAsciiWhitespace(text.substr(digits)));
  absl::string_view prefix = absl::StripSuffix(unit, "b");
  const double base = prefix.size() == 2 && absl::ConsumeSuffix(&prefix, "i") ? 1024 : 1000;
  const size_t power = prefix.empty() ? 0 : absl::string_view("kmgt").find(prefix) + 1;
  double bytes = 0;
  if (absl::SimpleAtod(text.substr(0, digits), &bytes) &&
      prefix.size() == std::min<size_t>(power, 1)) {
    bytes *= std::pow(base, power);
    if (bytes >= 1 && bytes < 1e18) return static_cast<int64_t>(bytes);
  }
  throw CLI::ValidationError(
      absl::StrCat(flag, " is '", text, "': it must be a size such as 500MB or 64GiB"));
}

CLI::Option* AddSize(CLI::App& app, const char* flag, int64_t& bytes, const char* help) {
  return app
      .add_option_function<std::string>(
          flag, [flag, &bytes](const std::string& text) { bytes = ParseSize(flag, text); }, help)
      ->type_name("SIZE");
}

void AddLimits(CLI::App& app, Limits& limits) {
  app.option_defaults()->group("Limits");
  const auto add_count = [&](const char* flag, int64_t& count, int64_t most, const char* help) {
    app.add_option(flag, count, help)
        ->type_name("N")
        ->check(CLI::Range(int64_t{1}, most).description(""))
        ->capture_default_str();
  };
  const auto add_time = [&](const char* flag, absl::Duration& time, double least,
                            const char* help) {
    app.add_option_function<double>(
           flag, [&time](double seconds) { time = absl::Seconds(seconds); }, help)
        ->type_name("SECONDS")
        ->check(CLI::Range(least, 1e9).description(""))
        ->default_str(absl::StrCat(absl::ToDoubleSeconds(time)));
  };
  add_count("--max-triangles", limits.max_triangles, INT32_MAX, "In one mesh");
  AddSize(app, "--max-mesh-bytes", limits.max_mesh_bytes, "Of a mesh's file or arrays")
      ->default_str("8GiB");
  AddSize(app, "--max-state-bytes", limits.max_state_bytes,
          "Of the state directory, where unused operators and meshes then make way");
  add_count("--max-formula-length", limits.max_formula_length, 19'999, "In bytes");
  add_count("--max-queued-jobs", limits.max_queued_jobs, 1'000'000, "That wait to run");
  add_count("--max-streams", limits.max_streams, 20'000, "Streaming calls that are open at once");
  add_count("--max-points", limits.max_points, INT32_MAX, "In one request for a field");
  add_time("--stall-timeout", limits.stall_timeout, 0.1,
           "How long a call waits for its client to read or write");
  add_time("--solution-lifetime", limits.solution_lifetime, 0.1,
           "How long an attached job's solution may lie unused");
  add_time("--grace-period", limits.grace_period, 0, "For running work after SIGTERM");
}

void AddSecurity(CLI::App& app, SecurityOptions& security) {
  app.option_defaults()->group("Security");
  // An unset shell variable must not switch a protection off.
  const auto refuse_empty = [](const std::string& text) {
    return std::string(text.empty() ? "the value is empty" : "");
  };
  const auto add_file = [&](const char* flag, std::string& path, const char* help) {
    app.add_option(flag, path, help)->type_name("FILE")->check(refuse_empty);
  };
  add_file("--tls-cert", security.tls_cert, "The server's certificate and its chain, in PEM");
  add_file("--tls-key", security.tls_key, "Its private key");
  add_file("--tls-client-ca", security.tls_client_ca,
           "Clients need a certificate from one of these authorities");
  add_file("--token-file", security.token_file,
           "Clients need one of these bearer tokens, one on each line");
  app.add_flag("--insecure", security.insecure, "Listen beyond loopback without authentication");
}

void AddMonitoring(CLI::App& app, Flags& flags) {
  app.option_defaults()->group("Monitoring");
  app.add_option("--health-listen", flags.health_listen,
                 "A second port, in clear, with only the health service")
      ->type_name("ADDRESS");
  app.add_option("--metrics-listen", flags.metrics_listen,
                 "Serve /metrics for Prometheus, over HTTP")
      ->type_name("ADDRESS");
  app.add_option("--log-level", flags.log_level, "What to log on standard error")
      ->check(CLI::IsMember({"trace", "debug", "info", "warn", "error", "off"}))
      ->capture_default_str();
  app.add_option("--log-format", flags.log_format, "Of the log's lines")
      ->check(CLI::IsMember({"text", "json"}))
      ->capture_default_str();
}

// The flags from the environment, and then the words. CLI11's own way would pass over a bad value.
std::vector<std::string> WithEnvironment(const CLI::App& app,
                                         const std::vector<std::string>& words) {
  const auto is_given = [&](const std::string& flag) {
    return std::ranges::any_of(words, [&](const std::string& word) {
      return word == flag || word.starts_with(flag + "=");
    });
  };
  // A private server has its client's environment, which is not meant for it.
  if (is_given(kPrivateFlag)) return words;
  std::vector<std::string> all;
  for (const CLI::Option* option : app.get_options()) {
    const std::string flag = option->get_name();
    if (is_given(flag) || flag == "--help" || flag == "--version" || flag == kPrivateFlag) continue;
    const std::string variable =
        "H2BEM_SERVER" + absl::AsciiStrToUpper(absl::StrReplaceAll(flag.substr(1), {{"-", "_"}}));
    const char* value = std::getenv(variable.c_str());
    if (value != nullptr && *value != '\0') all.push_back(absl::StrCat(flag, "=", value));
  }
  all.insert(all.end(), words.begin(), words.end());
  return all;
}

}  // namespace

std::variant<Flags, int> ParseFlags(int argc, const char* const* argv) {
  const std::map<std::string, Device> devices = {
      {"auto", Device::kAuto}, {"cpu", Device::kCpu}, {"cuda", Device::kCuda}};
  Flags flags;
  ServerOptions& server = flags.server;
  std::string device = "auto";
  std::string state_dir;

  CLI::App app("Assembles and applies boundary integral operators, over gRPC.", "h2bem-server");
  app.footer(kExamples);
  app.set_version_flag("--version", std::string("h2bem-server ") + kVersion);
  app.add_option("--listen", flags.listen, "HOST:PORT or unix:PATH; port 0 picks a free one")
      ->type_name("ADDRESS")
      ->capture_default_str();
  app.add_option("--device", device, "Where to compute, unless a request says otherwise")
      ->check(CLI::IsMember(devices))
      ->capture_default_str();
  app.add_option_function<std::string>(
         "--gpus", [&server](const std::string& list) { server.gpus = ParseGpus(list); },
         "The GPUs to use, among those that CUDA_VISIBLE_DEVICES leaves; by default all")
      ->type_name("I,J,...");
  app.add_option("--threads", flags.threads,
                 "Computing threads; by default the cores that the cgroup allows")
      ->check(CLI::Range(1, kMaxThreads));
  AddSize(app, "--memory", server.memory_bytes,
          "The most to use; by default what the cgroup or the machine has");
  app.add_option("--state-dir", state_dir, "Keep meshes, operators and detached jobs there")
      ->type_name("DIR");
  app.add_flag(kPrivateFlag, flags.exit_on_stdin_close,
               "Exit at once when standard input ends: for a server that belongs to one client");
  AddSecurity(app, server.security);
  AddMonitoring(app, flags);
  AddLimits(app, server.limits);
  try {
    std::vector<std::string> words = WithEnvironment(app, {argv + 1, argv + argc});
    std::ranges::reverse(words);  // CLI11 takes the words in reverse order.
    app.parse(words);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : kUsageExitStatus;
  }
  server.device = devices.at(device);
  server.state_dir = state_dir;
  if (flags.exit_on_stdin_close) {
    // A private server's one client stands in nobody's way, and may want no more than a mesh.
    for (const auto& [flag, time] : {std::pair("--stall-timeout", &server.limits.stall_timeout),
                                     {"--solution-lifetime", &server.limits.solution_lifetime}}) {
      if (app.count(flag) == 0) *time = absl::InfiniteDuration();
    }
    if (app.count("--grace-period") == 0) server.limits.grace_period = absl::ZeroDuration();
    server.defer_gpus = true;
  } else {
    server.job_niceness = 10;
  }
  return flags;
}

}  // namespace h2bem::server
