"""A made-up LMS on loopback, as strict as Moodle and Canvas together. Its tokens use another library."""

import html
import json
import secrets
import threading
import time
from datetime import datetime
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlencode, urlsplit

import jwt
from cryptography.hazmat.primitives.asymmetric import rsa
from support.commands import vlab
from support.web import Page, Visitor

LTI, LINKING = (f"https://purl.imsglobal.org/spec/{spec}/claim/" for spec in ("lti", "lti-dl"))
GRADING = "https://purl.imsglobal.org/spec/lti-ags/claim/endpoint"
SCOPE, ROLE = "https://purl.imsglobal.org/spec/lti-ags/scope/", "http://purl.imsglobal.org/vocab/lis/v2/"
LEARNER, INSTRUCTOR = f"{ROLE}membership#Learner", f"{ROLE}membership#Instructor"
ISSUER = "https://lms.example"
FIXED = {"scope": "openid", "response_type": "id_token", "response_mode": "form_post", "prompt": "none"}


@cache
def private_key(name):
    return rsa.generate_private_key(65537, 2048)


class Platform(ThreadingHTTPServer):
    """`faults` has what it found wrong in the tool's requests, and `answers` a status to give for a user."""

    def __init__(self, server):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url, self.tool = (
            f"http://127.0.0.1:{self.server_port}",
            server.url.replace("127.0.0.1", "localhost"),
        )
        self.course, self.client_id, self.key_id = server.course, secrets.token_hex(4), "first"
        self.scopes = [f"{SCOPE}score"]
        self.launches, self.tokens, self.grades, self.answers = {}, {}, {}, {}
        self.faults, self.scores, self.items, self.picked, self.seen = [], [], [], [], set()
        self.key_fetches = self.conflicts = 0
        threading.Thread(target=self.serve_forever, args=[0.02], daemon=True).start()
        self.register()

    def __exit__(self, *_):
        """It leaves no score behind for another test to meet."""
        vlab("course", "lti", self.course.folder, "--remove", "--client-id", self.client_id)
        self.shutdown()
        self.server_close()

    def register(self, *more):
        addresses = (
            word for name in ("auth", "token", "keys") for word in (f"--{name}-url", f"{self.url}/{name}")
        )
        named = ("--issuer", ISSUER, "--client-id", self.client_id, "--deployment", "1")
        assert vlab("course", "lti", self.course.folder, *named, *addresses, *more).exit_code == 0

    def login_url(self, sub, lab="levers", role=LEARNER, **claims):
        """Where a click on a link leads. A claim that is None is left out."""
        hint = f"{secrets.token_hex(4)} +&=é"
        self.launches[hint] = {
            "sub": sub,
            f"{LTI}roles": [role],
            f"{LTI}message_type": "LtiResourceLinkRequest",
            f"{LTI}version": "1.3.0",
            f"{LTI}deployment_id": "1",
            f"{LTI}context": {"id": "c1"},
            f"{LTI}resource_link": {"id": f"link-{lab}"},
            f"{LTI}custom": {"lab": lab},
            GRADING: {"scope": self.scopes, "lineitem": f"{self.url}/items/{lab}/lineitem?type_id=7"},
            **claims,
        }
        asked = {
            "iss": ISSUER,
            "client_id": self.client_id,
            "login_hint": f"u {sub}",
            "lti_message_hint": hint,
        }
        return f"{self.tool}/lti/login?{urlencode(asked | {'target_link_uri': f'{self.tool}/lti/launch'})}"

    def begin(self, visitor, sub, **claims):
        """The form that the browser is to post to the tool."""
        return visitor.get(self.login_url(sub, **claims)).form("id_token")[1]

    def launch(self, sub, **claims):
        visitor = Visitor(self.tool)
        return visitor, self.post(visitor, self.begin(visitor, sub, **claims))

    def post(self, visitor, form):
        return Page(visitor.client.post("/lti/launch", data=form, headers={"sec-fetch-site": "cross-site"}))

    def score(self, sub, lab="levers"):
        return self.grades.get((sub, lab), ({}, 0))[0].get("scoreGiven")

    def from_tool(self, token, audience):
        keys = {one["kid"]: one for one in Visitor(self.tool).client.get("/lti/keys").json()["keys"]}
        key = keys[jwt.get_unverified_header(token)["kid"]]
        assert "d" not in key
        needed = {"require": ["iat", "exp"]}
        return jwt.decode(
            token, jwt.PyJWK(key).key, [key["alg"]], needed, audience=audience, issuer=self.client_id
        )


