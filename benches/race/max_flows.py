"""Races aggarwal's maximum flows against OR-Tools, Boost's Boykov-Kolmogorov and LEMON's Preflow."""

import argparse
import gzip
import signal
import subprocess
import tempfile
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import geometric_mean

import max_held_out
import max_more_shapes
import max_shapes
import numpy as np
import solvers
from contest import Result, contest, fastest
from ortools.graph.python.max_flow import SimpleMaxFlow  # type: ignore[import-not-found,import-untyped,unused-ignore]
from solvers import Peer, Run

PEERS = ("OR-Tools", "Boost", "LEMON")


class MaxFile:
    """A DIMACS max file of 64-bit integers."""

    def __init__(self, path: Path) -> None:
        lines = path.read_bytes().splitlines()
        arcs = [line for line in lines if line[:1] == b"a"]
        header, *ends = (line.split() for line in lines if line[:1] in (b"p", b"n"))
        self.path, self.nodes = path, int(header[2])
        self.arcs = np.loadtxt(arcs, np.int64, usecols=(1, 2, 3), ndmin=2)
        self.ends = {kind: int(node) - 1 for _, node, kind in ends}

    def or_tools(self, limit: float) -> Run:
        """The time covers the solve call alone."""
        tails, heads, capacities = self.arcs.T
        solver = SimpleMaxFlow()
        solver.add_arcs_with_capacity(tails - 1, heads - 1, capacities)
        signal.setitimer(signal.ITIMER_REAL, limit)
        start = time.perf_counter()
        solver.solve(self.ends[b"s"], self.ends[b"t"])
        seconds = time.perf_counter() - start
        signal.setitimer(signal.ITIMER_REAL, 0)
        return Run(f"optimal {solver.optimal_flow()}", seconds)

    def compiled(self, method: str, limit: float) -> Run:
        peer = solvers.TARGET / "race" / "max_flow"
        command = [str(peer), str(self.path), method, str(limit)]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        is_stopped = done.returncode == -signal.SIGALRM
        return Run("stopped") if is_stopped else Run.parse(done.stdout)


def race(name: str, path: Path, limit: float) -> Result:
    """OR-Tools runs to its end. The other two are stopped once they are behind the best."""
    file, run = MaxFile(path), fastest(partial(solvers.ours, path))
    assert run.seconds is not None
    result = Result("Maximum flows", name, file.nodes, len(file.arcs), run.seconds)
    peers = [
        Peer("OR-Tools", lambda _: solvers.in_child(partial(file.or_tools, limit))),
        Peer("Boost", partial(file.compiled, "bk")),
        Peer("LEMON", partial(file.compiled, "preflow")),
    ]
    contest(result, run.answer, peers, limit)
    return result


def instances(options: argparse.Namespace, scratch: Path) -> Iterator[str]:
    """Writes each instance to `scratch`, and yields its name."""
    for path in options.files:
        data = path.read_bytes()
        scratch.write_bytes(gzip.decompress(data) if path.suffix == ".gz" else data)
        yield path.name.removesuffix(".gz").removesuffix(".max")
    shapes = max_shapes.SHAPES if options.shapes else {}
    more = max_more_shapes.SHAPES if options.more_shapes else {}
    held_out = max_held_out.SHAPES if options.held_out else {}
    for name, shape in (shapes | more | held_out).items():
        shape(np.random.default_rng(options.seed)).write(scratch)
        yield name


def cell(result: Result, peer: str) -> str:
    if peer in result.finished:
        return f"{1000 * result.finished[peer]:.1f}"
    return result.failed.get(peer) or f"> {1000 * result.stopped[peer]:.0f}"


def main() -> None:
    parser = argparse.ArgumentParser("benches/race.sh max_flows", description=__doc__)
    add = parser.add_argument
    add("files", nargs="*", type=Path, help="DIMACS max files of integers")
    add("--shapes", action="store_true", help="race the networks of max_shapes.py")
    add("--more-shapes", action="store_true", help="race those of max_more_shapes.py")
    add("--held-out", action="store_true", help="race those of max_held_out.py")
    add("--seed", type=int, default=1)
    add("--limit", type=float, default=300, help="the most seconds for a peer")
    options = parser.parse_args()
    if not (options.files or options.shapes or options.more_shapes or options.held_out):
        parser.error("nothing to race: name some files, or a set such as --shapes")

    headings = [
        "Nodes",
        "Arcs",
        *PEERS,
        "aggarwal",
        "Against OR-Tools",
        "Against the best",
    ]
    print(
        "| Instance, ms |",
        " | ".join(headings),
        "|\n| --- |" + " ---: |" * len(headings),
    )
    ratios = []
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder) / "instance.max"
        for name in instances(options, scratch):
            result = race(name, scratch, options.limit)
            times = result.finished.get("OR-Tools", options.limit), result.best()
            ratios.append([seconds / result.ours for seconds in times])
            cells = [name, f"{result.nodes:,}", f"{result.arcs:,}"]
            cells += [
                *(cell(result, peer) for peer in PEERS),
                f"{1000 * result.ours:.1f}",
            ]
            print(
                "|",
                *(f"{it} |" for it in cells),
                *(f"{it:.2f} |" for it in ratios[-1]),
                flush=True,
            )
    means = (f"{geometric_mean(column):.2f} |" for column in zip(*ratios, strict=True))
    print("| Geometric mean |" + " |" * 6, *means)


if __name__ == "__main__":
    main()
