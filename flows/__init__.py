"""Prefect flows and the nightly schedule. ``refresh_flow`` is the flow, for your own deployments."""

from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import windfleet.tasks  # noqa: F401  (switches usage statistics off before Prefect loads)
from windfleet.paths import output_folder

if TYPE_CHECKING:
    from windfleet.flows.pipeline import refresh_flow

__all__ = ["refresh", "refresh_flow"]


def refresh(folder: Path | str, output: Path | str | None = None, force: bool = False) -> str:
    """Refresh a fleet folder, as ``windfleet refresh`` does. Returns ``published`` or ``unchanged``.

    Results go to ``output``, by default the folder's own ``output/``. ``force`` overrides the quality gate.
    Raises ``WindfleetError``, with the previous warehouse intact.
    """
    from windfleet.flows.environment import prefect_api

    with ExitStack() as cleanup, prefect_api(meanwhile=partial(_prepare, Path(folder), output, cleanup)):
        from windfleet.flows.pipeline import refresh_flow

        return refresh_flow(str(folder), None if output is None else str(output), force)


def _prepare(folder: Path, output: Path | str | None, cleanup: ExitStack) -> None:
    from windfleet.flows.output import check_ready

    check_ready(folder, output)
    from windfleet.flows.head_start import get_ahead  # slow, and a mistake is to be told at once

    get_ahead(folder, output_folder(folder, output), cleanup)


def __getattr__(name: str) -> Any:
    if name == "refresh_flow":
        from windfleet.flows.pipeline import refresh_flow

        return refresh_flow
    raise AttributeError(name)
