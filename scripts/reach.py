"""Run the long searches that reports/reach/ records. usage: python scripts/reach.py [WORD...]

Each search whose file is missing is run, and with WORDs only those whose name has one of them.
Together they take over an hour of one core. A ledger in the temporary folder lets one resume.
"""

import json
import sys
import tempfile
from pathlib import Path

import verifier
from verifier.formats.files import write_files

FOLDER = Path(__file__).resolve().parent.parent / "reports" / "reach"

SEARCHES = {  # (directed, space, method): the ranges, as (nodes, edges)
    (True, "H_m", "hypertrade"): [(2, 40), (3, 12), (4, 8), (5, 6), (6, 5), (7, 4), (10, 3)],
    (True, "H_s", "shuffle"): [(2, 9), (3, 8), (4, 7), (5, 5), (6, 4), (8, 3), (9, 2)],
    (False, "H", "shuffle"): [(5, 31), (6, 13), (7, 11), (8, 9), (12, 7)],
    (False, "H_d", "3-shuffle"): [(4, 15), (8, 10)],
    (True, "H_m", "3-shuffle"): [(3, 9), (4, 6), (6, 4)],
    (True, "H_d", "3-shuffle"): [(2, 7), (3, 5), (5, 4)],
    (True, "H_sd", "3-shuffle"): [(2, 7), (4, 5), (6, 4)],
    (True, "H_dm", "3-shuffle"): [(2, 7), (3, 5), (6, 4)],
    (True, "H_dm", "3-hypertrade"): [(3, 5), (6, 4)],
}


def main(words: list[str]) -> None:
    for (directed, space, method), ranges in SEARCHES.items():
        for nodes, edges in ranges:
            name = f"{'directed' if directed else 'undirected'}-{space}-{method}-{nodes}x{edges}"
            path = FOLDER / f"{name}.json"
            if path.exists() or (words and not any(word in name for word in words)):
                continue
            ledger = Path(tempfile.gettempdir()) / f"reach-{name}.db"
            result = verifier.sweep(
                space,
                nodes,
                edges,
                directed=directed,
                method=method,
                checks="connectivity",
                keep=1,
                limit=10**40,
                ledger=ledger,
            )
            write_files([(path, json.dumps(result.to_json()) + "\n")])
            ledger.unlink()
            print(f"{name}: {result.biased:,} of {result.sequences:,} sequences biased", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
