"""What the written report of each kind of result holds."""

from collections.abc import Iterator

from verifier.claims.table import TABLE_METHODS, TableResult
from verifier.reporting import chains, claims, sweeps
from verifier.reporting.blocks import Attachment, Block, Code, Heading, Text
from verifier.reporting.commands import chain_command, sweep_command
from verifier.reporting.dossiers import certificate_attachment, dossier_blocks
from verifier.reporting.latex import as_latex
from verifier.search.result import SweepResult
from verifier.search.single import ChainResult
from verifier.transitions import Sampler

DEFINITIONS = (
    "Definitions. Nodes are labelled and edges are not, so isomorphic hypergraphs are different "
    "states. The degree sequence fixes each node's degree and the multiset of edge sizes, with "
    "tails and heads apart. A self-loop is an edge whose tail equals its head as a multiset; a "
    "node may otherwise lie on both sides. A degenerate edge repeats a node within one side. "
    "Multi-edges are equal edges. A move that leaves the space is rejected and counts as a step."
)


def file_stem(sampler: Sampler) -> str:
    """``directed-H_s-shuffle``."""
    return f"{sampler.space.direction}-{sampler.space.name}-{sampler.method.name}"


def example_blocks(title: str, result: ChainResult, stem: str) -> Iterator[Block]:
    """One counterexample, as a section of a longer report."""
    yield Heading(title)
    yield Text(f"Degrees: {result.degrees}")
    yield from dossier_blocks(result, stem, chain_command(result.sampler, result.degrees), level=3)


def chain_report(result: ChainResult) -> Iterator[Block]:
    """The report of ``verify chain``."""
    result.require_states()
    yield from chains.header_blocks(result)
    yield from dossier_blocks(result, "chain", chain_command(result.sampler, result.degrees))
    yield Heading("Transition matrix")
    yield from chains.matrix_blocks(result)
    yield from chains.convergence_blocks(result)
    yield Text(DEFINITIONS)


def sweep_report(result: SweepResult) -> Iterator[Block]:
    """The report of ``verify sweep``."""
    yield from sweeps.question_blocks(result.question)
    yield from sweeps.summary_blocks(result)
    yield Code([sweep_command(result.question)])
    caption = f"{result.question.sampler}, {result.question.bounds}: {result.verdict}."
    yield Attachment(
        "table.tex", as_latex([(caption, sweeps.cell_table(result))]), "The table as LaTeX"
    )
    yield Text(DEFINITIONS)
    for number, example in enumerate(result.counterexamples, start=1):
        yield from example_blocks(f"Counterexample {number}", example, f"counterexample-{number}")


def table_summary(result: TableResult) -> Iterator[Block]:
    """The table with its LaTeX and its command."""
    yield from claims.table_blocks(result)
    tables = [("The smallest counterexamples found, as (nodes, edges).", claims.overview(result))]
    tables += [
        (f"{m}. {claims.READING_THE_TABLE}", claims.method_table(result, m)) for m in TABLE_METHODS
    ]
    tables += [("Where hypertrade and shuffle disagree.", claims.disagreement_table(result))]
    yield Attachment("table.tex", as_latex(tables), "These tables as LaTeX")
    yield Code(["verify table"])
    yield Text(DEFINITIONS)


def table_report(result: TableResult) -> Iterator[Block]:
    """The report of ``verify table``."""
    yield claims.TABLE_TITLE
    yield from table_summary(result)
    for cell in result.cells:
        stem = file_stem(cell.sampler)
        if cell.counterexample:
            title = f"{cell.sampler.method.name} in {cell.sampler.space}"
            yield from example_blocks(title, cell.counterexample, stem)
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
