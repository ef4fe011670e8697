"""Races aggarwal against LEMON and OR-Tools, checks that the answers agree, and prints a table."""

import argparse
import gzip
import json
import random
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path

import allocations
import held_out
import held_out_plans
import infeasible
import kinds
import more_kinds
import numpy as np
import plans
import report
import shapes
import solvers
from contest import Result, close_with_rematch, contest, fastest, rematch
from draft import Draft
from numpy.random import Generator
from solvers import Peer, Problem, Run

FAMILIES = [
    "sparse",
    "dense",
    "grid",
    "long-grid",
    "wide-grid",
    "torus",
    "phase",
    "transport",
    "assignment",
    "intervals",
]
TUNED_KINDS = kinds.KINDS | more_kinds.KINDS | allocations.KINDS | plans.KINDS


def family_nodes(family: str, size: int) -> int:
    """2^size, but fewer for the dense families, and for Zadeh's as many as 64-bit totals allow."""
    special: dict[str, int] = {
        "dense": 2 ** (3 * size // 4),
        "transport": 2 ** (size // 2 + 3),
        "zadeh": min(60, 3 * size),
    }
    return special.get(family, 1 << size)


def race(
    group: str, name: str, path: Path, limit: float, glpsol: bool = False
) -> Result:
    problem = Problem(path)
    ours = partial(solvers.ours, path)
    run = fastest(ours)
    assert run.seconds is not None
    result = Result(group, name, problem.nodes, len(problem.arcs), run.seconds)
    if glpsol:
        contest(
            result,
            run.answer,
            [Peer("glpsol", lambda _: solvers.glpsol(path, limit))],
            limit,
        )
        return result
    with solvers.lemon([path], problem.widths()) as peers:
        # Cost scaling overtakes the simplex on large sparse networks. The order only saves waiting.
        if problem.nodes > 30_000:
            peers[:2] = peers[1], peers[0]
        peers.append(Peer("OR-Tools", partial(solvers.or_tools, problem)))
        contest(result, run.answer, peers, limit)
        close_with_rematch(result, ours, peers)
    return result


def compare(other: Path, rounds: int, group: str, name: str, path: Path) -> Result:
    """Races another build of the command, such as an earlier release."""
    ours = partial(solvers.ours, path)
    peer = Peer("Other build", lambda _: solvers.ours(path, other))
    first, theirs = ours(), peer.run(0)
    if first.answer != theirs.answer:
        raise SystemExit(
            f"{name}: {other} says {theirs.answer}, and we say {first.answer}"
        )
    assert first.seconds and theirs.seconds
    problem = Problem(path)
    result = Result(group, name, problem.nodes, len(problem.arcs), first.seconds)
    result.finished[peer.name] = theirs.seconds
    rematch(result, ours, peer, rounds - 1)
    return result


def growth(path: Path) -> str:
    """Markdown: our seconds on timelines of three lengths, as the mean over five seeds."""
    timelines: dict[str, Callable[[Generator, int], Draft]] = {
        "Chain": kinds.chain,
        "Caching": kinds.caching,
        "Storage": kinds.storage,
        "Lot sizing": shapes.lots,
    }
    lines = [
        "| Timeline | 2^14 nodes | 2^16 nodes | 2^18 nodes | Growth |",
        "| --- | ---: | ---: | ---: | ---: |",
    ]
    for name, make in timelines.items():
        times = np.zeros(3)
        for seed in range(5):
            for at, size in enumerate((14, 16, 18)):
                make(np.random.default_rng(seed), 1 << size).write(path)
                times[at] += (solvers.ours(path).seconds or np.nan) / 5
        factors = ", ".join(f"{factor:.1f}" for factor in times[1:] / times[:-1])
        lines.append(
            f"| {name} | {' | '.join(f'{time:.3g}' for time in times)} | {factors} |"
        )
    return "\n".join(lines)


def race_small(
    family: str, nodes: int, count: int, folder: Path, limit: float
) -> Result:
    """So many different networks, in one process on each side."""
    rounds = count // 10
    paths = [
        solvers.generate(family, nodes, seed, folder / f"{seed}.min")
        for seed in range(count)
    ]
    example = solvers.TARGET / "release/examples/small"
    command = [str(word) for word in (example, family, nodes, count, rounds)]

    def ours() -> Run:
        return Run.parse(subprocess.check_output(command, text=True))

    run = fastest(ours)
    assert run.seconds is not None
    first, name = Problem(paths[0]), f"{family}, {count} solves"
    result = Result(
        "Many small networks", name, first.nodes, len(first.arcs), run.seconds
    )
    with solvers.lemon(paths, [(32, True), (64, False)], rounds) as peers:
        unhurried = [
            replace(peer, run=partial(lambda peer, _: peer.run(limit), peer))
            for peer in peers
        ]
        contest(result, run.answer, unhurried, limit)
        close_with_rematch(result, ours, unhurried)
    return result


def thin(path: Path, arcs: int) -> Path:
    """Cuts a sparse network down to `arcs` arcs. The dearest ones stay: they keep it feasible."""
    problem = Problem(path)
    rows = problem.arcs.tolist()
    random.Random(0).shuffle(rows)
    dearest = max(row[4] for row in rows)
    kept = sorted(sorted(rows, key=lambda row: row[4] < dearest)[:arcs])
    lines = [["p min", problem.nodes, arcs]]
    lines += [["n", *row] for row in problem.supplies.tolist()] + [
        ["a", *row] for row in kept
    ]
    path.write_text("".join(" ".join(map(str, line)) + "\n" for line in lines))
    return path


def races(options: argparse.Namespace, folder: Path) -> Iterator[Result]:
    scratch = folder / "instance.min"

    def run(group: str, name: str) -> Result:
        if options.against:
            return compare(options.against, options.rounds, group, name, scratch)
        return race(group, name, scratch, options.limit)

    for given in options.files:
        for path in (
            sorted([*given.rglob("*.min"), *given.rglob("*.min.gz")])
            if given.is_dir()
            else [given]
        ):
            try:
                data = path.read_bytes()
                scratch.write_bytes(
                    gzip.decompress(data) if path.suffix == ".gz" else data
                )
                name = path.name.removesuffix(".gz").removesuffix(".min")
                yield run(f"Files in {given.name}" if given.is_dir() else "Files", name)
            except (OSError, ValueError) as error:
                print(f"skipped {path}: {error}", file=sys.stderr)
    for size in options.sizes:
        for family in options.families:
            solvers.generate(family, family_nodes(family, size), options.seed, scratch)
            yield run(f"Families at 2^{size}", family)
    for is_wanted, group, generators in (
        (options.kinds, "Tuned kinds", TUNED_KINDS),
        (options.kinds, "Held-out kinds", held_out.KINDS | held_out_plans.KINDS),
        (options.shapes, "Other shapes", shapes.SHAPES),
        (options.shapes, "Infeasible networks", infeasible.SHAPES),
    ):
        for name, make in generators.items() if is_wanted else []:
            make(np.random.default_rng(options.seed)).write(scratch)
            yield run(group, name)
    if options.small:
        yield race_small("sparse", 20, 200, folder, options.limit)
        for family in options.families:
            yield race_small(family, family_nodes(family, 8), 30, folder, options.limit)
    if options.glpsol:
        thin(solvers.generate("sparse", 10_000, options.seed, scratch), 25_000)
        yield race(
            "A general simplex", "sparse, thinned", scratch, options.limit, glpsol=True
        )


def main() -> None:
    parser = argparse.ArgumentParser("benches/race.sh", description=__doc__)
    add = parser.add_argument
    add(
        "files",
        nargs="*",
        type=Path,
        help="DIMACS min files of integers, or folders of them",
    )
    add(
        "--sizes",
        nargs="+",
        type=int,
        default=[],
        metavar="K",
        help="race the families at 2^K nodes",
    )
    add(
        "--families",
        nargs="+",
        default=FAMILIES,
        choices=[*FAMILIES, "zadeh"],
        metavar="NAME",
        help="default: all but zadeh",
    )
    add("--seed", type=int, default=1)
    add(
        "--shapes",
        action="store_true",
        help="race the networks of shapes.py and infeasible.py",
    )
    add(
        "--kinds",
        action="store_true",
        help="race the tuned and the held-out kinds of application",
    )
    add("--growth", action="store_true", help="time long timelines, and nothing else")
    add(
        "--against",
        type=Path,
        metavar="COMMAND",
        help="race another build instead of the peers",
    )
    add("--rounds", type=int, default=5, help="the turns of each side with --against")
    add(
        "--small",
        action="store_true",
        help="race LEMON on many networks of 20 and of 256 nodes",
    )
    add(
        "--glpsol",
        action="store_true",
        help="race glpsol at 10,000 nodes and 25,000 arcs",
    )
    add(
        "--limit",
        type=float,
        default=300,
        metavar="SECONDS",
        help="the most that a peer may take",
    )
    add(
        "--results",
        type=Path,
        metavar="FILE",
        help="add the rows to this file, and report all that it holds",
    )
    add("--plot", type=Path, metavar="FILE.svg", help="draw time against size")
    options = parser.parse_args()

    saved = (
        options.results.read_text().splitlines()
        if options.results and options.results.exists()
        else []
    )
    results = {
        (row["group"], row["name"]): Result(**row) for row in map(json.loads, saved)
    }
    with tempfile.TemporaryDirectory() as folder:
        if options.growth:
            return print(growth(Path(folder) / "timeline.min"))
        for result in races(options, Path(folder)):
            print(
                f"{result.name}: {result.ours:.3g} s against {result.best():.3g} s",
                file=sys.stderr,
            )
            results[result.group, result.name] = result
            if options.results:
                with options.results.open("a") as file:
                    print(json.dumps(asdict(result)), file=file)
    if not results:
        parser.error(
            "nothing was raced: name some files, --sizes, --kinds, --shapes, --small or --glpsol"
        )
    rows = list(results.values())
    print(report.summary(rows), report.table(rows), sep="\n\n")
    if options.plot:
        report.plot(rows, options.plot)


if __name__ == "__main__":
    main()
