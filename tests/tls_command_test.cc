// The command's flags for TLS and tokens, and what it says when they are wrong.

#include <string>

#include "absl/strings/str_replace.h"
#include "tests/support/certificates.h"
#include "tests/support/command_fixture.h"
#include "tests/support/shared_server.h"

namespace h2bem::client {
namespace {

constexpr const char* kToken = "secret-0123456789abcdef";

class TlsCommandTest : public CommandFixture {
 protected:
  Outcome Status(const std::string& address, Words flags) const {
    flags.insert(flags.begin(), {"status", "--server=" + address});
    const Outcome outcome = H2bem(flags);
    EXPECT_EQ((outcome.out + outcome.err).find("secret-"), std::string::npos);
    return outcome;
  }

  std::string File(const std::string& flag, const std::string& name) const {
    return flag + "=" + keys_.Path(name);
  }

  Certificates keys_;
  const std::string ca_ = File("--tls-ca", "ca.pem");
  const std::string cert_ = File("--tls-cert", "client.pem");
  const std::string key_ = File("--tls-key", "client.key");
  const std::string token_ = "--token-file=" + folder_.Write("token", kToken);
  SharedServer server_ =
      SharedServer(keys_.ServerFlags({token_, File("--tls-client-ca", "ca.pem")}));
};

TEST_F(TlsCommandTest, TakesFilesAsEditorsSaveThem) {
  const auto from_windows = [&](const std::string& name, const std::string& text) {
    return folder_.Write(name, "\xef\xbb\xbf" + absl::StrReplaceAll(text, {{"\n", "\r\n"}}));
  };
  environment_["H2BEM_SERVER"] = server_.address();
  environment_["H2BEM_TLS_CA"] = from_windows("ca", keys_.Read("ca.pem"));
  environment_["H2BEM_TLS_CERT"] = from_windows("cert", keys_.Read("client.pem"));
  environment_["H2BEM_TLS_KEY"] = from_windows("key", keys_.Read("client.key"));
  environment_["H2BEM_TOKEN_FILE"] = from_windows("bom", std::string("\n ") + kToken + " \n");
  EXPECT_EQ(H2bem({"capacitance", "sphere:2", "--no-estimate"}).err, "");

  std::string wide = "\xff\xfe";
  for (const char c : std::string(kToken) + "\r\n") wide += {c, '\0'};
  environment_["H2BEM_TOKEN_FILE"] = folder_.Write("wide", wide);
  EXPECT_EQ(H2bem({"status"}).status, 0);

  // A flag goes before its variable, wherever it stands.
  folder_.Write("wrong", "secret-wrong");
  EXPECT_TRUE(Failed(H2bem({"--token-file=wrong", "status"}), 1, "the token came from wrong"));
}

TEST_F(TlsCommandTest, NamesTheCauseOfAFailedHandshake) {
  const std::string& at = server_.address();
  EXPECT_EQ(Status(at, {ca_, cert_, key_, token_, "--tls-server-name=h2bem.test"}).status, 0);
  EXPECT_TRUE(Failed(Status(at, {token_}), 3, "if the server uses TLS"));
  EXPECT_TRUE(Failed(Status(at, {"--tls"}), 3, "an authority that this system trusts"));
  EXPECT_TRUE(Failed(Status(at, {File("--tls-ca", "other-ca.pem")}), 3, "an authority in /"));
  EXPECT_TRUE(Failed(Status(at, {ca_, "--tls-server-name=other.test"}), 3, "for another name"));
  EXPECT_TRUE(Failed(
      Status(at, {ca_, File("--tls-cert", "stranger.pem"), File("--tls-key", "stranger.key")}), 3,
      "may not trust the certificate"));
  EXPECT_TRUE(Failed(Status(at, {ca_, cert_, File("--tls-key", "stranger.key")}), 3,
                     "the key does not belong"));
  EXPECT_TRUE(Failed(Status(SharedServer().address(), {ca_}), 3, "the server does not use TLS"));
}

TEST_F(TlsCommandTest, NamesWhatIsMissing) {
  const std::string& at = server_.address();
  EXPECT_TRUE(Failed(Status(at, {ca_, cert_, key_}), 1, "give --token-file"));
  EXPECT_TRUE(Failed(Status(at, {ca_, token_}), 1, "--tls-cert"));
  EXPECT_TRUE(Failed(Status(at, {ca_, cert_}), 1, "give both"));
  EXPECT_TRUE(Failed(Status(at, {File("--tls-ca", "ca.key")}), 1, "holds no certificate"));
  EXPECT_TRUE(Failed(Status(at, {ca_, "--token-file=none"}), 1, "cannot read none"));
  folder_.Write("empty", "\r\n");
  EXPECT_TRUE(Failed(Status(at, {ca_, "--token-file=empty"}), 1, "empty holds no token"));
  folder_.Write("two", "secret-one secret-two");
  EXPECT_TRUE(Failed(Status(at, {ca_, "--token-file=two"}), 1, "without spaces"));
  EXPECT_TRUE(Failed(H2bem({"mesh", "sphere:1", ca_}), 2, "--tls-ca requires --server"));
}

}  // namespace
}  // namespace h2bem::client
