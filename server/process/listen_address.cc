#include "server/process/listen_address.h"

#include <netdb.h>
#include <netinet/in.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <cerrno>
#include <cstddef>
#include <filesystem>
#include <memory>
#include <system_error>

#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/strip.h"
#include "engine/base/status_macros.h"
#include "server/base/errors.h"

namespace h2bem::server {
namespace {

constexpr size_t kMaxSocketPathBytes = sizeof(sockaddr_un::sun_path) - 1;

absl::Status CannotListen(const ListenAddress& address, absl::string_view reason) {
  return absl::UnavailableError(
      absl::StrCat("cannot listen on ", address.ToString(), ": ", reason));
}

absl::Status CannotListen(const ListenAddress& address, int error) {
  return CannotListen(address, std::system_category().message(error));
}

// Binds a socket and closes it again. Returns 0 or errno.
int TryBind(const sockaddr* address, socklen_t length) {
  const int descriptor = socket(address->sa_family, SOCK_STREAM, 0);
  if (descriptor < 0) return errno;
  // gRPC sets this too, so that connections left by an earlier server do not hold the port.
  const int on = 1;
  setsockopt(descriptor, SOL_SOCKET, SO_REUSEADDR, &on, sizeof(on));
  const int error = bind(descriptor, address, length) == 0 ? 0 : errno;
  close(descriptor);
  return error;
}

bool NobodyListens(const sockaddr* address, socklen_t length) {
  const int descriptor = socket(address->sa_family, SOCK_STREAM | SOCK_NONBLOCK, 0);
  if (descriptor < 0) return false;
  const bool refused = connect(descriptor, address, length) != 0 && errno == ECONNREFUSED;
  close(descriptor);
  return refused;
}

absl::Status CheckSocketIsFree(const ListenAddress& address) {
  sockaddr_un local = {};
  local.sun_family = AF_UNIX;
  address.socket_path.copy(local.sun_path, kMaxSocketPathBytes);
  const auto* generic = reinterpret_cast<const sockaddr*>(&local);
  std::error_code ignored;
  if (std::filesystem::is_socket(address.socket_path, ignored) &&
      NobodyListens(generic, sizeof(local))) {
    return absl::OkStatus();  // A killed server left it, and gRPC replaces it.
  }
  if (const int error = TryBind(generic, sizeof(local)); error != 0) {
    return CannotListen(address, error);
  }
  std::filesystem::remove(address.socket_path, ignored);
  return absl::OkStatus();
}

using Addresses = std::unique_ptr<addrinfo, void (*)(addrinfo*)>;

absl::StatusOr<Addresses> Resolve(const ListenAddress& address) {
  const std::string host(absl::StripSuffix(absl::StripPrefix(address.host, "["), "]"));
  addrinfo hints = {};
  hints.ai_socktype = SOCK_STREAM;
  addrinfo* first = nullptr;
  if (const int error =
          getaddrinfo(host.c_str(), absl::StrCat(address.port).c_str(), &hints, &first);
      error != 0) {
    return CannotListen(address, gai_strerror(error));
  }
  return Addresses(first, freeaddrinfo);
}

bool IsLoopback(const sockaddr* address) {
  if (address->sa_family == AF_INET6)
    return IN6_IS_ADDR_LOOPBACK(&reinterpret_cast<const sockaddr_in6*>(address)->sin6_addr);
  return ntohl(reinterpret_cast<const sockaddr_in*>(address)->sin_addr.s_addr) >>
             IN_CLASSA_NSHIFT ==
         IN_LOOPBACKNET;
}

absl::Status CheckPortIsFree(const ListenAddress& address) {
  H2BEM_ASSIGN_OR_RETURN(const Addresses first, Resolve(address));
  // One usable address is enough, since "localhost" includes ::1 even where IPv6 is off.
  bool usable = false;
  int error = 0;
  for (const addrinfo* each = first.get(); each != nullptr; each = each->ai_next) {
    error = TryBind(each->ai_addr, each->ai_addrlen);
    if (error == EADDRINUSE) return CannotListen(address, error);
    usable |= error == 0;
  }
  return usable ? absl::OkStatus() : CannotListen(address, error);
}

}  // namespace

std::string ListenAddress::ToString() const {
  return is_unix() ? absl::StrCat("unix:", socket_path) : absl::StrCat(host, ":", port);
}

std::string ListenAddress::ToUri() const {
  if (!is_unix()) return ToString();
  return "unix:" +
         absl::StrReplaceAll(socket_path, {{"%", "%25"}, {"?", "%3F"}, {"#", "%23"}, {"//", "/"}});
}

bool IsLocal(const ListenAddress& address) {
  if (address.is_unix()) return true;
  const absl::StatusOr<Addresses> first = Resolve(address);
  if (!first.ok()) return false;
  for (const addrinfo* each = first->get(); each != nullptr; each = each->ai_next) {
    if (!IsLoopback(each->ai_addr)) return false;
  }
  return true;
}

absl::StatusOr<ListenAddress> ParseListenAddress(absl::string_view text, absl::string_view flag) {
  ListenAddress address;
  if (absl::string_view path = text; absl::ConsumePrefix(&path, "unix:")) {
    if (path.empty() || path.size() > kMaxSocketPathBytes) {
      return InvalidField(flag, Quoted(text),
                          absl::StrCat("the path must have 1 to ", kMaxSocketPathBytes, " bytes"));
    }
    address.socket_path = std::string(path);
    return address;
  }
  constexpr int kMaxPort = 65535;
  const size_t colon = text.rfind(':');
  if (colon == absl::string_view::npos || colon == 0 ||
      !absl::SimpleAtoi(text.substr(colon + 1), &address.port) || address.port < 0 ||
      address.port > kMaxPort) {
    return InvalidField(flag, Quoted(text),
                        "it must be HOST:PORT, with a port from 0 to 65535, or unix:PATH");
  }
  address.host = std::string(text.substr(0, colon));
  if (absl::StrContains(address.host, ':') &&
      !(address.host.starts_with('[') && address.host.ends_with(']'))) {
    return InvalidField(flag, Quoted(text), "an IPv6 address must be in brackets: [::1]:PORT");
  }
  return address;
}

absl::Status CheckAddressIsFree(const ListenAddress& address) {
  return address.is_unix() ? CheckSocketIsFree(address) : CheckPortIsFree(address);
}

}  // namespace h2bem::server
