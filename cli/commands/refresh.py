"""``windfleet refresh``."""

import gc
from pathlib import Path
from typing import Annotated

import typer

from windfleet.cli.options import FleetArgument, OutputOption
from windfleet.cli.output import count, say

_MOST_NOTICES = 8


def refresh(
    folder: FleetArgument,
    output: OutputOption = None,
    force: Annotated[bool, typer.Option("--force", help="Publish even if the quality gate objects.")] = False,
) -> None:
    """Read the fleet's files, simulate its retrofits, and publish the warehouse and report."""
    from windfleet import flows
    from windfleet.cli.progress import showing_progress
    from windfleet.flows.environment import keep_console_quiet

    keep_console_quiet()
    with showing_progress():
        status = flows.refresh(folder, output, force)
    _summarise(folder, output, status)
    gc.freeze()  # or Python searches all that the libraries hold, several times, on its way out


def _summarise(folder: Path, output: Path | None, status: str) -> None:
    from windfleet.warehouse import Warehouse

    with Warehouse.of(folder, output) as warehouse:
        ((vessels, assessed),) = warehouse.query("SELECT count(*), count(data_grade) FROM vessels")[1]
        _, errors = warehouse.query(
            "SELECT source_file, vessel_name, message FROM notices WHERE severity = 'error'"
        )
        ((warnings,),) = warehouse.query("SELECT count(*) FROM notices WHERE severity = 'warning'")[1]
        ((failed,),) = warehouse.query("SELECT count(*) FROM quality_checks WHERE NOT success")[1]
        path = warehouse.path
    for file, vessel, message in errors[:_MOST_NOTICES]:
        places = [place for place in (file, vessel) if place and place not in message]
        say(": ".join([*places, message]), "yellow")
    where = f"{folder}" + (f" --output {output}" if output else "")
    outcome = "Published" if status == "published" else "Nothing is new for"
    say(f"{outcome} {path}: {assessed} of {count(vessels, 'vessel')} assessed", "bold")
    report = path.with_name("report.html")
    if report.is_file():
        say(f"The report is {report}")
    else:
        say(f"The report could not be drawn; {path.with_name('refresh.log')} says why", "yellow")
    found = [
        count(n, noun)
        for n, noun in ((len(errors), "error"), (warnings, "warning"), (failed, "failed check"))
        if n
    ]
    if found or assessed < vessels:
        say(f"`windfleet audit {where}` explains {', '.join(found) or 'those left out'}")


def register(app: typer.Typer) -> None:
    app.command()(refresh)
