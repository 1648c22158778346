"""Only one refresh at a time may write to an output folder."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path

from filelock import FileLock, Timeout

from windfleet.errors import SettingsError, WindfleetError
from windfleet.fleet import INPUT_FOLDERS, list_inputs, load_settings
from windfleet.paths import CACHE_FOLDER, DOCS_FOLDER, HASHES_FILE, POSITIONS_FOLDER, output_folder, printable
from windfleet.warehouse.copies import FILE_NAME, STOPPED_FOLDER
from windfleet.warehouse.history import log_attempt

_LOCK = ".lock"
_OUR_MARKS = (_LOCK, FILE_NAME, HASHES_FILE)
_SWEPT_FOLDERS = (POSITIONS_FOLDER, CACHE_FOLDER, DOCS_FOLDER, STOPPED_FOLDER)


def check_ready(folder: Path | str, output: Path | str | None) -> None:
    """Raise at once what the flow would raise only after Prefect has started."""
    folder = Path(folder)
    with noting_wrong_settings(output_folder(folder, output)):
        if folder.is_dir() and not list_inputs(folder, load_settings(folder)):
            raise SettingsError(
                f"{folder} holds no input files. `windfleet init {folder}` shows what goes where"
            )
    with claim(folder, output_folder(folder, output)):
        pass


@contextmanager
def noting_wrong_settings(output: Path) -> Iterator[None]:
    """So that the audit of a fleet that has run before shows a night on which the refresh could not begin."""
    try:
        yield
    except SettingsError as error:
        if (output / FILE_NAME).exists():
            now = datetime.now(UTC).replace(tzinfo=None)
            log_attempt(
                output, {"started_utc": now, "finished_utc": now, "status": "failed", "message": str(error)}
            )
        raise


@contextmanager
def claim(folder: Path, output: Path) -> Iterator[None]:
    """The operating system holds the lock, so a killed refresh leaves none behind."""
    if not folder.is_dir():
        raise SettingsError(f"{folder} is not a folder. `windfleet init {folder}` makes an empty fleet")
    _check_is_ours(folder, output)
    lock = FileLock(output / _LOCK, blocking=False)
    try:
        output.mkdir(parents=True, exist_ok=True)
        lock.acquire()
    except Timeout:
        raise WindfleetError(
            f"Another refresh is writing to {output}. Try again when it has finished"
        ) from None
    except OSError as error:
        raise WindfleetError(
            f"{output} cannot be written: {error.strerror}. --output names another folder"
        ) from error
    try:
        yield
    finally:
        lock.release()


def _check_is_ours(folder: Path, output: Path) -> None:
    """A refresh clears out the subfolders that it writes, so they must not be someone's own."""
    if (shown := printable(str(output.resolve()))) != str(output.resolve()):
        raise SettingsError(f"{shown} is not UTF-8 text, which DuckDB needs; rename it, or use --output")
    inside = output.resolve().is_relative_to
    if output.resolve() == folder.resolve() or any(inside(folder.resolve() / name) for name in INPUT_FOLDERS):
        raise SettingsError(
            f"The results cannot go among the input files in {output}; give --output another folder"
        )
    is_usual = output.resolve() == output_folder(folder).resolve()
    if not is_usual and not any((output / name).exists() for name in _OUR_MARKS):
        for name in _SWEPT_FOLDERS:
            if (output / name).is_dir():
                raise SettingsError(
                    f"{output / name} was not written by windfleet; give --output another folder"
                )
