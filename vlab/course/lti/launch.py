"""Checking a launch, and taking in the learner and the link that it names."""

import hashlib
import hmac
from typing import Any

import msgspec
from joserfc import jws
from joserfc.errors import JoseError
from msgspec import Struct, field

from vlab.course.addresses import is_safe_url
from vlab.course.course import Course
from vlab.course.lti.calls import Caller, CallFailed
from vlab.course.lti.tool import ALGORITHM, LINKING, LTI, VERSION
from vlab.course.store.lti import Link, Platform
from vlab.course.store.student import Student
from vlab.errors import InputError, Refused
from vlab.messages import tr
from vlab.quantities.spelling import fold, visible

LEEWAY_SECONDS, LOGIN_SECONDS = 60, 600
LONGEST_NAME = 200
RESOURCE, PICKING = "LtiResourceLinkRequest", "LtiDeepLinkingRequest"
MEMBERSHIP, SCOPE = (
    "http://purl.imsglobal.org/vocab/lis/v2/membership",
    "https://purl.imsglobal.org/spec/lti-ags/scope/",
)
STAFF = ("Instructor", "ContentDeveloper", "Administrator")


class Named(Struct):
    id: str | int = ""


class Grading(Struct):
    scope: list[str] = []
    lineitem: str | None = None
    lineitems: str | None = None


class Picking(Struct):
    deep_link_return_url: str
    accept_multiple: bool | str = True
    data: Any = None


class Presentation(Struct):
    return_url: str | None = None


class Launch(Struct, kw_only=True):
    """The claims of a platform's token that vlab uses."""

    iss: str
    aud: str | list[str]
    azp: str | None = None
    sub: str = ""
    exp: float
    iat: float
    nonce: str
    name: str | None = None
    email: str | None = None
    kind: str = field(name=f"{LTI}message_type")
    version: str = field(name=f"{LTI}version")
    deployment: str = field(name=f"{LTI}deployment_id")
    roles: list[str] = field(name=f"{LTI}roles", default_factory=list)
    context: Named = field(name=f"{LTI}context", default_factory=Named)
    link: Named = field(name=f"{LTI}resource_link", default_factory=Named)
    custom: dict[str, Any] | list[Any] | None = field(name=f"{LTI}custom", default=None)
    presentation: Presentation = field(name=f"{LTI}launch_presentation", default_factory=Presentation)
    grading: Grading = field(
        name="https://purl.imsglobal.org/spec/lti-ags/claim/endpoint", default_factory=Grading
    )
    picking: Picking | None = field(name=f"{LINKING}deep_linking_settings", default=None)

    def has_role(self, *names: str) -> bool:
        """In this course of the LMS. Canvas also lists what a person is in the whole institution."""
        own = (role.removeprefix(MEMBERSHIP).lstrip("#/").partition("#")[0] for role in self.roles)
        return any(role in names for role in own)

    @property
    def is_staff(self) -> bool:
        return self.has_role(*STAFF)

    @property
    def lab(self) -> str:
        custom = self.custom if isinstance(self.custom, dict) else {}
        return next((str(value).strip() for name, value in custom.items() if name.lower() == "lab"), "")