def posting(action, fields):
    inputs = "".join(f'<input type="hidden" name="{n}" value="{html.escape(v)}">' for n, v in fields.items())
    return f'<form method="post" action="{action}">{inputs}</form><script>document.forms[0].submit()</script>'


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        lms, url = self.server, urlsplit(self.path)
        self.body = self.rfile.read(int(self.headers.get("content-length", 0))).decode()
        self.query, self.parts = dict(parse_qsl(url.query)), url.path.strip("/").split("/")
        try:
            assert self.headers["user-agent"]
            status, body, *headers = getattr(self, self.parts[0].partition(".")[0], lambda _: (404, ""))(lms)
        except Exception as error:
            lms.faults.append(f"{self.path}: {error!r}")
            status, body, headers = 400, "", []
        self.send_response(status)
        for header in [
            ("content-type", "text/html" if isinstance(body, str) else "application/json"),
            *headers,
        ]:
            self.send_header(*header)
        self.end_headers()
        self.wfile.write((body if isinstance(body, str) else json.dumps(body)).encode())

    do_POST = do_GET

    def log_message(self, *_):
        pass

    def frame(self, lms):
        return 200, f'<iframe width="1000" height="700" src="{html.escape(self.query["src"])}"></iframe>'

    def keys(self, lms):
        lms.key_fetches += 1
        key = jwt.algorithms.RSAAlgorithm.to_jwk(private_key(lms.key_id).public_key(), as_dict=True)
        return 200, {"keys": [key | {"kid": lms.key_id}]}

    def auth(self, lms):
        asked, now = self.query, int(time.time())
        own = dict(lms.launches[asked["lti_message_hint"]])
        assert (
            asked.items() >= (FIXED | {"client_id": lms.client_id, "login_hint": f"u {own['sub']}"}).items()
        )
        assert asked["redirect_uri"] == f"{lms.tool}/lti/launch"
        usual = {"iss": ISSUER, "aud": lms.client_id, "iat": now, "exp": now + 60, "nonce": asked["nonce"]}
        key, algorithm = own.pop("signed_with", (private_key(lms.key_id), "RS256"))
        claims = {name: value for name, value in (usual | own).items() if value is not None}
        token = jwt.encode(claims, key, algorithm, {"kid": lms.key_id})
        return 200, posting(asked["redirect_uri"], {"id_token": token, "state": asked["state"]})

    def token(self, lms):
        form = dict(parse_qsl(self.body))
        claims = lms.from_tool(form["client_assertion"], f"{lms.url}/token")
        assert (claims["sub"], form["grant_type"]) == (lms.client_id, "client_credentials")
        assert form["client_assertion_type"] == "urn:ietf:params:oauth:client-assertion-type:jwt-bearer"
        assert time.time() - claims["iat"] < 300 and claims["jti"] not in lms.seen
        assert set(form["scope"].split()) <= set(lms.scopes)
        lms.seen.add(claims["jti"])
        lms.tokens[token := secrets.token_hex(8)] = form["scope"].split()
        return 200, {"access_token": token, "token_type": "Bearer", "expires_in": 3600}

    def back(self, lms):
        lms.picked.append(lms.from_tool(dict(parse_qsl(self.body))["JWT"], ISSUER))
        return 200, "Added."

    def items(self, lms):
        if not (scopes := lms.tokens.get(self.headers["authorization"].removeprefix("Bearer "))):
            return 401, ""
        assert self.query["type_id"] == "7"
        if self.parts[-1] == "scores":
            assert f"{SCOPE}score" in scopes
            return self._score(lms, json.loads(self.body))
        assert self.parts == ["items"]
        if self.command == "POST":
            assert self.headers["content-type"] == "application/vnd.ims.lis.v2.lineitem+json"
            lms.items.append(json.loads(self.body) | {"id": f"{lms.url}/items/made/lineitem?type_id=7"})
            return 201, lms.items[-1]
        page = int(self.query.get("page", 0))
        following = f"<{lms.url}/items?type_id=7&page={page + 1}>; rel=“next”".encode().decode("latin-1")
        links = f'<{lms.url}/items?type_id=7>; rel="first", {following}'
        return 200, lms.items[page : page + 1], *[("link", links)] * (page + 1 < len(lms.items))

    def _score(self, lms, score):
        assert self.headers["content-type"] == "application/vnd.ims.lis.v1.score+json"
        assert self.parts[2:] == ["lineitem", "scores"] and score["activityProgress"]
        assert (
            ("scoreGiven" in score)
            == ("scoreMaximum" in score)
            == (score["gradingProgress"] == "FullyGraded")
        )
        stamp, which = datetime.fromisoformat(score["timestamp"]), (score["userId"], self.parts[1])
        assert stamp.tzinfo and abs(stamp.timestamp() - time.time()) < 5
        if answer := lms.answers.get(score["userId"]):
            return answer() if callable(answer) else (answer, "This assignment is still unpublished")
        if int(stamp.timestamp()) <= int(lms.grades.get(which, ({}, 0))[1]):
            lms.conflicts += 1
            return 409, ""
        lms.grades[which] = score, time.time()
        lms.scores.append(score)
        return 200, ""
