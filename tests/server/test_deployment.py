"""The image's command on PostgreSQL, behind deploy/nginx.conf with TLS. No container is involved."""

import json
import re
import shutil
import socket
import ssl
import subprocess
import sys
import time
from datetime import UTC, datetime, timedelta
from http.client import HTTPSConnection
from pathlib import Path

import pytest
import yaml

from tests.conftest import lacking
from tests.migrated import ROOT, copy_postgresql
from tests.postgres import free_port
from tests.servers import PASSWORD, Server
from tests.streams import EventStream, Visitor

COMPOSE = yaml.safe_load((ROOT / "docker-compose.yml").read_text())
DOCKERFILE = (ROOT / "Dockerfile").read_text()
KEY = "".join(chr(ord("A") + number % 26) for number in range(64))


def instruction(pattern):
    return json.loads(re.search(rf"^{pattern} (\[.*\])$", DOCKERFILE, re.MULTILINE)[1])


def test_the_compose_file_follows_the_compose_specification():
    command = [
        sys.executable,
        "-m",
        "check_jsonschema",
        "--builtin-schema",
        "compose-spec",
        "docker-compose.yml",
    ]
    subprocess.run(command, cwd=ROOT, check=True)


def test_no_secret_has_a_default_and_the_app_is_not_root():
    for service in COMPOSE["services"].values():
        secrets = [
            value for name, value in service["environment"].items() if re.search("PASSWORD|SECRET", name)
        ]
        assert secrets
        assert all(re.fullmatch(r"\$\{\w+:\?.*\}", value) for value in secrets)
    assert re.findall(r"^USER (.*)", DOCKERFILE, re.MULTILINE) == ["guideword"]
    assert COMPOSE["services"]["app"]["healthcheck"]["test"] == ["CMD", *instruction(" +CMD")]


@pytest.fixture(scope="module")
def site(cluster_url, tmp_path_factory):
    public = f"https://127.0.0.1:{free_port()}"
    settings = {"GUIDEWORD_URL": public, "GUIDEWORD_SECRET_KEY": KEY, "GUIDEWORD_WORKERS": "2"}
    server = Server(tmp_path_factory.mktemp("image"), DATABASE_URL=copy_postgresql(cluster_url), **settings)
    program, *arguments = instruction("CMD")
    # A later option wins: a free port, and no address but loopback.
    server.launch([Path(sys.executable).with_name(program), *arguments, "--host", "127.0.0.1", "--port", "0"])
    try:
        yield server
    finally:
        server.stop()


@pytest.fixture
def proxy(site, tmp_path):
    nginx = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")
    if not (nginx and shutil.which("openssl")):
        lacking("This needs nginx and openssl.")
    port = int(site.environment["GUIDEWORD_URL"].rpartition(":")[2])
    certificate = "req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1"
    files = ["-keyout", "key.pem", "-out", "certificate.pem"]
    subprocess.run(["openssl", *certificate.split(), *files], cwd=tmp_path, check=True, capture_output=True)
    documented = (ROOT / "deploy/nginx.conf").read_text()
    for old, new in {
        "127.0.0.1:8000": f"127.0.0.1:{site.port}",
        "listen 80": f"listen 127.0.0.1:{free_port()}",
        "listen 443": f"listen 127.0.0.1:{port}",
        "/etc/ssl/guideword": str(tmp_path),
        "/var/log/nginx": str(tmp_path),
    }.items():
        assert old in documented
        documented = documented.replace(old, new)
    folders = "".join(
        f"{name}_temp_path {name};" for name in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    )
    alone = "daemon off; master_process off; pid pid; events {}"
    (tmp_path / "nginx.conf").write_text(f"{alone} http {{ access_log off; {folders}\n{documented} }}")
    with subprocess.Popen([nginx, "-p", tmp_path, "-c", "nginx.conf", "-e", "stderr"]) as process:
        try:
            while process.poll() is None and not _listens(port):
                time.sleep(0.05)
            yield port
        finally:
            process.terminate()


def _listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def test_the_image_s_health_check_passes(site):
    script = instruction(" +CMD")[2].replace("8000", str(site.port))
    subprocess.run([sys.executable, "-c", script], check=True)


def test_django_s_deployment_check_passes(site):
    command = [sys.executable, "-m", "django", "check", "--deploy", "--fail-level", "WARNING"]
    checked = subprocess.run(command, env=site.environment, capture_output=True, text=True)
    assert checked.returncode == 0, checked.stderr


def test_plain_http_is_sent_to_the_public_address(site):
    answer = Visitor(site.url).get("/accounts/login/")
    assert answer.headers["Location"] == f"{site.environment['GUIDEWORD_URL']}/accounts/login/"


def test_a_meeting_through_nginx(site, proxy, tmp_path):
    browser = Visitor(site.environment["GUIDEWORD_URL"])
    browser.verify, browser.headers["Origin"] = str(tmp_path / "certificate.pem"), browser.url
    first_link = site.first_account_link()
    created = browser.post(
        first_link, data={"username": "first", "password1": PASSWORD, "password2": PASSWORD}
    )
    assert {cookie.name for cookie in created.cookies if cookie.secure} == {"sessionid", "csrftoken"}
    assert "max-age=" in created.headers["Strict-Transport-Security"]

    study = browser.post("/api/v1/studies/", json={"title": "Tank farm"}).json()
    line = HTTPSConnection(
        "127.0.0.1", proxy, timeout=10, context=ssl.create_default_context(cafile=browser.verify)
    )
    headers = {"Cookie": browser.cookie_header, "Accept-Encoding": "gzip"}
    with EventStream(f"/live/?follow={study['id']}:{study['sequence']}", headers, line) as stream:
        browser.post("/api/v1/nodes/", json={"study": study["id"], "title": "Storage tank"})
        assert stream.take(1)[0].data["after"]["title"] == "Storage tank"

    tomorrow = (datetime.now(UTC) + timedelta(days=1)).isoformat()
    link = browser.post("/api/v1/invitations/", json={"study": study["id"], "expires": tomorrow}).json()[
        "link"
    ]
    assert link.startswith(f"{browser.url}/join/")
    browser.get(link)
    browser.get("/healthz")
    logs = (tmp_path / "guideword.log").read_text() + site.log.read_text()
    assert "GET /join/" in logs
    assert not [secret for secret in (link[-20:-1], first_link[-20:-1], PASSWORD, KEY) if secret in logs]
