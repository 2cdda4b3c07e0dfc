#include "server/process/security.h"

#include <grpc/grpc_security_constants.h>
#include <grpcpp/security/auth_metadata_processor.h>
#include <grpcpp/security/server_credentials.h>

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <fstream>
#include <mutex>
#include <optional>
#include <sstream>
#include <system_error>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "engine/base/status_macros.h"
#include "server/base/errors.h"
#include "server/base/log.h"
#include "server/base/ticker.h"
#include "server/process/clear_credentials.h"

namespace h2bem::server {
namespace {

// Compares in a time that does not tell how much of `given` is right.
bool IsSameSecret(absl::string_view given, absl::string_view secret) {
  size_t difference = given.size() ^ secret.size();
  for (size_t i = 0; i < given.size(); ++i)
    difference |= static_cast<unsigned char>(given[i] ^ secret[i % secret.size()]);
  return difference == 0;
}

// Empty for an empty path.
absl::StatusOr<std::string> ReadText(const char* flag, const std::string& path,
                                     const char* expected = "") {
  if (path.empty()) return "";
  const std::ifstream file(path);
  if (!file) return InvalidField(flag, Quoted(path), std::generic_category().message(errno));
  std::ostringstream content;
  content << file.rdbuf();
  const std::string text = content.str();
  if (!absl::StrContains(text, expected))
    return InvalidField(flag, Quoted(path),
                        absl::StrCat("it must be a PEM file with a line that has ", expected));
  return std::string(absl::StripPrefix(text, "\xEF\xBB\xBF"));
}

absl::StatusOr<std::vector<std::string>> ReadTokens(const std::string& path) {
  H2BEM_ASSIGN_OR_RETURN(const std::string text, ReadText("--token-file", path));
  std::vector<std::string> tokens;
  for (int number = 0; absl::string_view line : absl::StrSplit(text, '\n')) {
    ++number;
    line = absl::StripAsciiWhitespace(line);
    if (line.empty() || line.front() == '#') continue;
    if (!std::ranges::all_of(line, absl::ascii_isgraph)) {
      return InvalidField("--token-file", Quoted(path),
                          absl::StrCat("line ", number, " must be one word of printable ASCII"));
    }
    tokens.emplace_back(line);
  }
  if (tokens.empty() && !path.empty())
    return InvalidField("--token-file", Quoted(path), "it must have a token");
  return tokens;
}

// The tokens of a file, which it reads again every second. Thread-safe.
class Tokens {
 public:
  Tokens(std::string path, std::vector<std::string> first)
      : path_(std::move(path)), tokens_(std::move(first)) {
    // A pipe can be read only once.
    if (std::error_code ignored; std::filesystem::is_regular_file(path_, ignored))
      reader_.emplace(absl::Seconds(1), [this] { ReadAgain(); });
  }

  bool are_required() const { return !path_.empty(); }

  bool Contains(absl::string_view given) const {
    const std::scoped_lock lock(mutex_);
    return std::ranges::count_if(
               tokens_, [&](const std::string& token) { return IsSameSecret(given, token); }) > 0;
  }

 private:
  // A file may be missing or empty for a moment while it is being replaced.
  void ReadAgain() {
    absl::StatusOr<std::vector<std::string>> read = ReadTokens(path_);
    if (!read.ok() && read.status() != last_read_)
      Log(LogLevel::kError, "{}. The earlier tokens stay in force",
          std::string(read.status().message()));
    last_read_ = read.status();
    const std::scoped_lock lock(mutex_);
    if (!read.ok() || *read == tokens_) return;
    tokens_ = *std::move(read);
    Log(LogLevel::kInfo, "--token-file has changed, and now has {} tokens", tokens_.size());
  }

  const std::string path_;
  mutable std::mutex mutex_;
  std::vector<std::string> tokens_;
  absl::Status last_read_;
  std::optional<Ticker> reader_;
};

// It sees each call before its request is read, those of reflection too.
class Doorkeeper final : public grpc::AuthMetadataProcessor {
 public:
  Doorkeeper(const SecurityOptions& options, std::vector<std::string> tokens)
      : tokens_(options.token_file, std::move(tokens)),
        needs_certificate_(!options.tls_client_ca.empty()) {}

  bool IsBlocking() const override { return false; }

