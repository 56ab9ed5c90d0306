"""Files in and out. docs/files.md describes each format, and what is guessed about a file."""

from verifier.formats.reading import FORMATS, Source, load, read_hypergraph
from verifier.formats.writing import OUTPUT_FORMATS, write_hypergraph

__all__ = ["FORMATS", "OUTPUT_FORMATS", "Source", "load", "read_hypergraph", "write_hypergraph"]
