#include "client/rpc/address.h"

#include <arpa/inet.h>
#include <netdb.h>
#include <netinet/in.h>
#include <sys/socket.h>

#include <algorithm>
#include <array>
#include <set>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "client/base/environment.h"
#include "client/base/status_macros.h"

namespace h2bem::client {
namespace {

std::string Host(const std::string& address) { return address.substr(0, address.rfind(':')); }

bool IsIpv6(const std::string& host) { return absl::StrContains(host, ':'); }

std::vector<std::string> AskSystem(const std::string& host) {
  addrinfo wanted = {};
  wanted.ai_socktype = SOCK_STREAM;
  addrinfo* found = nullptr;
  if (getaddrinfo(host.c_str(), nullptr, &wanted, &found) != 0) return {};
  std::vector<std::string> numbers;
  for (const addrinfo* each = found; each != nullptr; each = each->ai_next) {
    std::array<char, NI_MAXHOST> text = {};
    if (getnameinfo(each->ai_addr, each->ai_addrlen, text.data(), text.size(), nullptr, 0,
                    NI_NUMERICHOST) == 0) {
      numbers.emplace_back(text.data());
    }
  }
  freeaddrinfo(found);
  return numbers;
}

// The host's numeric addresses, with brackets for IPv6. They are of one family only, since a
// machine may have an address in each.
std::set<std::string> HostsBehind(const std::string& address, const Resolver& resolver) {
  if (IsOnThisMachine(address) || address.starts_with('[')) return {};
  const std::vector<std::string> numbers =
      resolver ? resolver(Host(address)) : AskSystem(Host(address));
  const bool takes_ipv6 = std::ranges::all_of(numbers, IsIpv6);
  std::set<std::string> hosts;
  for (const std::string& number : numbers) {
    if (IsIpv6(number) == takes_ipv6) hosts.insert(takes_ipv6 ? "[" + number + "]" : number);
  }
  return hosts;
}

}  // namespace

absl::Status CheckAddress(const std::string& address) {
  const size_t colon = address.rfind(':');
  int port = 0;
  if (IsUnixSocket(address) ||
      (colon != std::string::npos && colon > 0 &&
       address.find_first_of("/,") == std::string::npos &&
       absl::SimpleAtoi(address.substr(colon + 1), &port) && port > 0 && port < 65536)) {
    return absl::OkStatus();
  }
  return absl::InvalidArgumentError(
      absl::StrCat("the address is '", address, "'; it must be HOST:PORT or unix:PATH"));
}

bool IsUnixSocket(const std::string& address) { return address.starts_with("unix:"); }

bool IsOnThisMachine(const std::string& address) {
  const std::string host = Host(address);
  if (in_addr number = {}; inet_pton(AF_INET, host.c_str(), &number) == 1) {
    return number.s_addr == INADDR_ANY || ntohl(number.s_addr) >> 24 == IN_LOOPBACKNET;
  }
  return IsUnixSocket(address) || host == "localhost" || host == "[::1]" || host == "[::]";
}

bool BypassesProxy(const ConnectOptions& options) {
  if (IsOnThisMachine(options.address)) return true;
  std::string exempt = EnvironmentVariable("no_grpc_proxy");
  if (exempt.empty()) exempt = EnvironmentVariable("no_proxy");
  const std::vector<absl::string_view> endings =
      absl::StrSplit(exempt, ',', absl::SkipWhitespace());
  return std::ranges::any_of(endings, [&](absl::string_view ending) {
    return absl::EndsWithIgnoreCase(options.host_name, absl::StripAsciiWhitespace(ending));
  });
}

absl::StatusOr<std::vector<ConnectOptions>> ListReplicas(
    const ConnectOptions& options, const std::vector<ConnectOptions>& earlier) {
  std::vector<ConnectOptions> replicas;
  const auto add = [&](const ConnectOptions& replica) {
    if (std::ranges::count(replicas, replica.address, &ConnectOptions::address) == 0) {
      replicas.push_back(replica);
    }
  };
  for (const absl::string_view word : absl::StrSplit(options.address, ',')) {
    const std::string address(absl::StripAsciiWhitespace(word));
    CLIENT_RETURN_IF_ERROR(CheckAddress(address));
    ConnectOptions replica = options;
    replica.address = address;
    std::set<std::string> hosts = HostsBehind(address, options.resolver);
    std::set<std::string> earlier_hosts;
    for (const ConnectOptions& each : earlier) {
      if (each.host_name == Host(address)) earlier_hosts.insert(Host(each.address));
    }
    if (hosts.empty()) hosts = earlier_hosts;
    if (hosts.size() < 2 && earlier_hosts.empty()) {
      // gRPC looks the name up again if the server moves.
      add(replica);
      continue;
    }
    replica.host_name = Host(address);
    if (options.uses_tls() && options.tls_server_name.empty()) {
      replica.tls_server_name = Host(address);
    }
    for (const std::string& host : hosts) {
      replica.address = host + address.substr(address.rfind(':'));
      add(replica);
    }
  }
  return replicas;
}

}  // namespace h2bem::client
