"""What the settings read from outside: environment variables and the data folder."""

import hashlib
import os
import re
import secrets
from ipaddress import IPv4Network, IPv6Network, ip_network
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import unquote, urlsplit

import dj_database_url
from django.core.exceptions import ImproperlyConfigured
from filelock import FileLock
from platformdirs import user_data_path

# Tells this process from the others that use the same database.
PROCESS_NAME = f"guideword-{secrets.token_hex(8)}"


def data_folder() -> Path:
    folder = Path(os.environ.get("GUIDEWORD_HOME") or user_data_path("guideword", appauthor=False))
    folder = folder.expanduser().resolve()
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder


def secret_key(folder: Path) -> str:
    if key := os.environ.get("GUIDEWORD_SECRET_KEY"):
        return key
    path = folder / "secret-key"
    with FileLock(folder / "secret-key.lock"):
        if not path.exists() or not path.stat().st_size:
            path.touch(mode=0o600)
            path.write_text(secrets.token_urlsafe(50))
        return path.read_text().strip()


def database(folder: Path) -> dict[str, Any]:
    url = os.environ.get("DATABASE_URL")
    if not url:
        return sqlite(folder / "guideword.sqlite3")
    if not url.startswith(("postgres://", "postgresql://")):
        raise ImproperlyConfigured("DATABASE_URL must start with postgresql://. Leave it unset for SQLite.")
    try:
        config = dict(dj_database_url.parse(url, conn_health_checks=True))
    except ValueError:
        raise ImproperlyConfigured(
            "DATABASE_URL is malformed. Percent-encode any / ? # or @ in its password."
        ) from None
    pool = {
        "min_size": 2,
        "max_size": number("GUIDEWORD_CONNECTIONS", 20, least=2),
        "timeout": 10,
        # The pool doubles its pause between tries. Starting afresh notices a database that is back sooner.
        "reconnect_timeout": 3,
    }
    # Without these, a connection to a host that has vanished looks alive for two hours.
    liveness = {"connect_timeout": 10, "keepalives_idle": 30, "keepalives_interval": 5, "keepalives_count": 3}
    options: Any = config.get("OPTIONS", {})
    return config | {"OPTIONS": {"pool": pool, "application_name": PROCESS_NAME, **liveness, **options}}


def sqlite(path: Path) -> dict[str, Any]:
    return {
        "ENGINE": "hazop.sqlite",
        "NAME": path,
        # Test runners assume this only of Django's own engine.
        "TEST": {"NAME": ":memory:"},
        "CONN_MAX_AGE": None,
        "OPTIONS": {
            "transaction_mode": "IMMEDIATE",
            "timeout": 30,
            # For a new database. Long writes are quicker than with pages half as large, and saves no slower.
            "init_command": "PRAGMA page_size=8192; "
            # FULL: an edit that was acknowledged survives a power cut. On macOS that takes fullfsync too.
            "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; PRAGMA fullfsync=ON; "
            # What a statement would roll back to stays in memory, which takes a third off a bulk insert.
            "PRAGMA temp_store=MEMORY",
        },
    }


def public_url() -> str:
    """The address that people type, with no final slash. Empty if it is not given."""
    url = os.environ.get("GUIDEWORD_URL", "").rstrip("/").lower()
    if url and not re.fullmatch(r"https?://([a-z0-9.-]+|\[[0-9a-f:]+\])(:[0-9]+)?", url):
        raise ImproperlyConfigured("GUIDEWORD_URL must be like https://hazop.example.com, with no path.")
    return url


def hosts(url: str) -> list[str]:
    public = [re.sub(r"^https?://|:[0-9]+$", "", url)] if url else []
    return public + os.environ.get("GUIDEWORD_HOSTS", "").replace(",", " ").split()


class MailServer(NamedTuple):
    host: str
    port: int
    user: str
    password: str
    starts_tls: bool
    has_tls: bool


def mail(url: str) -> MailServer | None:
    if not (text := os.environ.get("GUIDEWORD_MAIL")):
        return None
    if not url:
        raise ImproperlyConfigured("GUIDEWORD_MAIL needs GUIDEWORD_URL, for the links that it sends.")
    try:
        parts = urlsplit(text)
        usual_port = {"smtp": 25, "smtp+tls": 587, "smtps": 465}[parts.scheme]
        port = parts.port or usual_port
    except (KeyError, ValueError):
        raise ImproperlyConfigured(
            "GUIDEWORD_MAIL must be like smtp+tls://USER:PASSWORD@HOST:PORT, or start with smtp:// or smtps://."
        ) from None
    user, password = unquote(parts.username or ""), unquote(parts.password or "")
    return MailServer(
        parts.hostname or "localhost",
        port,
        user,
        password,
        parts.scheme == "smtp+tls",
        parts.scheme == "smtps",
    )


def single_sign_on() -> dict[str, Any] | None:
    """The provider, as django-allauth wants it described."""
    names = ("GUIDEWORD_OIDC_URL", "GUIDEWORD_OIDC_CLIENT_ID", "GUIDEWORD_OIDC_SECRET")
    url, client, secret = (os.environ.get(name) for name in names)
    if not (url or client or secret):
        return None
    if not (url and client and secret):
        raise ImproperlyConfigured(f"Single sign-on needs all of {', '.join(names)}.")
    return {
        "provider_id": "sso",
        "name": os.environ.get("GUIDEWORD_OIDC_NAME") or "SSO",
        "client_id": client,
        "secret": secret,
        "settings": {"server_url": url.rstrip("/"), "oauth_pkce_enabled": True},
    }


def number(variable: str, default: int, least: int = 1) -> int:
    text = os.environ.get(variable) or str(default)
    if not (text.isascii() and text.isdigit() and int(text) >= least):
        raise ImproperlyConfigured(f"{variable} must be a whole number, {least} or more.")
    return int(text)


def networks(variable: str) -> list[IPv4Network | IPv6Network]:
    try:
        return [
            ip_network(each, strict=False) for each in os.environ.get(variable, "").replace(",", " ").split()
        ]
    except ValueError:
        raise ImproperlyConfigured(f"{variable} must list networks, such as 10.20.0.0/16.") from None


def fingerprint(*folders: Path) -> str:
    digest = hashlib.sha256()
    for path in sorted(path for folder in folders for path in folder.rglob("*.*") if path.suffix != ".mo"):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:10]
