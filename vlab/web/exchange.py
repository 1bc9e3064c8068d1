"""A request and its reply as plain data, which can pass between processes."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from urllib.parse import quote, urlencode

HTML = "text/html; charset=utf-8"


@dataclass(frozen=True)
class Request:
    path: tuple[str, ...]
    fields: Mapping[str, str] = field(default_factory=dict)
    """Of the query and the form."""
    is_post: bool = False
    upload: bytes = b""
    received: float = 0.0
    """When the server had all of it, which is an answer's time however long it then waits."""
    token: str = ""
    """What this visitor's forms must carry."""
    is_narrow: bool = False

    def __getitem__(self, name: str) -> str:
        return self.fields.get(name, "")


@dataclass(frozen=True)
class Reply:
    body: bytes = b""
    status: int = 200
    media: str = HTML
    location: str = ""
    download: str = ""
    """The name of the file to save it as."""
    is_document: bool = False
    """A page to print, which has its own styles and no script."""


class NotFound(Exception):
    """No page has this address."""


def address(*path: str, **query: object) -> str:
    """A path with its query, from which empty values are left out."""
    fields = urlencode({name: value for name, value in query.items() if value not in (None, "")})
    return "/" + "/".join(quote(part, safe="") for part in path) + f"?{fields}" * bool(fields)


def go_to(location: str) -> Reply:
    """What follows an act, so that a reload does not repeat it."""
    return Reply(status=303, location=location)


def download(text: str, name: str) -> Reply:
    """A text or CSV file. Without the mark, Excel reads other letters in its own code page."""
    is_csv = name.endswith(".csv")
    mark = "\ufeff" * (is_csv and not text.isascii())
    return Reply(
        f"{mark}{text}".encode(), media=f"text/{'csv' if is_csv else 'plain'}; charset=utf-8", download=name
    )
