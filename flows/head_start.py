"""Uses the wait for Prefect to start the processes and load the library, on a night that will need them."""

import multiprocessing
from contextlib import ExitStack, suppress
from importlib import import_module
from pathlib import Path

from windfleet.fleet import list_inputs, load_settings
from windfleet.tasks.scan import changed_ns, last_scan_ns
from windfleet.tasks.workers import is_much_work, start_workers_ahead

# It imports most of what the other stages need.
_LIBRARY = "windfleet.tasks.simulate"


def get_ahead(folder: Path, output: Path, cleanup: ExitStack) -> None:
    """A guess from the files' times and sizes. A wrong one costs seconds, and changes no result."""
    settings, scanned_ns = load_settings(folder), last_scan_ns(output)
    new_files = ais_bytes = 0
    for file in list_inputs(folder, settings):
        with suppress(OSError):  # the scan tells of it
            status = (folder / file.name).stat()
            new_files += changed_ns(status) > scanned_ns
            ais_bytes += status.st_size if file.kind == "ais_positions" else 0
    if not new_files:
        return
    if is_much_work(ais_bytes, new_files) and not multiprocessing.current_process().daemon:
        start_workers_ahead(settings.run, _LIBRARY, cleanup)
        from windfleet.tasks.checker import start_checker_ahead  # slow, and the workers need not wait

        start_checker_ahead(cleanup)
    import_module(_LIBRARY)
