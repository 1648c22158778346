"""Fills a template, and puts its styles, scripts and data inside it."""

import json
from collections.abc import Mapping, Sequence
from functools import cache
from importlib.resources import files
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from windfleet.report import formats
from windfleet.report.theme import THEME

_PACKAGE = "windfleet.report"
_COMMON_SCRIPTS = ("format", "charts", "map")


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader(_PACKAGE),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(number=formats.number, plain=formats.plain, words=formats.words)
    return environment


def compile_templates() -> None:
    """For a caller with time to spare before it renders a page."""
    for name in _environment().list_templates():
        _environment().get_template(name)


def _static(name: str) -> Markup:
    return Markup(files(_PACKAGE).joinpath("static", name).read_text("utf-8"))


def _embedded(data: Mapping[str, Any]) -> Markup:
    """JSON in which no text can end its script element."""
    text = json.dumps(data, separators=(",", ":"), ensure_ascii=False, allow_nan=False)
    return Markup(text.replace("<", "\\u003c"))


def render_page(
    template: str, data: Mapping[str, Any], scripts: Sequence[str], has_map: bool, **context: Any
) -> str:
    """``data`` reaches the ``scripts`` as ``DATA``; ``context`` reaches the template."""
    return (
        _environment()
        .get_template(f"{template}.html.j2")
        .render(
            styles=_static("page.css"),
            data=_embedded({"theme": THEME, **data}),
            coastline=_static("coastline.json") if has_map else None,
            plotly=Markup(files("plotly").joinpath("package_data", "plotly.min.js").read_text("utf-8")),
            scripts=[_static(f"{name}.js") for name in (*_COMMON_SCRIPTS, *scripts)],
            **context,
        )
    )
