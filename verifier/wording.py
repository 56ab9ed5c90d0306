"""One message for two readers.

Errors and notices are written once, with the command's flags. Each keyword argument is named after
its flag, so for a caller in Python the same sentence names the argument instead.
"""

import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager

_SWITCHES = {
    "all-versions": "all_versions=True",
    "detour": "detour=True",
    "directed": "directed=True",
    "first": "first=True",
    "header": "header=True",
    "metropolis": "metropolis=True",
    "no-header": "header=False",
    "no-totals": "totals=False",
    "presence": "presence=True",
    "totals": "totals=True",
    "transpose": "transpose=True",
    "undirected": "directed=False",
}
_TAKES_A_WORD = re.compile(
    "checks|encoding|engine|(output-)?format|input|labelling|method|rng|separator|shortcuts|space"
)
_TAKES_ANOTHER_VALUE = re.compile(
    r"(max|min)-[a-z-]+|(node|edge)-degrees|alpha|jobs|keep|ledger|(time-)?limit|penalty|runs"
    "|(label-)?columns|samples|scheduler|seed|shard|sheet|steps|to|timeout|node-numbers"
)
_PHRASES = (
    (re.compile(r"--arg (\w+)=(\w+)"), r'arguments={"\1": \2}'),
    (re.compile(r"--(json gives|detail shows)\b"), "to_json() gives"),
    (re.compile(r"--certificate FILE writes"), "write_report writes"),
    (re.compile(r"--arg\b"), "arguments="),
    (re.compile(r"with --(samples) N\b|with --(exact)\b"), r"with audit_\1\2"),
)
_PROSE = re.compile(
    "a|an|and|as|can|cannot|chooses|does|for|has|if|in|is|must|names|needs|of|on|only|or|says|so"
    "|takes|that|the|to|was|which|will|with|without|would"
)
_FLAG = re.compile(
    r"verify \w+(?: [\w./-]+)*?(?: --[\w-]+(?: [\w:,./-]+)?)+"  # a whole command stays as it is
    r"|(?<![^\s(])--(?P<flag>[a-z]+(?:-[a-z]+)*)(?![\w'\"]|\.\w)(?: (?P<next>\w(?:[\w./-]*\w)?))?"
)

_commands_running = 0


@contextmanager
def naming_flags() -> Iterator[None]:
    """While a command runs, messages keep their flags, on every thread."""
    global _commands_running
    _commands_running += 1
    try:
        yield
    finally:
        _commands_running -= 1


def for_the_reader(message: str) -> str:
    """The message as it stands under a command, and with arguments for its flags otherwise.

    >>> print(for_the_reader("Raise --max-states, or give --format edges with --no-header."))
    Raise max_states, or give format="edges" with header=False.
    """
    if _commands_running:
        return message
    for phrase, in_python in _PHRASES:
        message = phrase.sub(in_python, message)
    return _FLAG.sub(_as_argument, message)


def _as_argument(match: re.Match[str]) -> str:
    flag, word = match["flag"] or "", match["next"]
    name, rest = flag.removeprefix("output-").replace("-", "_"), f" {word}" if word else ""
    if flag in _SWITCHES:
        return _SWITCHES[flag] + rest
    if _TAKES_A_WORD.fullmatch(flag):
        return f'{name}="{word}"' if word and not _PROSE.fullmatch(word) else f"{name}={rest}"
    if not _TAKES_ANOTHER_VALUE.fullmatch(flag):
        return match[0]
    if word and word[0].isdigit():
        return f'{name}="{word}"' if "/" in word else f"{name}={word}"
    return name + "=" * ("_" not in name) + rest  # a plain word would read as prose


def _reword(record: logging.LogRecord) -> bool:
    record.msg, record.args = for_the_reader(record.getMessage()), None
    return True


def notices(module: str) -> logging.Logger:
    """The logger of one module, below ``verifier``, whose notices are worded for their reader."""
    logger = logging.getLogger(module)
    logger.addFilter(_reword)
    return logger
