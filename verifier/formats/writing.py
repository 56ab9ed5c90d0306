"""Writing hypergraphs."""

import os
from pathlib import Path

from verifier.errors import InputError
from verifier.formats.edge_list import write_edge_list
from verifier.formats.files import write_files
from verifier.formats.hif import write_hif
from verifier.formats.incidences import write_pairs
from verifier.formats.reading import Source, load
from verifier.model import NamedHypergraph

_WRITERS = {"edges": write_edge_list, "hif": write_hif, "pairs": write_pairs}
_BY_SUFFIX = {".json": "hif", ".hif": "hif", ".csv": "pairs"}
SUFFIXES = {"edges": ".txt", "hif": ".json", "pairs": ".csv"}
OUTPUT_FORMATS = tuple(_WRITERS)


def format_for(path: Path, format: str | None) -> str:
    """The format to write: the one given, or else the one that the file's name suggests."""
    if format not in (None, *OUTPUT_FORMATS):
        raise InputError(f"Cannot write the format {format!r}. Choose {', '.join(OUTPUT_FORMATS)}.")
    return format or _BY_SUFFIX.get(path.suffix.lower(), "edges")


def as_text(data: NamedHypergraph, format: str) -> str:
    """The contents of a file."""
    return _WRITERS[format](data)


def write_hypergraph(
    hypergraph: Source, path: str | os.PathLike[str], *, format: str | None = None
) -> None:
    """Write a file, whole or not at all: HIF for .json and .hif, pairs for .csv, or else edges."""
    write_files([(Path(path), as_text(load(hypergraph), format_for(Path(path), format)))])
