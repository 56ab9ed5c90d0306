"""Writing hypergraphs."""

import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from verifier.arguments import checked
from verifier.errors import InputError
from verifier.formats.files import write_files
from verifier.formats.kinds.edge_list import write_edge_list
from verifier.formats.kinds.hif import write_hif
from verifier.formats.kinds.pairs import write_pairs
from verifier.formats.objects import Source, load
from verifier.model import NamedHypergraph
from verifier.model.named import plain

_BY_SUFFIX = {".json": "hif", ".hif": "hif", ".csv": "pairs"}
SUFFIXES = {"edges": ".txt", "hif": ".json", "pairs": ".csv"}
OUTPUT_FORMATS = tuple(SUFFIXES)


def format_for(path: Path, format: str | None) -> str:
    """The format to write: the one given, or else the one that the file's name suggests."""
    if format not in (None, *OUTPUT_FORMATS):
        raise InputError(f"Cannot write the format {format!r}. Choose {', '.join(OUTPUT_FORMATS)}.")
    return format or _BY_SUFFIX.get(path.suffix.lower(), "edges")


def as_text(data: NamedHypergraph, format: str, record: Mapping[str, Any] | None = None) -> str:
    """The contents of a file, with the `record` of its making where the format has room."""
    if format == "pairs":  # CSV has no comments
        return write_pairs(data)
    try:
        recorded = json.dumps(dict(record), default=_as_json, allow_nan=False) if record else None
    except (TypeError, ValueError) as error:
        raise InputError(f"Cannot write the record: {error}. Give a dict of values.") from None
    return write_hif(data, recorded) if format == "hif" else write_edge_list(data, recorded)


def _as_json(value: Any) -> Any:
    return str(value) if plain(value) is value else plain(value)


@checked
def write_hypergraph(
    hypergraph: Source,
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    record: Mapping[str, Any] | None = None,
) -> None:
    """Write a hypergraph to a file, whole or not at all.

    Parameters
    ----------
    hypergraph : path, edges or object
        Anything that `describe` takes.
    path : str or path
        The file. Missing folders are made.
    format : {"edges", "hif", "pairs"}, optional
        By default HIF for ``.json`` and ``.hif``, pairs for ``.csv``, and otherwise edges.
    record : mapping, optional
        How the hypergraph was made, such as a seed. It becomes a comment in an edge list and the
        metadata in HIF. A CSV file of pairs has no room for it.

    Raises
    ------
    InputError
        If the file cannot be written, or the format cannot hold a name.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "club.txt")
    ...     verifier.write_hypergraph([["Ann", "Bob"], ["Cy"]], path, record={"seed": 1})
    ...     print(path.read_text(), end="")
    # format: edges
    # record: {"seed": 1}
    Ann,Bob
    Cy
    """
    text = as_text(load(hypergraph), format_for(Path(path), format), record)
    write_files([(Path(path), text)])
