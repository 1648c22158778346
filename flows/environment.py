"""Prefect's API for the length of a command: the user's server, or one of our own on loopback."""

import logging
import os
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from windfleet.errors import WindfleetError

_HOST = "127.0.0.1"
_USUAL_PORT = 4200
# A first start without compiled bytecode, on a busy machine, takes far longer than Prefect's own 20 s.
_START_TIMEOUT_S = 300


class LocalServer:
    """A Prefect server in a process that ends with this one, however this one ends.

    Without ``database`` it is temporary: no scheduler, no UI, no log, and nothing kept.
    """

    def __init__(self, port: int | None = 0, database: Path | None = None) -> None:
        """Port 0 is any free one, and None is Prefect's usual port where that is free."""
        port = (_free(_USUAL_PORT) or 0) if port is None else port
        if (free := _free(port)) is None:
            raise WindfleetError(f"Port {port} is in use; choose another with --port")
        port = free
        self.is_temporary = database is None
        self.address = f"http://{_HOST}:{port}"
        self.api_url = f"{self.address}/api"
        self._scratch = Path(tempfile.mkdtemp(prefix="windfleet-prefect-"))
        self._log = self._scratch / "server.log"
        script = Path(__file__).with_name("server_process.py")
        command = [
            sys.executable,
            "-P",
            str(script),
            _HOST,
            str(port),
            str(self._scratch),
            str(database or ""),
        ]
        with self._log.open("wb") as log:
            self._process = subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=log, stderr=log, start_new_session=True
            )

    def wait(self) -> None:
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        deadline = time.monotonic() + _START_TIMEOUT_S
        while self._process.poll() is None and time.monotonic() < deadline:
            try:
                direct.open(f"{self.api_url}/health", timeout=5).close()
                return
            except OSError:
                time.sleep(0.05)
        last_words = self._log.read_text("utf-8", "replace").strip().rpartition("\n")[2]
        raise WindfleetError(f"Prefect's local server did not start: {last_words or 'it timed out'}")

    def stop(self) -> None:
        """Closing its standard input ends it."""
        self._process.communicate()


def _free(port: int) -> int | None:
    try:
        with socket.create_server((_HOST, port)) as probe:
            return int(probe.getsockname()[1])
    except OSError:
        return None


def keep_console_quiet() -> None:
    """Prefect's log goes to its server, not to the user's terminal. Call before Prefect is imported."""
    if not os.environ.get("WINDFLEET_DEBUG"):
        os.environ.setdefault("PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL", "CRITICAL")
        os.environ.setdefault("PREFECT_INTERNAL_LOGGING_LEVEL", "CRITICAL")
        logging.getLogger("windfleet").propagate = False


def configured_api_url() -> str | None:
    from prefect.settings import get_current_settings

    return get_current_settings().api.url


@contextmanager
def using(server: LocalServer) -> Iterator[None]:
    """Points Prefect, in this process and those it starts, at a local server once that answers."""
    from prefect.events.worker import EventsWorker
    from prefect.logging.handlers import APILogWorker
    from prefect.settings import PREFECT_API_URL, PREFECT_LOGGING_TO_API_ENABLED, temporary_settings

    for name in ("NO_PROXY", "no_proxy"):
        if _HOST not in os.environ.get(name, ""):
            os.environ[name] = ",".join(filter(None, [os.environ.get(name), _HOST]))
    server.wait()
    settings: dict[Any, Any] = {PREFECT_API_URL: server.api_url}
    if server.is_temporary:
        settings[PREFECT_LOGGING_TO_API_ENABLED] = False
    with temporary_settings(settings):
        try:
            yield
        finally:  # or they would go on calling a server that is gone
            APILogWorker.drain_all(timeout=10)
            EventsWorker.drain_all(timeout=10)


def check_reachable(api_url: str) -> None:
    from prefect.client.orchestration import get_client

    with get_client(sync_client=True) as client:
        if (error := client.api_healthcheck()) is not None:
            raise WindfleetError(
                f"The Prefect server at {api_url} does not answer ({error}). Start it, or unset "
                "PREFECT_API_URL to let windfleet use its own"
            )


@contextmanager
def prefect_api(meanwhile: Callable[[], None] = lambda: None) -> Iterator[None]:
    """The configured server, or else a temporary one, which starts during ``meanwhile`` and the imports."""
    with ExitStack() as cleanup:
        server = None if os.environ.get("PREFECT_API_URL") else LocalServer()
        if server:
            cleanup.callback(server.stop)
        meanwhile()
        if api_url := configured_api_url():
            cleanup.close()
            check_reachable(api_url)
        elif server:
            import windfleet.flows.pipeline  # noqa: F401

            cleanup.enter_context(using(server))
        yield
