"""The exact audit as an assertion, for a library's own test suite."""

import warnings
from typing import Any

from verifier.audit.exact import ORDER, AuditResult, AuditSweepResult, audit_exact, audit_sweep
from verifier.audit.subject import Step
from verifier.errors import InputError
from verifier.model import Degrees, Space

__all__ = ["assert_uniform"]


def assert_uniform(
    step: str | Step,
    space: str | Space,
    node_degrees: Degrees | None = None,
    edge_degrees: Degrees | None = None,
    *,
    max_nodes: int | None = None,
    max_edges: int | None = None,
    **options: Any,
) -> None:
    """Raise `AssertionError`, saying what is wrong, unless `step` is exactly uniform.

    Give the degrees of one sequence, or the bounds of a sweep. `options` go to `audit_exact` or
    `audit_sweep`. A function that cannot be audited raises `InputError`, and so never passes.
    """
    __tracebackhide__ = True  # pytest then shows the caller's line
    result: AuditResult | AuditSweepResult
    if node_degrees is not None and edge_degrees is not None and max_nodes is max_edges is None:
        result = audit_exact(step, space, node_degrees, edge_degrees, **options)
        if result.chain:
            result.chain.require_states()
    elif max_nodes is not None and max_edges is not None and node_degrees is edge_degrees is None:
        result = audit_sweep(step, space, max_nodes, max_edges, **options)
    else:
        raise InputError("Give either node_degrees and edge_degrees, or max_nodes and max_edges.")
    wrong = result.counterexample if isinstance(result, AuditSweepResult) else result
    if wrong and wrong.verdict != "uniform":
        lines = [f"Not uniform: {wrong.sampler}, on {wrong.degrees}.", *wrong.findings]
        raise AssertionError("\n".join(lines + (wrong.fault.lines() if wrong.fault else [])))
    if result.depends_on_order:
        warnings.warn(f"The order of its input matters. It is uniform if {ORDER}.", stacklevel=2)
