"""`vlab course lti`: the LMSs that may launch a course's labs."""

from typing import TYPE_CHECKING, Annotated

import typer

from vlab.cli.course.options import CourseFolder, count, open_course
from vlab.cli.output import say
from vlab.errors import InputError

if TYPE_CHECKING:
    from vlab.course.course import Course

commands = typer.Typer()

SCORES_SHOWN = 50


def _text(metavar: str, words: str, *names: str) -> object:
    return typer.Option(*names, metavar=metavar, help=words, show_default=False)


@commands.command()
def lti(
    folder: CourseFolder,
    issuer: Annotated[str, _text("URL", "The LMS's issuer, which Moodle calls Platform ID.")] = "",
    client_id: Annotated[str, _text("ID", "What the LMS calls this tool.")] = "",
    deployment: Annotated[list[str] | None, _text("ID", "Its deployment; may be repeated.")] = None,
    auth_url: Annotated[str, _text("URL", "The LMS's address for authentication requests.")] = "",
    token_url: Annotated[str, _text("URL", "Its address for access tokens.")] = "",
    keys_url: Annotated[str, _text("URL", "Its public keyset.")] = "",
    context: Annotated[
        list[str] | None, _text("ID", "Let in only this course of the LMS; may be repeated.")
    ] = None,
    remove: Annotated[
        bool, typer.Option("--remove", help="Remove the one with this issuer or client id.")
    ] = False,
    retry: Annotated[
        bool, typer.Option("--retry", help="Try the waiting and refused scores again now.")
    ] = False,
    url: Annotated[str, _text("URL", "This server's address, for the lines to paste.", "--url")] = "",
) -> None:
    """Register an LMS for LTI 1.3. With no options, list them, and the scores that have not reached them."""
    from vlab.course.addresses import is_safe_url
    from vlab.course.lti.tool import Tool
    from vlab.course.store.lti import Platform

    course, issuer, client_id = open_course(folder), issuer.strip(), client_id.strip()
    addresses = {
        "--auth-url": auth_url.strip(),
        "--token-url": token_url.strip(),
        "--keys-url": keys_url.strip(),
    }
    needed = {"--issuer": issuer, "--client-id": client_id, "--deployment": deployment, **addresses}
    if remove:
        _remove(course, issuer, client_id)
    elif any(needed.values()) or context:
        if missing := [name for name, value in needed.items() if not value]:
            raise InputError(f"to register an LMS, also give {', '.join(missing)}")
        if unsafe := next((name for name, value in addresses.items() if not is_safe_url(value)), None):
            raise InputError(f"{unsafe} must be a whole address that starts with https://")
        Tool(course)  # its key is made now, so that the next backup has it
        deployments, contexts = (tuple(one.strip() for one in some or ()) for some in (deployment, context))
        auth_url, token_url, keys_url = addresses.values()
        platform = Platform(issuer, client_id, deployments, auth_url, token_url, keys_url, contexts)
        if known := course.records.lti.platforms().get(platform.name):
            say(f"It replaces the entry with the deployments {', '.join(known.deployments)}.")
        course.records.lti.register(platform)
    if retry:
        course.records.lti.retry()
    _show(course, url.rstrip("/") or course.records.fact("web.url") or "https://YOUR-SERVER")


def _remove(course: "Course", issuer: str, client_id: str) -> None:
    platforms = course.records.lti.platforms().values()
    named = [one for one in platforms if issuer in ("", one.issuer) and client_id in ("", one.client_id)]
    if len(named) != 1 or not (issuer or client_id):
        raise InputError("--remove needs the --issuer or --client-id of just one registered LMS")
    course.records.lti.remove(named[0])
    say(f"Removed {named[0].issuer}. Its students and their work stay, but no more scores go to it.")


def _show(course: "Course", url: str) -> None:
    records = course.records.lti
    say("Paste these into the LMS:")
    say(f"  Tool URL, redirect URI and deep linking URL  {url}/lti/launch")
    say(f"  Login URL                                    {url}/lti/login")
    say(f"  Public keyset URL                            {url}/lti/keys")
    say("  Custom parameter of a link made by hand      lab=LAB")
    if not (platforms := records.platforms().values()):
        say("\nNo LMS is registered yet. `vlab course lti --help` says what to bring back from it.")
    for one in platforms:
        say(f"\n{one.issuer}, client id {one.client_id}, deployment {', '.join(one.deployments)}")
        say(f"  Contexts let in: {', '.join(one.contexts) or 'every course there'}.")
        for context, learners in records.contexts(one).items():
            say(f"  {count(learners, 'learner')} came from the context {context or 'with no id'}.")
    if waiting := records.waiting():
        say(f"\n{count(len(waiting), 'score')} not yet in the LMS:")
    elif platforms:
        say("\nNo score is waiting or refused.")
    for row in waiting[:SCORES_SHOWN]:
        state, why = (
            "refused" if row.is_refused else "waiting",
            row.problem or "it is sent while `vlab serve` runs",
        )
        say(f"  {row.student}, {row.link.exercise}: {state}: {why}")
