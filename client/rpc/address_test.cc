// Nothing here opens a connection or asks a name server.

#include "client/rpc/address.h"

#include <cstdlib>

#include "client/rpc/secrets.h"
#include "client/testing/scratch_folder.h"
#include "client/testing/status.h"
#include "gtest/gtest.h"

namespace h2bem::client {
namespace {

using Words = std::vector<std::string>;

Words Resolve(const std::string& host) {
  if (host == "pods.test") return {"192.0.2.2", "2001:db8::1", "192.0.2.1", "192.0.2.2"};
  if (host == "six.test") return {"2001:db8::1", "2001:db8::2"};
  return host == "dual.test" ? Words{"192.0.2.3", "2001:db8::3"} : Words{};
}

Words Addresses(const std::string& list) {
  Words addresses;
  for (const ConnectOptions& each : Must(ListReplicas({.address = list, .resolver = Resolve}))) {
    EXPECT_FALSE(each.uses_tls());
    addresses.push_back(each.address);
  }
  return addresses;
}

TEST(AddressTest, ANameStandsForItsAddressesOnlyIfItHasSeveral) {
  EXPECT_EQ(Addresses("pods.test:1"), (Words{"192.0.2.1:1", "192.0.2.2:1"}));
  EXPECT_EQ(Addresses("six.test:1"), (Words{"[2001:db8::1]:1", "[2001:db8::2]:1"}));
  EXPECT_EQ(Addresses("dual.test:1, unknown.test:2,unix:/a,dual.test:1"),
            (Words{"dual.test:1", "unknown.test:2", "unix:/a"}));
  EXPECT_TRUE(Fails(ListReplicas({.address = "a.test:1,", .resolver = Resolve}),
                    absl::StatusCode::kInvalidArgument, "HOST:PORT"));
}

TEST(AddressTest, ANameThatHadSeveralAddressesKeepsToAddresses) {
  const auto earlier = Must(ListReplicas({.address = "pods.test:1", .resolver = Resolve}));
  const auto later = [&](const Words& numbers) {
    return Must(ListReplicas(
        {.address = "pods.test:1", .resolver = [&](const std::string&) { return numbers; }},
        earlier));
  };
  EXPECT_EQ(later({"192.0.2.7"}).at(0).address, "192.0.2.7:1");
  EXPECT_EQ(later({}).size(), 2);
}

TEST(AddressTest, NoProxyAppliesToTheNameThatStoodForAnAddress) {
  const ConnectOptions replica =
      Must(ListReplicas({.address = "pods.test:1", .resolver = Resolve})).front();
  unsetenv("no_grpc_proxy");
  for (const auto& [exempt, applies] :
       {std::pair("localhost, .TEST", true), {".svc,", false}, {"", false}}) {
    setenv("no_proxy", exempt, 1);
    EXPECT_EQ(BypassesProxy(replica), applies) << exempt;
  }
}

TEST(AddressTest, ATokenLeavesThisMachineOnlyUnderTls) {
  const ScratchFolder folder;
  const std::string file = folder.Write("token", "abc\n");
  for (const char* near : {"localhost:1", "127.0.0.9:1", "[::1]:1", "unix:/a"}) {
    EXPECT_EQ(Must(ReadSecrets({.address = near, .token_file = file})).token, "abc");
  }
  for (const char* far : {"192.0.2.1:1", "127.example.test:1", "localhost.test:1"}) {
    EXPECT_TRUE(Fails(ReadSecrets({.address = far, .token_file = file}),
                      absl::StatusCode::kFailedPrecondition, "in clear"));
    EXPECT_EQ(Must(ReadSecrets({.address = far, .tls = true, .token_file = file})).token, "abc");
  }
}

}  // namespace
}  // namespace h2bem::client
