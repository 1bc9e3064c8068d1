"""The cookies of a course's site."""

from starlette.requests import Request as Incoming


class Cookies:
    """A cookie that must work in an LMS's frame is kept under a name of its own, and stands over a plain one.

    Plain HTTP is only on loopback. There a browser takes a Secure cookie, but other clients need a plain one.
    """

    def __init__(self, name: str, is_secure: bool) -> None:
        self._name, self._is_secure = f"{'__Host-' * is_secure}{name}", is_secure

    def read(self, incoming: Incoming, which: str = "") -> str:
        name = self._name + which
        return incoming.cookies.get(f"{name}-framed") or incoming.cookies.get(name, "")

    def keep(
        self, incoming: Incoming, value: str, which: str = "", *, framed: bool = False, seconds: int = 0
    ) -> None:
        """An empty value forgets it."""
        plain = f"SameSite=Lax{'; Secure' * self._is_secure}"
        kinds = {
            self._name + which: (value * (not (framed and self._is_secure)), plain),
            f"{self._name}{which}-framed": (value * framed, "SameSite=None; Secure; Partitioned"),
        }
        for name, (text, attributes) in kinds.items():
            if text or name in incoming.cookies:
                life = f"; Max-Age={seconds if text else 0}" * bool(seconds or not text)
                incoming.state.cookies.append(f"{name}={text}; Path=/; HttpOnly; {attributes}{life}")
