"""The written report of ``verify table``."""

from collections.abc import Iterator

from verifier.claims.decide import file_stem
from verifier.claims.table import TABLE_METHODS, TableCell, TableResult
from verifier.reporting.layout.blocks import Attachment, Block, Code, Text, anchor
from verifier.reporting.layout.latex import as_latex
from verifier.reporting.pages.evidence import certificate_attachment
from verifier.reporting.pages.searches import DEFINITIONS, example_blocks
from verifier.reporting.summaries import table
from verifier.transitions import Sampler


def title_of(sampler: Sampler) -> str:
    """``shuffle in directed H_s``."""
    return f"{sampler.method.name} in {sampler.space}"


def search_blocks(result: TableResult) -> Iterator[Block]:
    """The ranges, with the tables as LaTeX and the command."""
    yield from table.range_blocks(result)
    tables = [(table.READING_THE_VERDICTS, table.overview(result))]
    tables += [
        (f"{m}. {table.READING_THE_RANGES}", table.method_table(result, m)) for m in TABLE_METHODS
    ]
    tables += [("Where hypertrade and shuffle disagree.", table.disagreement_table(result))]
    yield Attachment("table.tex", as_latex(tables), "These tables as LaTeX")
    yield Code(["verify table"])
    yield Text(DEFINITIONS)


def table_report(result: TableResult) -> Iterator[Block]:
    """The report of ``verify table``."""

    def section(cell: TableCell) -> str | None:
        return f"#{anchor(title_of(cell.sampler))}" if cell.counterexample else None

    yield table.TABLE_TITLE
    yield table.overview(result, section)
    yield Text(table.READING_THE_VERDICTS)
    yield from search_blocks(result)
    for cell in result.cells:
        stem = file_stem(cell.sampler)
        if cell.counterexample:
            yield from example_blocks(title_of(cell.sampler), cell.counterexample, stem)
        if cell.lifted and (certificate := cell.lifted.certificate):
            yield Text(
                "The undirected counterexample, with one new node as every head, is one too."
            )
            yield certificate_attachment(f"{stem}-lifted-certificate.json", certificate)
    for found in result.disagreements:
        if found.example:
            title = f"In {found.space}, {found.biased} is biased where {found.uniform} is uniform"
            yield from example_blocks(
                title, found.example, f"{file_stem(found.example.sampler)}-only"
            )