async def verified(caller: Caller, platform: Platform, token: str, nonce: str, now: float) -> Launch:
    """Raises Refused, in words for whoever clicked the link."""
    try:
        key = await caller.key(platform, str(jws.extract_compact(token.encode()).headers().get("kid", "")))
        if key is None:
            raise Refused(tr("It is signed with a key that vlab does not know. Try again in ten seconds."))
        payload = jws.deserialize_compact(token, key, algorithms=[ALGORITHM]).payload
        launch = msgspec.json.decode(payload, type=Launch)
    except Refused:
        raise
    except CallFailed as error:
        raise Refused(tr("The LMS's keys could not be fetched: {why}.", why=error)) from None
    except msgspec.DecodeError as error:
        raise Refused(tr("It is not a whole LTI launch: {why}.", why=error)) from None
    except (JoseError, ValueError, TypeError, AttributeError):
        raise Refused(tr("Its signature is not that of the LMS.")) from None
    audiences = [launch.aud] if isinstance(launch.aud, str) else launch.aud
    party = launch.azp or (audiences[0] if len(audiences) == 1 else None)
    is_picking = (
        launch.kind == PICKING and launch.picking and is_safe_url(launch.picking.deep_link_return_url)
    )
    for holds, why in (
        (launch.iss == platform.issuer, tr("It comes from another issuer.")),
        (
            platform.client_id in audiences and party == platform.client_id,
            tr("It is meant for another tool."),
        ),
        (launch.exp + LEEWAY_SECONDS >= now, tr("It has expired. Open the link again.")),
        (
            launch.iat - LEEWAY_SECONDS <= now,
            tr("It is dated in the future. One of the two clocks is wrong."),
        ),
        (hmac.compare_digest(launch.nonce.encode(), nonce.encode()), tr("It belongs to another login.")),
        (
            launch.deployment in platform.deployments,
            tr("Its deployment, {id}, is not registered.", id=launch.deployment),
        ),
        (
            not platform.contexts or str(launch.context.id) in platform.contexts,
            tr("It comes from another course of the LMS, with the context {id}.", id=launch.context.id),
        ),
        (
            launch.version == VERSION and (launch.kind == RESOURCE or is_picking),
            tr("vlab has no such kind of launch."),
        ),
        (launch.sub or is_picking, tr("It does not say who you are.")),
        (launch.is_staff or not is_picking, tr("Only an instructor can pick labs.")),
        (
            launch.is_staff or launch.has_role("Learner"),
            tr("You are neither a student nor an instructor there."),
        ),
    ):
        if not holds:
            raise Refused(why)
    return launch


def take_in(course: Course, platform: Platform, launch: Launch) -> tuple[str, str]:
    """Store all that a launch brings, or nothing. It gives the student, empty for staff, and the lab."""
    course.reload()
    try:
        lab = course.assignment(launch.lab).exercise.id if launch.lab and launch.kind == RESOURCE else ""
    except InputError:
        raise Refused(
            tr("The link names the lab {lab}, which this course does not offer.", lab=launch.lab[:60])
        ) from None
    lti, now, context, grading = course.records.lti, course.clock(), str(launch.context.id), launch.grading
    with course.records.transaction():
        if not lti.spend_nonce(launch.nonce, now, now + LOGIN_SECONDS):
            raise Refused(tr("It has been used already. Open the link again."))
        student = "" if launch.is_staff else _student(course, platform, launch)
        if student:
            lti.join(platform, context, launch.sub, student)
        if lab and f"{SCOPE}score" in grading.scope and (grading.lineitem or grading.lineitems):
            places = grading.lineitem or "", "" if grading.lineitem else grading.lineitems or ""
            scopes = tuple(sorted(grading.scope))
            lti.keep_link(Link(platform.name, context, str(launch.link.id) or lab, lab, *places, scopes))
    return student, lab


def _student(course: Course, platform: Platform, launch: Launch) -> str:
    """The one known by this `sub`; else, once, the one with this address; else a new one."""
    lti, email = course.records.lti, visible(launch.email or "")[:LONGEST_NAME]
    if not (known := lti.student(platform, launch.sub)):
        everyone = [*course.students(), *course.enrolment.removed()]
        owner = next((one for one in everyone if email and one.email.casefold() == email.casefold()), None)
        if owner and not lti.is_matched(platform, owner.id):
            known = owner.id
        else:
            # Look-alike addresses are one to the roster, but must not open another's work.
            is_taken = any(fold(one.email) == fold(email) for one in everyone)
            known = "lms-" + hashlib.sha256(f"{platform.name} {launch.sub}".encode()).hexdigest()[:10]
            name = visible(launch.name or "")[:LONGEST_NAME]
            course.records.enrol(Student(known, name, "" if is_taken else email, id_is_derived=True))
    if course.enrolment.find(known) is None:
        raise Refused(tr("You are no longer on this course's roster. Ask your instructor."))
    return known
