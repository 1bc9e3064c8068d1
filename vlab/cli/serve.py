"""`vlab serve` and `vlab web`."""

import sys
import warnings
from pathlib import Path
from typing import Annotated

import typer

from vlab.cli.course.options import CourseFolder, count
from vlab.cli.output import say
from vlab.errors import InputError

commands = typer.Typer()

EVERY_ADDRESS = ("0.0.0.0", "::", "")


@commands.command()
def serve(
    folder: CourseFolder,
    host: Annotated[
        str, typer.Option(metavar="ADDRESS", help="Where to listen; 0.0.0.0 lets other computers in.")
    ] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, metavar="N", help="0 takes any free port.")] = 2222,
    max_connections: Annotated[
        int | None,
        typer.Option(min=1, metavar="N", help="How many may be logged in at once; 300 if left out."),
    ] = None,
    idle_minutes: Annotated[
        float | None,
        typer.Option(min=0.01, metavar="N", help="Close a lab left alone for this long; 60 if left out."),
    ] = None,
    web_port: Annotated[
        int | None, typer.Option(min=0, max=65535, metavar="N", help="Serve browsers too, on this port.")
    ] = None,
    url: Annotated[
        str, typer.Option("--url", metavar="URL", help="The address that students open.", show_default=False)
    ] = "",
    certificate: Annotated[
        Path | None, typer.Option(metavar="FILE", help="For HTTPS with no proxy: the certificate, as PEM.")
    ] = None,
    key: Annotated[Path | None, typer.Option(metavar="FILE", help="The certificate's private key.")] = None,
) -> None:
    """Serve a course to students over SSH, and to their browsers."""
    if web_port is None and (url or certificate or key):
        raise InputError("--url, --certificate and --key go with --web-port")
    if sys.platform == "win32":
        raise InputError("vlab serve needs Linux; on Windows, run it inside WSL")
    import socket

    # asyncssh names old kinds of key as it is imported, and an instructor can do nothing about that.
    warnings.filterwarnings("ignore", message=".*deprecated", module="asyncssh")
    from vlab.course.course import Course
    from vlab.server import serving
    from vlab.server.http.listening import WebAddress
    from vlab.server.limits import Limits

    where = None if web_port is None else WebAddress(host, web_port, url, certificate, key)
    course = Course.open(folder, forgiving=True)
    limits = Limits(
        connections=max_connections or Limits.connections,
        idle_seconds=60 * idle_minutes if idle_minutes else Limits.idle_seconds,
    )

    def announce(port: int, fingerprint: str) -> None:
        students = course.students()
        say(f"Serving {course.settings.title} to {count(len(students), 'student')}. Ctrl+C stops it.")
        say(f"Host key fingerprint: {fingerprint}")
        say(f"Students type: ssh -p {port} ID@{socket.gethostname() if host in EVERY_ADDRESS else host}")
        say("On a slow link, ssh -C is quicker.")
        if host.startswith("127.") or host in ("localhost", "::1"):
            say("Only this computer can connect. To let others in, add --host 0.0.0.0")
        if without := sum(course.records.password_hash(student.id) is None for student in students):
            say(
                f"There is no password yet for {count(without, 'student')}: "
                f"vlab course passwords {folder} --out passwords.csv"
            )
        sys.stdout.flush()

    def announce_web(port: int) -> None:
        assert where
        say(f"In a browser: {where.shown(port)}")
        if where.is_behind_proxy:
            say(f"The proxy on this computer must pass that on to http://{where.listens_on}:{port}")
        sys.stdout.flush()

    serving.serve(course, host, port, limits, announce, serving.Web(where, announce_web) if where else None)


@commands.command()
def web(
    port: Annotated[int, typer.Option(min=0, max=65535, metavar="N", help="0 takes any free port.")] = 8642,
) -> None:
    """Work on the labs in a browser on this computer."""
    from vlab.labs.session.progress import Progress
    from vlab.server.http.at_home import serve_at_home

    def announce(url: str) -> None:
        say(f"Open {url} in your browser. Ctrl+C stops it.")
        sys.stdout.flush()

    serve_at_home(Progress.at_home(), port, announce)
