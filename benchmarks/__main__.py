"""Prints windfleet's speed and memory as ratios to baselines that are measured in the same run.

python -m benchmarks [--vessels 100] [--ais-rows 10000000]
"""

import argparse
import os
import platform
import shutil
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import mean

import psutil

from benchmarks.measure import Measured, fastest, measure
from benchmarks.synthetic_fleet import add_day, write_fleet

WINDFLEET = ("-P", "-c", "from windfleet.cli import main; main()")


def case(name: str, *arguments: object) -> tuple[float, Measured]:
    print(f"Measuring {name}", file=sys.stderr)
    measured = measure("-m", "benchmarks.cases", name, *arguments)
    return float(measured.printed.split()[-1]), measured


def row(title: str, value: float, unit: str, target: float, detail: str, at_least: bool = False) -> str:
    met = value >= target if at_least else value <= target
    bound = f"{'at least' if at_least else 'at most'} {target:g} {unit}"
    return f"| {title} | {value:.3g} {unit} | {bound} | {'met' if met else 'missed'} | {detail} |"


def only_ais(fleet: Path) -> Path:
    folder = fleet.with_name(f"{fleet.name}-ais")
    shutil.copytree(fleet / "ais", folder / "ais", copy_function=os.link)
    return folder


def after_new_days(fleet: Path, days: int) -> float:
    for _ in range(days):
        add_day(fleet)
    return measure(*WINDFLEET, "refresh", fleet).seconds


def rows(scratch: Path, vessels: int, ais_rows: int) -> Iterator[str]:
    fleet, tenth = scratch / "fleet", scratch / "tenth"
    write_fleet(fleet, vessels, ais_rows)
    write_fleet(tenth, vessels, ais_rows // 10)
    (csv,) = (fleet / "ais").iterdir()
    small_s, small = case("ais", only_ais(tenth))
    # A shared machine's speed drifts by the minute, so the baseline is taken before and after each case.
    loads = [case("bare_load", csv)[0]]
    ais_s, large = case("ais", only_ais(fleet))
    loads.append(case("bare_load", csv)[0])
    bare = mean(loads)
    yield row(
        "Read, clean and segment the AIS, to DuckDB's bare load",
        ais_s / bare,
        "x",
        2.5,
        f"{ais_s:.1f} s, {bare:.1f} s",
    )
    theirs, ours = case("movingpandas", csv)[0], ais_rows / ais_s
    yield row(
        "The same, to movingpandas",
        ours / theirs,
        "x",
        200,
        f"{ours:,.0f} and {theirs:,.0f} rows/s",
        at_least=True,
    )
    yield row("Ten times the AIS rows: time", ais_s / small_s, "x", 11, f"{ais_s:.1f} s, {small_s:.1f} s")
    memory = f"{large.peak_gb:.2f} GB, {small.peak_gb:.2f} GB"
    yield row("Ten times the AIS rows: memory", large.peak_gb / small.peak_gb, "x", 1.5, memory)

    print("Measuring refreshes", file=sys.stderr)
    before = case("bare_load", csv)[0]
    full = measure(*WINDFLEET, "refresh", fleet)
    bare = mean([before, case("bare_load", csv)[0]])
    yield row(
        "Full refresh, to the bare load", full.seconds / bare, "x", 15, f"{full.seconds:.1f} s, {bare:.1f} s"
    )
    yield row("Full refresh: memory", full.peak_gb, "GB", 3, "all processes")
    days_s = [after_new_days(fleet, 1) for _ in range(3)]
    turn_s = after_new_days(fleet, 2)  # to the 4th, when a month's AIS is settled
    fulls_s = [full.seconds, measure(*WINDFLEET, "refresh", fleet, "--output", scratch / "again").seconds]
    shutil.rmtree(scratch / "again")
    nights, fulls = (", ".join(f"{seconds:.1f}" for seconds in each) for each in (days_s, fulls_s))
    title = "One new day for every vessel, to the full refresh"
    yield row(title, 100 * mean(days_s) / mean(fulls_s), "%", 30, f"means of {nights} s and {fulls} s")
    yield f"| The same, once a month | {100 * turn_s / mean(fulls_s):.3g} % | | | {turn_s:.1f} s |"
    same_s, empty_s = (
        fastest(2, *WINDFLEET, "refresh", fleet),
        fastest(2, "-m", "benchmarks.cases", "empty_flow"),
    )
    yield row(
        "Nothing new, to an empty Prefect flow",
        same_s / empty_s,
        "x",
        1.3,
        f"{same_s:.1f} s, {empty_s:.1f} s",
    )
    yield row(
        "All options of one vessel, with intervals",
        case("one_vessel", fleet)[0],
        "s",
        1,
        "CPU, wind included",
    )

    imports_s = fastest(5, "-c", "import duckdb, pandas")
    for command in (["rank", fleet], ["sql", fleet, "FROM retrofit_candidates LIMIT 5"], ["--help"]):
        seconds = fastest(5, *WINDFLEET, *command)
        title = f"`{command[0]}`, to `import duckdb, pandas`"
        yield row(title, seconds / imports_s, "x", 2, f"{seconds:.2f} s, {imports_s:.2f} s")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--vessels", type=int, default=100)
    parser.add_argument("--ais-rows", type=int, default=10_000_000)
    options = parser.parse_args()
    machine = f"{os.cpu_count()} cores, {psutil.virtual_memory().total / 1e9:.0f} GB, {platform.system()}"
    print(f"{options.vessels} synthetic vessels, {options.ais_rows:,} AIS rows.")
    print(f"{machine}, Python {platform.python_version()}.")
    print("\n| Measure | Result | Target | | From |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory(prefix="windfleet-benchmark-") as scratch:
        for name in [name for name in os.environ if name.startswith("PREFECT_")]:
            del os.environ[name]
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package has its bytecode
        os.environ["PREFECT_HOME"] = str(Path(scratch) / "prefect")
        for line in rows(Path(scratch), options.vessels, options.ais_rows):
            print(line, flush=True)


if __name__ == "__main__":
    main()
