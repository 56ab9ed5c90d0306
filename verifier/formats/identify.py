"""Every format is asked whether it recognizes a file. One clear reading is used, or we ask."""

from dataclasses import replace

from verifier.errors import InputError
from verifier.formats.document import Document, Evidence, Fit, Format, as_flags
from verifier.formats.foreign import refuse_foreign_text
from verifier.formats.kinds import (
    benson,
    columns,
    edge_list,
    gmt,
    graphs,
    hgf,
    hif,
    hmetis,
    json_edges,
    konect,
    matrix,
    matrix_market,
    pairs,
    pajek,
)
from verifier.model import NamedHypergraph
from verifier.model.bounds import counted

_FORMATS = (
    json_edges.XGI,
    json_edges.HYPERGRAPHX,
    json_edges.JSON,
    hif.HIF,
    graphs.GRAPHML,
    graphs.GML,
    pajek.PAJEK,
    matrix_market.MATRIX_MARKET,
    konect.KONECT,
    benson.BENSON,
    pairs.PAIRS,
    hgf.HGF,
    hmetis.HMETIS,
    gmt.GMT,
    columns.TWO_COLUMN,
    matrix.MATRIX,
    matrix.ADJACENCY,
    edge_list.EDGES,
    graphs.GRAPH,
)
"""The first that finds its mark has the file. Otherwise their order does not matter."""
BY_NAME = {format.name: format for format in _FORMATS}

_Reading = tuple[Format, Evidence]


def read_document(document: Document, format: str | None = None) -> NamedHypergraph:
    """Read in the format that is given, declared in a comment, or else recognized."""
    declared = document.content.declared
    if declared and document.header is None:
        document = document.given(header=False)
    twins: list[_Reading] = []
    if format or declared in BY_NAME:
        why = "that was asked for" if format else "a comment says so"
        document = document.given(guesses=False)
        chosen, evidence = BY_NAME[format or declared or ""], Evidence(Fit.MARKED, why)
    else:
        readings = _readings(document)
        chosen, evidence = _choose(document, [r for r in readings if r[1].fit >= Fit.DOUBTFUL])
        if evidence.fit is Fit.PLAUSIBLE:
            twins = [reading for reading in readings if reading[1].fit < Fit.DOUBTFUL]
        document = document.given(**evidence.flags)
    data = chosen.read(document)
    how = f"{_named(chosen, evidence)}, since {evidence.why}"
    for other, sign in twins:
        flags = as_flags(format=other.name, **sign.flags)
        reading = f"read with {flags}" if other is chosen else _named(other, sign)
        remark = f"It could also be {reading}, since {sign.why}"
        how += f". {remark}"
        if sign.fit is Fit.HINTED:
            document.notice(f"read as {chosen.title}. {remark}.")
    document.log_notices()
    return replace(data, read_as=how)


def _named(format: Format, evidence: Evidence) -> str:
    return f"{format.title} ({as_flags(format=format.name, **evidence.flags)})"


def _readings(document: Document) -> list[_Reading]:
    if own := document.content.written_as:
        return [(BY_NAME[own], Evidence(Fit.MARKED, "it is laid out as verify writes that"))]
    refuse_foreign_text(document)
    readings: list[_Reading] = []
    for format in _FORMATS:
        readings += [(BY_NAME[e.instead or format.name], e) for e in format.recognize(document)]
        if any(evidence.fit is Fit.MARKED for _, evidence in readings):
            break
    return readings


def _choose(document: Document, readings: list[_Reading]) -> _Reading:
    best = max(evidence.fit for _, evidence in readings)
    if best >= Fit.CLEAR:
        readings = [reading for reading in readings if reading[1].fit is best]
    if len(readings) == 1 and readings[0][1].fit is not Fit.DOUBTFUL:
        return readings[0]
    options = "".join(f"\n  {_preview(document, *reading)}" for reading in readings)
    if len(readings) == 1:
        known = ", ".join(sorted(BY_NAME))
        cause = f"this is not clearly in any of the formats {known}. To read it anyway:"
    else:
        cause = "this can be read in more than one way. Choose with the flags:"
    raise document.error(None, cause + options)


def _preview(document: Document, format: Format, evidence: Evidence) -> str:
    """One line of a question: the flags, and what they would give."""
    try:
        data = format.read(document.given(**evidence.flags, guesses=False))
    except InputError as error:
        outcome = "stops at " + str(error).removeprefix(f"{document.content.path}").lstrip(",: ")
    else:
        incidences = sum(len(side) for edge in data.edges for side in edge)
        outcome = (
            f"{counted(len(data.names), 'node')}, {counted(len(data.edges), 'edge')}, "
            f"{counted(incidences, 'incidence')}"
        )
    link = "but" if evidence.fit is Fit.DOUBTFUL else "since"
    flags = as_flags(format=format.name, **evidence.flags)
    return f"{flags}: {format.title}, {link} {evidence.why} ({outcome})"
