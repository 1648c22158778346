"""A fleet folder: its settings, its input files and where results go."""

import difflib
import re
import tomllib
import typing
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from windfleet.errors import SettingsError
from windfleet.names import fold
from windfleet.schemas.settings import Settings

SETTINGS_FILE = "fleet.toml"
INPUT_FOLDERS = {
    "reports": "daily_reports",
    "ais": "ais_positions",
    "routes": "route_waypoints",
    "wind": "wind",
}

_VESSEL_WORDS = {"vessels", "vessel", "particulars", "ships", "fleet"}
_COPY_WORDS = {"old", "backup", "bak", "copy", "copia", "copie", "kopi", "kopie", "export", "ranking"}
_DATA_WORDS = {"report", "reports", "noon", "ais", "route", "routes"}
_TABLE_SUFFIXES = {".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".json", ".parquet"}
# Left by editors, file managers and unfinished downloads.
_LITTER_PREFIXES = (".", "~$", "__macosx", "readme", "thumbs.db", "desktop.ini")
_LITTER_SUFFIXES = (".part", ".tmp", ".crdownload", ".idx", "~")


@dataclass(frozen=True, order=True)
class InputFile:
    name: str
    """Path relative to the fleet folder, with forward slashes."""
    kind: str
    """The table it feeds, or ``wind``, ``wind_matrix``, ``device`` or ``unknown``."""


def find_fleet(path: Path) -> Path | None:
    """The nearest folder above a file that holds settings."""
    return next((folder for folder in path.absolute().parents if (folder / SETTINGS_FILE).is_file()), None)


def load_settings(folder: Path) -> Settings:
    """The folder's settings, or the defaults where it has none."""
    path = folder / SETTINGS_FILE
    if not path.is_file():
        return Settings()
    return load_toml(path, Settings)


Model = typing.TypeVar("Model", bound=BaseModel)


def load_toml(path: Path, model: type[Model]) -> Model:
    """A TOML file checked against a model, with errors that name the key and the fault."""
    return check_against(model, read_toml(path), str(path))


def read_toml(path: Path) -> dict[str, typing.Any]:
    try:
        raw = path.read_bytes()
        encoding = "utf-16" if raw[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
        return tomllib.loads(raw.decode(encoding))
    except OSError as error:
        raise SettingsError(f"{path}: {error.strerror}") from error
    except UnicodeDecodeError as error:
        line = raw[: error.start].count(b"\n") + 1
        raise SettingsError(f"{path}, line {line}: not UTF-8 text; save the file as UTF-8") from error
    except tomllib.TOMLDecodeError as error:
        raise SettingsError(f"{path}: not valid TOML: {error}") from error


def check_against(model: type[Model], values: typing.Any, origin: str) -> Model:
    """Values checked against a model. ``origin`` tells the user where they were written."""
    try:
        return model.model_validate(values)
    except ValidationError as error:
        faults = [f"{origin}: {_describe(detail, model)}" for detail in error.errors()]
        raise SettingsError("\n".join(faults)) from error


def _describe(detail: ErrorDetails, model: type[BaseModel]) -> str:
    place = ".".join(f"#{part + 1}" if isinstance(part, int) else part for part in detail["loc"])
    place = place.replace(".#", " #")
    if detail["type"] == "extra_forbidden":
        known = _keys_at(model, detail["loc"][:-1])
        close = difflib.get_close_matches(str(detail["loc"][-1]), known, n=1)
        hint = f"did you mean {close[0]}?" if close else f"the settings here are {', '.join(known)}"
        return f"{place} is not a setting; {hint}"
    if detail["type"] == "missing":
        return f"{place} is needed"
    if detail["type"] == "tuple_type" and isinstance(detail["input"], dict):
        return f"write [[{place}]] with two brackets, as there can be several"
    message = detail["msg"].removeprefix("Value error, ").replace("valid tuple", "list in brackets")
    given = "" if isinstance(detail["input"], dict) else f" (it is {detail['input']!r})"
    return f"{place}: {message}{given}" if place else message


def _keys_at(model: type[BaseModel], location: Sequence[int | str]) -> list[str]:
    fields = {field.alias or name: field for name, field in model.model_fields.items()}
    for index, part in enumerate(location):
        if part in fields:
            pending = [fields[str(part)].annotation]
            while pending:
                kind = pending.pop()
                if isinstance(kind, type) and issubclass(kind, BaseModel):
                    return _keys_at(kind, location[index + 1 :])
                pending.extend(typing.get_args(kind))
    return list(fields)


def list_inputs(folder: Path, settings: Settings) -> list[InputFile]:
    """Every input file of the folder, in the order of their names."""
    kinds: dict[str, str] = {}
    for path in filter(_is_wanted, folder.iterdir()):
        if path.is_dir() and path.name.lower() in INPUT_FOLDERS:
            for file in _files_below(path):
                kinds[file.relative_to(folder).as_posix()] = INPUT_FOLDERS[path.name.lower()]
        elif path.is_dir() and _DATA_WORDS & set(
            fold(path.name).split()
        ):  # misnamed: one file stands for all
            kinds |= {
                file.relative_to(folder).as_posix(): "unknown" for file in sorted(_files_below(path))[:1]
            }
        elif path.is_file() and _TABLE_SUFFIXES & {suffix.lower() for suffix in path.suffixes}:
            kinds[path.name] = _kind_of_loose_file(path)
    named = [
        *((route.file, "route_waypoints", "[[route]] file") for route in settings.route),
        *((device.file, "device", "[[device]] file") for device in settings.device),
        (settings.wind.matrix, "wind_matrix", "[wind] matrix"),
    ]
    for name, kind, setting in named:
        if name is None:
            continue
        if not (folder / name).is_file():
            raise SettingsError(f"{folder / SETTINGS_FILE}: {setting} is {name!r}, but there is no such file")
        kinds[Path(name).as_posix()] = kind
    return sorted(InputFile(name, kind) for name, kind in kinds.items())


def _kind_of_loose_file(path: Path) -> str:
    words = set(fold(path.name.split(".")[0]).split())
    if words & (_COPY_WORDS | _DATA_WORDS) or re.search(r"\(\d+\)", path.name):
        return "unknown"
    return "mcda_rows" if "mcda" in words else "vessel_rows" if words & _VESSEL_WORDS else "unknown"


def _is_wanted(path: Path) -> bool:
    name = path.name.lower()
    return not name.startswith(_LITTER_PREFIXES) and not name.endswith(_LITTER_SUFFIXES)


def _files_below(folder: Path, above: frozenset[Path] = frozenset()) -> list[Path]:
    """Links are followed, except back up. A broken link or closed folder counts as a file."""
    real = folder.resolve()
    if real in above:
        return []
    try:
        paths = list(filter(_is_wanted, folder.iterdir()))
    except PermissionError:
        return [folder]
    return [
        file for path in paths for file in (_files_below(path, above | {real}) if path.is_dir() else [path])
    ]
