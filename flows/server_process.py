"""The process of a local Prefect server: ``python server_process.py HOST PORT SCRATCH [DATABASE]``.

It ends when its standard input closes, so it cannot outlive a parent that was killed.
"""

import asyncio
import gc
import os
import shutil
import sqlite3
import sys
import threading
from contextlib import closing, suppress
from importlib import metadata
from pathlib import Path
from urllib.parse import quote

# The releases whose server is known to run a flow without its services, and with its routes built late.
_TRIMMED_RELEASES = ("3.9.",)


def _end_with_parent(scratch: Path) -> None:
    while os.read(0, 1):
        pass
    shutil.rmtree(scratch, ignore_errors=True)
    os._exit(0)  # SQLite survives this, and a graceful stop takes seconds


def _prepare(database: Path) -> None:
    """Prefect's migrations take half of a start, so an empty database is kept for each Prefect version."""
    import prefect
    from prefect.server.database import provide_database_interface
    from prefect.settings import get_current_settings

    template = get_current_settings().home / "windfleet" / f"empty-{prefect.__version__}.db"
    is_new = not database.exists()
    if is_new and template.is_file():
        draft = database.with_suffix(".tmp")
        shutil.copyfile(template, draft)
        draft.replace(database)
        return
    asyncio.run(provide_database_interface().create_db())
    if is_new:
        with suppress(OSError, sqlite3.Error), closing(sqlite3.connect(database)) as connection:
            template.parent.mkdir(parents=True, exist_ok=True)
            draft = template.with_suffix(f".{os.getpid()}.tmp")
            connection.execute("VACUUM INTO ?", [str(draft)])
            draft.replace(template)


def _trim() -> bool:
    """Puts off what a refresh may never ask for. False where Prefect is not known to bear that."""
    if not metadata.version("prefect").startswith(_TRIMMED_RELEASES):
        return False
    os.environ["PY_KEY_VALUE_DISABLE_BEARTYPE"] = "true"  # type checks on the services' store
    try:
        from windfleet.flows.lazy_routes import build_on_first_use

        build_on_first_use()
    except (ImportError, AttributeError):
        return False
    return True


def main(host: str, port: str, scratch: str, kept_database: str) -> None:
    threading.Thread(target=_end_with_parent, args=[Path(scratch)], daemon=True).start()
    database = Path(kept_database or Path(scratch) / "prefect.db")
    os.environ.update(
        PREFECT_API_URL=f"http://{host}:{port}/api",
        PREFECT_SERVER_ANALYTICS_ENABLED="false",
        PREFECT_SERVER_DATABASE_CONNECTION_URL=f"sqlite+aiosqlite:///{quote(database.as_posix(), safe='/:')}",
        PREFECT_SERVER_DATABASE_MIGRATE_ON_START="false",
        PREFECT_SERVER_REGISTER_BLOCKS_ON_START="false",
        PREFECT_SERVER_UI_API_URL=f"http://{host}:{port}/api",
        PREFECT_SERVER_UI_ENABLED=str(bool(kept_database)),
        PREFECT_SERVER_UI_STATIC_DIRECTORY=str(Path(scratch) / "ui"),
    )
    gc.disable()  # the imports make many objects and no garbage
    is_trimmed = not kept_database and _trim()
    import uvicorn
    from prefect.server.api.server import create_app

    _prepare(database)
    app = create_app(ephemeral=not kept_database, final=not is_trimmed)
    gc.freeze()
    gc.enable()
    # The lifespan runs the services, which record task runs and events for a UI to show.
    uvicorn.run(app, host=host, port=int(port), log_level="error", lifespan="off" if is_trimmed else "auto")


if __name__ == "__main__":
    main(*sys.argv[1:])
