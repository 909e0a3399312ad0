import argparse
import os
import socket
import sys
import webbrowser
from threading import Thread

import uvicorn
from django.conf import settings
from django.core.management import CommandError
from django.db import connection
from uvicorn.supervisors import Multiprocess

from accounts.first_account import first_account_path
from guideword.commands import Commands
from guideword.leftovers import clear_unfinished_work
from guideword.limits import allow_many_connections

_EVERY_ADDRESS = ("0.0.0.0", "::")


def register(commands: Commands) -> None:
    parser = commands.add_parser("serve", help="start the web application")
    parser.add_argument("--host", default="127.0.0.1", help="0.0.0.0 lets other machines in")
    parser.add_argument("--port", type=int, default=8000)
    parser.add_argument(
        "--workers", type=int, default=settings.WORKERS, metavar="N", help="processes: at most one a core"
    )
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.set_defaults(run=serve)


def serve(options: argparse.Namespace) -> None:
    if options.workers < 1:
        raise CommandError("--workers must be 1 or more.")
    allow_many_connections()
    listener = _listen(options.host, options.port)
    clear_unfinished_work()
    host = "localhost" if options.host in _EVERY_ADDRESS else options.host
    host = f"[{host}]" if ":" in host else host
    # Workers read the variables; this process has its settings already.
    os.environ["GUIDEWORD_WORKERS"], settings.WORKERS = str(options.workers), options.workers
    if not (os.environ.get("GUIDEWORD_HOSTS") or settings.PUBLIC_URL):
        os.environ["GUIDEWORD_HOSTS"] = "*" if options.host in _EVERY_ADDRESS else host
        settings.ALLOWED_HOSTS.append(os.environ["GUIDEWORD_HOSTS"])

    address = f"http://{host}:{listener.getsockname()[1]}"
    home = settings.DATA_FOLDER if connection.vendor == "sqlite" else "PostgreSQL"
    print(f"Guideword is at {address}/ and keeps its data in {home}", flush=True)
    address = settings.PUBLIC_URL or address
    if path := first_account_path():
        address += path
        print(f"Create the first account with this one-time link:\n\n    {address}\n", flush=True)
    connection.close()
    if options.workers > 1 and connection.vendor == "postgresql":
        connection.close_pool()  # type: ignore[attr-defined]
    if not options.no_browser:
        Thread(target=webbrowser.open, args=[address], daemon=True).start()

    config = uvicorn.Config(
        "guideword.asgi:application",
        workers=options.workers,
        # Windows' usual loop closes the port for good after one connection that fails as it is accepted.
        loop="asyncio:SelectorEventLoop" if sys.platform == "win32" else "auto",
        lifespan="on",
        ws="none",
        log_config=None,
        log_level="warning",
        access_log=False,
        server_header=False,
        forwarded_allow_ips=os.environ.get("GUIDEWORD_PROXIES") or "127.0.0.1,::1",
        # Longer than a proxy keeps an idle connection, so that it never sends into one that is closing.
        timeout_keep_alive=75,
        timeout_graceful_shutdown=8,
        timeout_worker_healthcheck=60,
    )
    if options.workers == 1:
        uvicorn.Server(config).run([listener])
    else:
        Multiprocess(config, sockets=[listener]).run()


def _listen(host: str, port: int) -> socket.socket:
    """Listening before the address is printed means that a link followed at once works."""
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family, backlog=2048)
    except (OSError, OverflowError) as error:
        raise CommandError(f"Cannot listen on {host}, port {port}: {error}") from error
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
