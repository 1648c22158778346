"""Hashes that decide whether work can be reused."""

import dataclasses
import hashlib
import json
import platform
from collections.abc import Mapping, Set
from functools import cache
from importlib import import_module, metadata
from pathlib import Path
from typing import Generic, TypeVar

import pyarrow as pa
from pydantic import BaseModel

Value = TypeVar("Value")

_PACKAGES = ("windfleet", "windfleet.schemas", "windfleet.tasks", "windfleet.warehouse")
_LIBRARIES = ("duckdb", "great-expectations", "numpy", "pandas", "prefect", "pyarrow", "scipy", "searoute")


class Keyed(Generic[Value]):
    """A value that counts as unchanged while its key is: a path, say, and the hash of the file's content."""

    def __init__(self, value: Value, key: object) -> None:
        self.value, self.key = value, key


def digest(*values: object) -> str:
    hashed = hashlib.sha256()

    def add_bytes(content: bytes | pa.Buffer) -> int:
        hashed.update(len(content).to_bytes(8))
        hashed.update(content)
        return len(content)

    def plain(value: object) -> object:
        """What JSON cannot write by itself. Bulk goes straight into the hash, and leaves its size."""
        if isinstance(value, Keyed):
            return value.key
        if isinstance(value, pa.Table):
            return [add_bytes(batch.serialize()) for batch in value.combine_chunks().to_batches()]
        if isinstance(value, bytes):
            return [add_bytes(value)]
        if isinstance(value, BaseModel):
            return value.model_dump_json()
        if dataclasses.is_dataclass(value):
            return [getattr(value, field.name) for field in dataclasses.fields(value)]
        if isinstance(value, Mapping):
            return dict(value)
        if isinstance(value, Set):
            return sorted(value)
        raise TypeError(f"a {type(value).__name__} cannot be part of a key")

    add_bytes(json.dumps(values, sort_keys=True, default=plain).encode())
    return hashed.hexdigest()[:32]


@cache
def versions() -> dict[str, str]:
    return {"python": platform.python_version()} | {name: metadata.version(name) for name in _LIBRARIES}


@cache
def code_digest() -> str:
    """Of windfleet's own files and the libraries' versions, as two commits can share a version number."""
    folders = [Path(str(import_module(package).__file__)).parent for package in _PACKAGES]
    files = [
        path for folder in folders for path in sorted(folder.rglob("*")) if "__pycache__" not in path.parts
    ]
    return digest(versions(), [path.read_bytes() for path in files if path.is_file()])
