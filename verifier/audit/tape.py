"""The random choices of one call, replayed so that successive calls cover every outcome."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NoReturn

MAX_DRAWS = 500
"""A call that draws more often than this is taken never to stop."""

_BLACK_BOX = "Or test it as a black box, with --samples N."


class Unreplayable(BaseException):
    """The function cannot be audited exactly. Not an `Exception`, so its own code lets it pass."""


class Tape:
    """A path in the tree of choices. `advance` moves it to the next leaf, depth first."""

    def __init__(self, max_outcomes: int) -> None:
        self.max_outcomes = max_outcomes
        self.taken: list[int] = []
        self._options: list[int | Sequence[Fraction]] = []
        self.refusal: str | None = None
        self.notes: list[str] | None = None
        """If a list, the choices are described in it."""
        self.rewind()

    def rewind(self) -> None:
        """Get ready for a call along the current path."""
        self._position = self._draws = 0
        self.numerator = self.denominator = 1

    def count_draw(self) -> None:
        """Note one use of the generator."""
        self._draws += 1
        if self._draws > MAX_DRAWS:
            self.refuse(
                f"never stops drawing on some outcomes (over {MAX_DRAWS} draws in one call), as a "
                "loop that retries does. Draw without a loop, as with rng.sample, or raise "
                f"verifier.Redraw where the loop would start again. {_BLACK_BOX}"
            )

    def below(self, count: int) -> int:
        """Branch into `count` equally likely cases."""
        self.denominator *= count
        return self._branch(count)

    def weighted(self, chances: Sequence[Fraction]) -> int:
        """Branch into cases with these positive probabilities."""
        case = self._branch(chances)
        self.numerator *= chances[case].numerator
        self.denominator *= chances[case].denominator
        return case

    def _branch(self, options: int | Sequence[Fraction]) -> int:
        self.count_draw()
        position = self._position
        self._position = position + 1
        if position == len(self.taken):
            if _cases(options) > self.max_outcomes:
                self.refuse_size()
            self.taken.append(0)
            self._options.append(options)
        elif self._options[position] != options:
            self.refuse_other_randomness("it drew differently when it was replayed")
        return self.taken[position]

    def finish(self) -> None:
        """Check a call that has returned."""
        if self.refusal:  # the function caught the exception
            raise Unreplayable(self.refusal)
        if self._position < len(self.taken):
            self.refuse_other_randomness("it drew differently when it was replayed")

    def advance(self) -> bool:
        """Move to the next path. False after the last."""
        taken, options = self.taken, self._options
        while taken and taken[-1] + 1 == _cases(options[-1]):
            taken.pop()
            options.pop()
        if taken:
            taken[-1] += 1
        return bool(taken)

    def refuse(self, reason: str) -> NoReturn:
        """Give up. `reason` continues a sentence whose subject is the function."""
        self.refusal = self.refusal or reason
        raise Unreplayable(self.refusal)

    def refuse_size(self) -> NoReturn:
        """Give up because the tree is too large."""
        self.refuse(
            f"has more than {self.max_outcomes:,} outcomes in one step. Raise --max-outcomes, or "
            f"use smaller degrees. A seed for another generator cannot be replayed. {_BLACK_BOX}"
        )

    def refuse_other_randomness(self, sign: str) -> NoReturn:
        """Give up because the result is not a function of the edges and the choices."""
        self.refuse(
            f"uses randomness other than rng, or keeps state between calls: {sign}. "
            f"Take every random choice from rng. {_BLACK_BOX}"
        )

    def refuse_use(self, use: str) -> NoReturn:
        """Give up on a use of the generator that has no finite tree."""
        self.refuse(
            f"uses {use}, which cannot be branched. A random() may be scaled, shifted, compared "
            f"with a number, or given to int(). {_BLACK_BOX}"
        )


def _cases(options: int | Sequence[Fraction]) -> int:
    return options if isinstance(options, int) else len(options)
