"""The speed and memory targets, each as a ratio or a size measured in this one run.

usage: python scripts/benchmark.py [sweep] [sample] [audit]

Run it on an idle Linux machine with two cores or more, with the `outside` extra. It exits 1 if a
target is missed. docs/performance.md records the figures.
"""

import logging
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import verifier

QUICK = "--space H_m --directed --checks connectivity"

# A child's peak memory starts from its parent's, so a small process must be the parent.
LAUNCHER = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


class Measure(NamedTuple):
    what: str
    value: float
    detail: str
    least: float = 0
    most: float = float("inf")


def command(arguments: str) -> tuple[float, float]:
    """The seconds and the peak megabytes of a whole ``verify`` process."""
    call = [sys.executable, "-S", "-c", LAUNCHER, sys.executable, "-m", "verifier"]
    *_, taken, kilobytes = subprocess.check_output([*call, *arguments.split()]).split()
    return float(taken), int(kilobytes) / 1024


def best(arguments: str) -> tuple[float, float]:
    return min(command(arguments) for _ in range(3))


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def ratio(what: str, top: float, bottom: float, unit: str, **target: float) -> Measure:
    return Measure(what, top / bottom, f"{top:,.2f} / {bottom:,.2f} {unit}", **target)


def sweeps() -> Iterator[Measure]:
    headline = "--space H_s --max-nodes 4 --max-edges 3"
    fast, memory = best(headline)
    slow, _ = command(f"{headline} --engine reference")
    yield ratio("reference / compiled engine, H_s (4, 3)", slow, fast, "s", least=50)
    yield Measure("peak MB of that sweep", memory, "", most=500)
    jobs = f"{QUICK} --max-nodes 4 --max-edges 6 --jobs"
    turns = [(command(f"{jobs} 1"), command(f"{jobs} 2")) for _ in range(3)]
    (one, _), (two, large) = map(min, zip(*turns, strict=True))
    yield ratio("one core / two cores, H_m (4, 6)", one, two, "s", least=1.7)
    _, small = command(f"{QUICK} --max-nodes 4 --max-edges 5")
    _, larger = command(f"{QUICK} --max-nodes 5 --max-edges 5")
    yield ratio(
        "memory, H_m (5, 5) / (4, 5): 38 times the sequences", larger, small, "MB", most=1.2
    )
    yield Measure("peak MB of those sweeps", max(small, large, larger), "", most=1024)


def random_edges(nodes: int, edges: int, sizes: list[int]) -> list[list[int]]:
    rng = random.Random(1)
    return [rng.sample(range(nodes), rng.choice(sizes)) for _ in range(edges)]


def rate(edges: Any, space: str, steps: int = 10**7) -> float:
    """Shuffles a second, with packing and unpacking counted."""
    verifier.sample(edges, space, method="shuffle", steps=1)
    return steps / seconds(
        lambda: verifier.sample(edges, space, method="shuffle", steps=steps).samples
    )


def sampling() -> Iterator[Measure]:
    with tempfile.TemporaryDirectory() as folder:
        costs = []
        for count in (20, 20_000, 200_000):  # the first only compiles
            lines = (
                " ".join(map(str, edge))
                for edge in random_edges(max(count // 2, 8), count, [2, 5, 8])
            )
            Path(folder, "in.txt").write_text("\n".join(lines))
            costs.append(
                command(f"sample {folder}/in.txt --space H_m --seed 1 --output {folder}/out.txt")
            )
    (small_time, small_memory), (time_taken, memory) = costs[1:]
    yield Measure("peak MB to read, sample and write 10^6 incidences", memory, "", most=1024)
    # The default number of steps itself grows 11.7 times.
    yield ratio("time, 10^6 / 10^5 incidences", time_taken, small_time, "s", most=15)
    yield ratio("memory, 10^6 / 10^5 incidences", memory, small_memory, "MB", most=10)

    import igraph
    import numpy as np
    import xgi

    edges, rng = random_edges(240, 12_000, [2, 2, 2, 3, 3]), np.random.default_rng(1)
    theirs, pairs = xgi.Hypergraph(edges), [random.sample(range(12_000), 2) for _ in range(50_000)]
    taken = seconds(lambda: [theirs.random_edge_shuffle(a, b, seed=rng) for a, b in pairs])
    yield ratio(
        "shuffles, ours / XGI's", rate(edges, "H_m"), len(pairs) / taken, "a second", least=100
    )
    graph = igraph.Graph.Erdos_Renyi(n=2_000, m=10_000)
    ours = rate([list(edge) for edge in graph.get_edgelist()], "H")
    usual = 10**7 / seconds(lambda: graph.rewire(n=10**7))
    yield ratio("swaps, ours / igraph's", ours, usual, "a second", least=1)
    igraph.set_random_number_generator(None)
    native = 10**7 / seconds(lambda: graph.rewire(n=10**7))
    yield ratio("swaps, ours / igraph's with its C generator", ours, native, "a second")


def auditing() -> Iterator[Measure]:
    inside = 0.0

    def shuffle(edges: list[Any], rng: random.Random) -> list[Any]:
        nonlocal inside
        start = time.perf_counter()
        i, j = rng.sample(range(len(edges)), 2)
        pool, size = [*edges[i], *edges[j]], len(edges[i])
        rng.shuffle(pool)
        edges[i], edges[j] = tuple(pool[:size]), tuple(pool[size:])
        inside += time.perf_counter() - start
        return edges

    degrees = verifier.DegreeSequence.of("2,2,2,2,1,1,1,1", "2,2,2,2,2,2")
    states = verifier.count_hypergraphs(verifier.Space.parse("H_dm"), degrees)
    total = seconds(lambda: verifier.audit_exact(shuffle, "H_dm", degrees.nodes, degrees.edges))
    yield ratio(f"exact audit / the function itself, {states:,} states", total, inside, "s", most=3)


def main(names: list[str]) -> int:
    groups = {"sweep": sweeps, "sample": sampling, "audit": auditing}
    if not set(names) <= groups.keys():
        print(__doc__, file=sys.stderr)
        return 2
    logging.disable()  # the warning that shuffles can be biased in H is beside the point here
    missed = False
    for name in names or groups:
        for m in groups[name]():
            target = f">= {m.least:g}" if m.least else f"<= {m.most:g}" if m.most < 1e9 else "none"
            is_met = m.least <= m.value <= m.most
            missed |= not is_met
            note = "" if is_met else "  MISSED"
            print(f"{m.what:<56}{m.value:>8.1f}  target {target:<8} {m.detail}{note}", flush=True)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