  grpc::Status Process(const InputMetadata& metadata, grpc::AuthContext* context,
                       OutputMetadata* /*consumed*/, OutputMetadata* /*response*/) override {
    const auto value = [&](const char* key) {
      const auto found = metadata.find(key);
      return metadata.count(key) == 1
                 ? absl::string_view(found->second.data(), found->second.size())
                 : "";
    };
    const absl::string_view method = value(":path");
    if (method == "/grpc.health.v1.Health/Check" || method == "/grpc.health.v1.Health/Watch")
      return grpc::Status::OK;
    // The handshake has verified a certificate that is there.
    if (needs_certificate_ &&
        context->FindPropertyValues(GRPC_X509_PEM_CERT_PROPERTY_NAME).empty()) {
      return {grpc::StatusCode::UNAUTHENTICATED, "this server needs a client certificate"};
    }
    if (!tokens_.are_required()) return grpc::Status::OK;
    constexpr absl::string_view kScheme = "Bearer ";
    const absl::string_view header = value("authorization");
    if (!absl::StartsWithIgnoreCase(header, kScheme))
      return {grpc::StatusCode::UNAUTHENTICATED, "this server needs a bearer token"};
    if (tokens_.Contains(header.substr(kScheme.size()))) return grpc::Status::OK;
    return {grpc::StatusCode::UNAUTHENTICATED, "the bearer token is not one of this server's"};
  }

 private:
  Tokens tokens_;
  bool needs_certificate_;
};

absl::StatusOr<std::shared_ptr<grpc::ServerCredentials>> TlsCredentials(
    const SecurityOptions& options) {
  // A certificate is not required in the handshake, since a health check needs none.
  grpc::SslServerCredentialsOptions tls(options.tls_client_ca.empty()
                                            ? GRPC_SSL_DONT_REQUEST_CLIENT_CERTIFICATE
                                            : GRPC_SSL_REQUEST_CLIENT_CERTIFICATE_AND_VERIFY);
  auto& pair = tls.pem_key_cert_pairs.emplace_back();
  H2BEM_ASSIGN_OR_RETURN(pair.cert_chain,
                         ReadText("--tls-cert", options.tls_cert, "BEGIN CERTIFICATE"));
  H2BEM_ASSIGN_OR_RETURN(pair.private_key, ReadText("--tls-key", options.tls_key, "PRIVATE KEY"));
  H2BEM_ASSIGN_OR_RETURN(tls.pem_root_certs,
                         ReadText("--tls-client-ca", options.tls_client_ca, "BEGIN CERTIFICATE"));
  return grpc::SslServerCredentials(tls);
}

absl::Status CheckCombination(const SecurityOptions& options, const ListenAddress& address) {
  const bool has_tls = !options.tls_cert.empty();
  if (has_tls == options.tls_key.empty() || (!has_tls && !options.tls_client_ca.empty())) {
    return absl::InvalidArgumentError(
        "--tls-cert and --tls-key need each other, and --tls-client-ca needs both");
  }
  if (IsLocal(address)) return absl::OkStatus();
  if (!has_tls && !options.token_file.empty()) {
    return InvalidField("--listen", Quoted(address.ToString()),
                        "beyond loopback, --token-file needs --tls-cert and --tls-key, or the "
                        "tokens would travel in clear");
  }
  if (options.insecure || !options.token_file.empty() || !options.tls_client_ca.empty())
    return absl::OkStatus();
  return InvalidField("--listen", Quoted(address.ToString()),
                      "beyond loopback the server needs --tls-cert and --tls-key, and --token-file "
                      "or --tls-client-ca. To let in everyone who can reach it, give --insecure");
}

}  // namespace

absl::StatusOr<std::shared_ptr<grpc::ServerCredentials>> MakeCredentials(
    const SecurityOptions& options, const ListenAddress& address) {
  H2BEM_RETURN_IF_ERROR(CheckCombination(options, address));
  H2BEM_ASSIGN_OR_RETURN(std::vector<std::string> tokens, ReadTokens(options.token_file));
  std::shared_ptr<grpc::ServerCredentials> credentials;
  if (!options.tls_cert.empty()) {
    H2BEM_ASSIGN_OR_RETURN(credentials, TlsCredentials(options));
  } else if (tokens.empty()) {
    return grpc::InsecureServerCredentials();
  } else {
    credentials = ClearCredentials();
  }
  credentials->SetAuthMetadataProcessor(std::make_shared<Doorkeeper>(options, std::move(tokens)));
  return credentials;
}

}  // namespace h2bem::server
