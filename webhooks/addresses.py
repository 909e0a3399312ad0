"""Where a webhook may go: public addresses, and the private networks that the server's settings allow."""

import socket
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network

from django.conf import settings
from django.utils.translation import gettext as _
from urllib3.exceptions import LocationParseError
from urllib3.util import Url, parse_url

Address = IPv4Address | IPv6Address

_NAT64 = ip_network("64:ff9b::/96")


class BadAddress(Exception):
    pass


def checked_url(text: str) -> Url:
    """All that can be known without asking a name server."""
    try:
        url = parse_url(text)
    except LocationParseError:
        url = Url()
    if url.scheme not in ("http", "https") or not url.host or url.auth:
        raise BadAddress(_("Give an address that starts with https:// or http://, with no password in it."))
    host = host_of(url).rstrip(".")
    try:
        _check(ip_address("127.0.0.1" if host.rpartition(".")[2] == "localhost" else host))
    except ValueError:
        # It is a name, which is checked at each attempt.
        return url
    return url


def host_of(url: Url) -> str:
    return str(url.host).strip("[]")


def resolve(host: str) -> list[str]:
    return [str(found[4][0]) for found in socket.getaddrinfo(host, None, type=socket.SOCK_STREAM)]


def allowed_addresses(url: Url) -> list[str]:
    """The connection goes to one of these, and never to a second look-up, whose answer might differ."""
    addresses = list(dict.fromkeys(resolve(host_of(url))))
    for address in addresses:
        _check(ip_address(address))
    return addresses


def _check(address: Address) -> None:
    address = _unwrapped(address)
    is_public = address.is_global and not (address.is_multicast or address.is_reserved)
    if is_public and not getattr(address, "is_site_local", False):
        return
    if not any(address in network for network in settings.WEBHOOK_NETWORKS):
        message = _(
            "%(address)s is a private address. To allow it, list its network in GUIDEWORD_WEBHOOK_NETWORKS."
        )
        raise BadAddress(message % {"address": address})


def _unwrapped(address: Address) -> Address:
    """An IPv6 address can carry an IPv4 one."""
    if isinstance(address, IPv4Address):
        return address
    if address in _NAT64:
        return IPv4Address(address.packed[-4:])
    return address.ipv4_mapped or address.sixtofour or address
