"""Spares Great Expectations work that cannot change a result: about half of its time.

These reach into its internals, so they are taken only with the release that they were tested with, and only
in the checker's process, where nothing else uses it. Any other release runs as it is.
"""

import sys
import threading
from collections.abc import Callable
from functools import cache
from importlib import import_module
from importlib.metadata import version
from types import ModuleType
from typing import Any, TypeVar

from windfleet.tasks.processes import import_for_good

Answer = TypeVar("Answer")

_TESTED_RELEASE = "1.25"
# It loads these for expectations and data sources that no rule uses.
_DEFERRED = ("scipy.stats", "altair")
_OPTIONAL = ("sqlalchemy",)


def with_shortcuts(work: Callable[[], Answer]) -> Answer:
    """Do work in a process whose Great Expectations has the shortcuts that its release allows."""
    _load()
    return work()


@cache
def _load() -> None:
    is_tested = version("great-expectations").startswith(f"{_TESTED_RELEASE}.")
    if is_tested:
        _skip_unused_imports()
    import_for_good("great_expectations")
    if is_tested:
        _remember_configurations()
        _remember_ids()
        _skip_fingerprints()
    # Even a hidden progress bar makes a semaphore, which a killed process would leave behind.
    import_module("tqdm").tqdm.set_lock(threading.RLock())


def _skip_unused_imports() -> None:
    modules: dict[str, Any] = sys.modules
    for name in _OPTIONAL:
        modules.setdefault(name, None)  # importing it fails, as if it were not installed
    for name in _DEFERRED:
        modules.setdefault(name, _Deferred(name))


class _Deferred(ModuleType):
    """Stands for a module until something in it is used. ``LazyLoader`` would load at any ``import``."""

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        if sys.modules[self.__name__] is self:
            del sys.modules[self.__name__]
        return getattr(import_module(self.__name__), name)


def _remember_configurations() -> None:
    """An expectation builds its configuration anew for each argument that it looks up: 140 times a check.

    For each metric it is then rebuilt from that configuration. Neither changes while a suite is checked.
    """
    kind = import_module("great_expectations.expectations.expectation").Expectation
    form = import_module("great_expectations.expectations.expectation_configuration").ExpectationConfiguration
    build, rebuild = kind.configuration.fget, form.to_domain_obj
    latest: list[Any] = [None, None]

    def configuration(expectation: Any) -> Any:
        if latest[0] is not expectation:
            latest[:] = expectation, build(expectation)
        return latest[1]

    def to_domain_obj(configuration: Any) -> Any:
        return latest[0] if latest[1] is configuration else rebuild(configuration)

    kind.configuration, form.to_domain_obj = property(configuration), to_domain_obj


def _remember_ids() -> None:
    """The same few arguments of metrics are turned into JSON and hashed a hundred times a check."""
    kind = import_module("great_expectations.core.id_dict").IDDict
    work_out = kind.to_id
    known: dict[str, Any] = {}

    def to_id(arguments: Any, *keys: Any, **named: Any) -> Any:
        if keys or named or type(arguments) is not kind:
            return work_out(arguments, *keys, **named)
        if (text := repr(arguments)) not in known:
            known[text] = work_out(arguments)
        return known[text]

    kind.to_id = to_id


def _skip_fingerprints() -> None:
    """Each frame is hashed twice, for a marker that nothing compares."""
    engine: Any = import_module("great_expectations.execution_engine.pandas_execution_engine")
    engine.HASH_THRESHOLD = 0
