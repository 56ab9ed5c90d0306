"""Results for people. Each result is described once, as blocks that three renderers lay out."""

import os
from importlib import import_module
from pathlib import Path
from typing import Any, Protocol

from verifier.errors import InputError

_REPORTS = {
    "AuditResult": ("audit_reports", "audit_report"),
    "AuditSweepResult": ("audit_reports", "audit_report"),
    "SampledAuditResult": ("audit_reports", "sampled_report"),
    "ChainResult": ("reports", "chain_report"),
    "MixingResult": ("mixing", "mixing_report"),
    "SweepResult": ("reports", "sweep_report"),
    "TableResult": ("reports", "table_report"),
}
"""Loaded only when wanted, since they bring in Matplotlib."""


class Result(Protocol):
    """What a command's function returns."""

    def to_json(self) -> dict[str, Any]:
        """The result as ``--json`` prints it."""


def write_report(result: Result, folder: str | os.PathLike[str]) -> list[Path]:
    """Write what ``--report`` writes: report.html, report.md, report.json and their attachments."""
    from verifier.reporting.folder import write_folder

    if type(result).__name__ not in _REPORTS:
        raise InputError(f"There is no report for this. Give one of: {', '.join(_REPORTS)}.")
    module, function = _REPORTS[type(result).__name__]
    blocks = getattr(import_module(f"{__name__}.{module}"), function)(result)
    return write_folder(Path(folder), blocks, result.to_json())
