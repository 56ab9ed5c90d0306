"""Check every claim in the catalogue."""

from dataclasses import dataclass
from typing import Any

from verifier.claims.catalogue import CLAIMS
from verifier.claims.claim import ClaimResult
from verifier.search.question import Question
from verifier.search.result import SweepResult
from verifier.search.sweep import Progress


@dataclass(frozen=True)
class TheoremsResult:
    """Each claim with what was observed."""

    claims: tuple[ClaimResult, ...]

    @property
    def passed(self) -> bool:
        """Whether every claim came out as expected."""
        return all(result.passed for result in self.claims)

    def to_json(self) -> dict[str, Any]:
        """What ``verify theorems --json`` prints."""
        return {"format": 1, "passed": self.passed, "claims": [c.to_json() for c in self.claims]}


def theorems(*, progress: Progress | None = None) -> TheoremsResult:
    """Check the paper's claims and the known biased examples."""
    swept: dict[Question, SweepResult] = {}
    results = []
    for claim in CLAIMS:
        results.append(claim.check(swept))
        if progress:
            progress(len(results), len(CLAIMS))
    return TheoremsResult(tuple(results))
