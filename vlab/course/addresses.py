"""Which network addresses are fit for passwords and tokens."""

from ipaddress import ip_address
from urllib.parse import urlsplit


def is_loopback(host: str) -> bool:
    try:
        return host == "localhost" or ip_address(host).is_loopback
    except ValueError:
        return False


def is_safe_url(url: str) -> bool:
    """Whether tokens may go there: by HTTPS, or by plain HTTP within this computer."""
    try:
        parts = urlsplit(url)
        if not (parts.hostname and url.isascii() and url.isprintable()) or " " in url or parts.port == 0:
            return False
        is_near = parts.scheme == "http" and is_loopback(parts.hostname)
    except ValueError:
        return False
    return parts.username is None and (parts.scheme == "https" or is_near)
