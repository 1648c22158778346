"""Gathers the commands, and turns errors into one message and an exit code."""

import gc
import importlib
import os
import pkgutil
import signal
import sys
import warnings
from typing import Annotated

import typer

from windfleet import __version__
from windfleet.cli import commands
from windfleet.cli.output import say
from windfleet.errors import WindfleetError

# In the order in which a newcomer needs them; any other follows.
_ORDER = ("demo", "init", "refresh", "rank", "explain", "audit", "sql", "export", "inspect", "schedule")


def build_app() -> typer.Typer:
    app = typer.Typer(
        help="Which vessels to fit with wind-assisted propulsion, and what that saves.",
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["--help", "-h"]},
    )
    app.callback()(_options)
    found = sorted(module.name for module in pkgutil.iter_modules(commands.__path__))
    for name in sorted(found, key=lambda name: (*_ORDER, name).index(name)):
        importlib.import_module(f"{commands.__name__}.{name}").register(app)
    return app


def main() -> None:
    if os.environ.get("WINDFLEET_DEBUG"):
        build_app()()
    warnings.simplefilter("ignore")
    gc.set_threshold(50_000)  # saves a second of searching Prefect's and Great Expectations' objects
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # a pipe on Windows or under cron may not default to UTF-8
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        build_app()()
    except Exception as error:
        if isinstance(error, RuntimeError) and str(error) == "Query interrupted":  # DuckDB's word for Ctrl+C
            sys.exit(128 + signal.SIGINT)
        say(f"Error: {_describe(error)}", "red")
        sys.exit(error.exit_code if isinstance(error, WindfleetError) else 1)


def _describe(error: Exception) -> str:
    if isinstance(error, WindfleetError):
        return str(error)
    if isinstance(error, OSError):
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror or str(error)
    if isinstance(error, MemoryError):
        return "out of memory. A lower [run] workers needs less"
    return f"a fault in windfleet ({type(error).__name__}: {error}). WINDFLEET_DEBUG=1 shows where"


def _print_version(is_asked: bool) -> None:
    if is_asked:
        print(f"windfleet {__version__}")
        raise typer.Exit


def _options(
    _version: Annotated[
        bool, typer.Option("--version", help="Print the version.", callback=_print_version, is_eager=True)
    ] = False,
) -> None:
    pass
