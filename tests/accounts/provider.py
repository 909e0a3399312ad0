"""An OpenID Connect provider on loopback. It signs in `person` without asking, and checks the client."""

import base64
import hashlib
import json
import secrets
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread
from urllib.parse import parse_qsl, urlencode, urlsplit

import jwt
from cryptography.hazmat.primitives.asymmetric import rsa

CLIENT, SECRET = "guideword", "the client's secret"


class Provider(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Endpoints)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.key = rsa.generate_private_key(65537, 2048)
        self.person, self.audience, self.challenges = {}, CLIENT, {}
        self.info, self.info_status = None, 200
        Thread(target=self.serve_forever, args=[0.02], daemon=True).start()

    def __exit__(self, *error):
        self.shutdown()
        self.server_close()


class _Endpoints(BaseHTTPRequestHandler):
    def do_GET(self):
        provider, address = self.server, urlsplit(self.path)
        asked = dict(parse_qsl(address.query))
        if address.path == "/authorize":
            code = secrets.token_hex()
            provider.challenges[code] = asked["code_challenge"]
            self._answer(
                302, {}, f"{asked['redirect_uri']}?{urlencode({'code': code, 'state': asked['state']})}"
            )
        elif address.path == "/userinfo":
            status = provider.info_status if self.headers["Authorization"] == "Bearer access" else 401
            self._answer(status, provider.info or provider.person)
        elif address.path == "/keys":
            self._answer(200, {"keys": [jwt.algorithms.RSAAlgorithm.to_jwk(provider.key.public_key(), True)]})
        elif address.path == "/.well-known/openid-configuration":
            paths = {
                "issuer": "",
                "authorization_endpoint": "/authorize",
                "token_endpoint": "/token",
                "userinfo_endpoint": "/userinfo",
                "jwks_uri": "/keys",
            }
            self._answer(200, {name: provider.url + path for name, path in paths.items()})
        else:
            self._answer(404, {})

    def do_POST(self):
        provider = self.server
        sent = dict(parse_qsl(self.rfile.read(int(self.headers["Content-Length"])).decode()))
        proof = base64.urlsafe_b64encode(hashlib.sha256(sent["code_verifier"].encode()).digest()).decode()
        if (
            provider.challenges.pop(sent["code"], None) != proof.rstrip("=")
            or sent["client_secret"] != SECRET
        ):
            self._answer(400, {"error": "invalid_grant"})
            return
        now = int(time.time())
        claims = provider.person | {
            "iss": provider.url,
            "aud": provider.audience,
            "iat": now,
            "exp": now + 60,
        }
        identity = jwt.encode(claims, provider.key, "RS256")
        self._answer(200, {"access_token": "access", "token_type": "Bearer", "id_token": identity})

    def _answer(self, status, body, location=None):
        self.send_response(status)
        self.send_header("Content-Type", "application/json")
        if location:
            self.send_header("Location", location)
        self.end_headers()
        self.wfile.write(json.dumps(body).encode())

    def log_message(self, *message):
        pass
