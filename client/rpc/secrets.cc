#include "client/rpc/secrets.h"

#include <algorithm>
#include <cstdint>

#include "absl/status/status.h"
#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "client/base/status_macros.h"
#include "client/io/input_file.h"
#include "client/rpc/address.h"

namespace h2bem::client {
namespace {

// Reads a file of ASCII, which Windows may have saved with a byte order mark, or as UTF-16.
absl::StatusOr<std::string> ReadText(const std::string& path) {
  constexpr int64_t kMostBytes = int64_t{4} << 20;  // The path may name an endless device.
  CLIENT_ASSIGN_OR_RETURN(InputFile file, InputFile::Open(path));
  CLIENT_ASSIGN_OR_RETURN(std::string text, file.Read(kMostBytes));
  if (text.starts_with("\xef\xbb\xbf")) return text.substr(3);
  if (!text.starts_with("\xff\xfe") && !text.starts_with("\xfe\xff")) return text;
  std::erase(text, '\0');
  return text.substr(2);
}

absl::StatusOr<std::string> ReadPem(const std::string& path, const std::string& label) {
  if (path.empty()) return "";
  CLIENT_ASSIGN_OR_RETURN(std::string text, ReadText(path));
  if (!absl::StrContains(text, label + "-----")) {
    return absl::InvalidArgumentError(
        absl::StrCat(path, " holds no ", absl::AsciiStrToLower(label), " in PEM form"));
  }
  return text;
}

absl::StatusOr<std::string> ReadToken(const std::string& path) {
  if (path.empty()) return "";
  CLIENT_ASSIGN_OR_RETURN(const std::string text, ReadText(path));
  for (const absl::string_view line : absl::StrSplit(text, absl::ByAnyChar("\r\n"))) {
    std::string token(absl::StripAsciiWhitespace(line));
    if (token.empty() || token.starts_with('#')) continue;
    if (std::ranges::all_of(token, absl::ascii_isgraph)) return token;
    return absl::InvalidArgumentError(path + ": a token must be printable ASCII, without spaces");
  }
  return absl::InvalidArgumentError(path + " holds no token");
}

}  // namespace

absl::StatusOr<Secrets> ReadSecrets(const ConnectOptions& options) {
  if (options.tls_cert.empty() != options.tls_key.empty()) {
    return absl::InvalidArgumentError(
        "a client certificate and its key go together: give both --tls-cert and --tls-key");
  }
  if (!options.token_file.empty() && !options.uses_tls() && !IsOnThisMachine(options.address)) {
    return absl::FailedPreconditionError(absl::StrCat("the token would travel to ", options.address,
                                                      " in clear; give --tls or --tls-ca"));
  }
  Secrets secrets;
  CLIENT_ASSIGN_OR_RETURN(secrets.authorities, ReadPem(options.tls_ca, "CERTIFICATE"));
  CLIENT_ASSIGN_OR_RETURN(secrets.certificate, ReadPem(options.tls_cert, "CERTIFICATE"));
  CLIENT_ASSIGN_OR_RETURN(secrets.key, ReadPem(options.tls_key, "PRIVATE KEY"));
  if (absl::StrContains(secrets.key, "BEGIN ENCRYPTED") ||
      absl::StrContains(secrets.key, "Proc-Type: 4,ENCRYPTED")) {
    return absl::InvalidArgumentError(
        options.tls_key + ": the key has a passphrase; openssl pkey writes a copy without one");
  }
  CLIENT_ASSIGN_OR_RETURN(secrets.token, ReadToken(options.token_file));
  return secrets;
}

}  // namespace h2bem::client
