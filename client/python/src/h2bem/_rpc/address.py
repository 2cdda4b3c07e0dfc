import ipaddress
import os
import socket
from collections.abc import Iterable, Mapping

from h2bem._arguments import listed
from h2bem._errors import InvalidArgumentError


def is_unix_socket(address: str) -> bool:
    return address.startswith("unix:")


def host_of(address: str) -> str:
    return address.rpartition(":")[0]


def is_on_this_machine(address: str) -> bool:
    try:
        number = ipaddress.ip_address(host_of(address).strip("[]"))
    except ValueError:
        return is_unix_socket(address) or host_of(address) == "localhost"
    return number.is_loopback or number.is_unspecified


def bypasses_proxy(address: str, name: str | None) -> bool:
    """gRPC obeys http_proxy even for this machine, which no proxy can reach. And it compares
    no_proxy with the address alone, and not with the name that stood for it."""
    exempt = os.environ.get("no_grpc_proxy") or os.environ.get("no_proxy", "")  # noqa: SIM112
    endings = tuple(each.strip() for each in exempt.lower().split(",") if each.strip())
    return is_on_this_machine(address) or (name or "").lower().endswith(endings)


def _check(address: str) -> None:
    host, _, port = address.rpartition(":")
    has_port = port.isascii() and port.isdigit() and 0 < int(port) < 65536
    if not (is_unix_socket(address) or (host and "/" not in host and has_port)):
        raise InvalidArgumentError(f"the address is {address!r}: it must be HOST:PORT or unix:PATH")


def _hosts_behind(address: str) -> list[str]:
    """The host's numeric addresses, of one family only, since a machine may have one in each."""
    if is_on_this_machine(address) or address.startswith("["):
        return []
    try:
        found = socket.getaddrinfo(host_of(address), None, type=socket.SOCK_STREAM)
    except (OSError, UnicodeError):
        return []
    numbers = sorted({str(each[4][0]) for each in found})
    return [each for each in numbers if ":" not in each] or [f"[{each}]" for each in numbers]


def list_replicas(
    addresses: str | Iterable[str], earlier: Mapping[str, str | None] | None = None
) -> dict[str, str | None]:
    """Each replica's address, with its host name if that name stands for several replicas.

    Such a name from `earlier` is kept with a single address too, and with its earlier ones if it
    has none.
    """
    replicas: dict[str, str | None] = {}
    for word in listed(addresses):
        address = str(word).strip()
        _check(address)
        name, _, port = address.rpartition(":")
        earlier_hosts = [host_of(each) for each, its in (earlier or {}).items() if its == name]
        hosts = _hosts_behind(address) or earlier_hosts
        if len(hosts) < 2 and not earlier_hosts:
            # gRPC looks the name up again if the server moves.
            replicas[address] = None
            continue
        replicas.update((f"{host}:{port}", name) for host in hosts)
    if not replicas:
        raise InvalidArgumentError("the list of addresses is empty")
    return replicas
