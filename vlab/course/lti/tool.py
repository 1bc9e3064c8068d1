"""vlab as an LTI tool: its key, what it signs, and the addresses that it may call."""

import secrets
from collections.abc import Mapping, Sequence

from joserfc import jwt
from joserfc.errors import JoseError
from joserfc.jwk import RSAKey

from vlab.course.course import TOOL_KEY_NAME, Course
from vlab.course.store.lti import Platform
from vlab.errors import InputError
from vlab.files.writing import keep_private, write_file
from vlab.labs.format.exercise import Exercise

LTI, LINKING = (f"https://purl.imsglobal.org/spec/{spec}/claim/" for spec in ("lti", "lti-dl"))
VERSION, ALGORITHM, TOKEN_SECONDS = "1.3.0", "RS256", 300


class Tool:
    """Its key is made when first needed, and then never changes."""

    def __init__(self, course: Course) -> None:
        self._clock, path = course.clock, course.folder / TOOL_KEY_NAME
        if not path.exists():
            made = RSAKey.generate_key(2048).as_pem(private=True)
            with course.records.transaction():  # two commands at once must not make two keys
                if not path.exists():
                    write_file(path, made, private=True)
        try:
            self._key = RSAKey.import_key(keep_private(path).read_bytes())
        except (ValueError, JoseError):
            raise InputError(
                f"{path} is damaged; restore it from a backup, or delete it for a new key"
            ) from None
        self._header = {"alg": ALGORITHM, "kid": self._key.thumbprint()}

    def public_keys(self) -> dict[str, object]:
        return {"keys": [{**self._key.as_dict(private=False), **self._header, "use": "sig"}]}

    def assertion(self, platform: Platform) -> str:
        """What proves to the platform's token address that this is the tool."""
        return self._sign(
            platform, platform.token_url, {"sub": platform.client_id, "jti": secrets.token_hex(16)}
        )

    def picked(
        self, platform: Platform, deployment: str, data: object, labs: Sequence[Exercise], url: str
    ) -> str:
        """The answer to a request for deep links."""
        items = [
            {
                "type": "ltiResourceLink",
                "title": lab.title,
                "text": lab.spec.summary,
                "url": url,
                "custom": {"lab": lab.id},
                "lineItem": line_item(lab),
            }
            for lab in labs
        ]
        claims = {
            "nonce": secrets.token_hex(16),
            f"{LTI}message_type": "LtiDeepLinkingResponse",
            f"{LTI}version": VERSION,
            f"{LTI}deployment_id": deployment,
            f"{LINKING}content_items": items,
        }
        return self._sign(
            platform, platform.issuer, claims | ({} if data is None else {f"{LINKING}data": data})
        )

    def _sign(self, platform: Platform, audience: str, claims: Mapping[str, object]) -> str:
        now = int(self._clock())
        usual = {"iss": platform.client_id, "aud": audience, "iat": now, "exp": now + TOKEN_SECONDS}
        return jwt.encode(self._header, {**usual, **claims}, self._key)


def line_item(lab: Exercise) -> dict[str, object]:
    """A column of the LMS's gradebook."""
    return {"label": lab.title, "scoreMaximum": lab.max_score, "resourceId": lab.id, "tag": lab.id}
