"""Races aggarwal against LEMON and OR-Tools, checks that the answers agree, and prints a table."""

import argparse
import gzip
import json
import random
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import asdict
from functools import partial
from pathlib import Path

import report
import shapes
import solvers
from contest import Result, contest, fastest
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
    run = fastest(partial(solvers.ours, path))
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
    return result


def race_small(folder: Path, limit: float) -> Result:
    """Many different networks of 20 nodes, in one process on each side."""
    nodes, count, rounds = 20, 200, 30
    paths = [
        solvers.generate("sparse", nodes, seed, folder / f"{seed}.min")
        for seed in range(count)
    ]
    command = [
        str(word)
        for word in (solvers.TARGET / "release/examples/small", nodes, count, rounds)
    ]
    run = fastest(lambda: Run.parse(subprocess.check_output(command, text=True)))
    assert run.seconds is not None
    result = Result(
        "Small networks",
        f"{count} solves",
        nodes,
        len(Problem(paths[0]).arcs),
        run.seconds,
    )
    with solvers.lemon(paths, [(32, False), (64, False)], rounds) as peers:
        unhurried = [
            Peer(peer.name, partial(lambda peer, _: peer.run(limit), peer))
            for peer in peers
        ]
        contest(result, run.answer, unhurried, limit)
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
                yield race(
                    "Files",
                    path.name.removesuffix(".gz").removesuffix(".min"),
                    scratch,
                    options.limit,
                )
            except (OSError, ValueError) as error:
                print(f"skipped {path}: {error}", file=sys.stderr)
    for size in options.sizes:
        for family in options.families:
            solvers.generate(family, family_nodes(family, size), options.seed, scratch)
            yield race(f"Families at 2^{size}", family, scratch, options.limit)
    for name in shapes.SHAPES if options.shapes else []:
        shapes.generate(name, options.seed, scratch)
        yield race("Other shapes", name, scratch, options.limit)
    if options.small:
        yield race_small(folder, options.limit)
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
    add("--shapes", action="store_true", help="race the networks of shapes.py")
    add("--small", action="store_true", help="race LEMON on many networks of 20 nodes")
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
            "nothing was raced: name some files, --sizes, --shapes, --small or --glpsol"
        )
    print(report.table(list(results.values())))
    if options.plot:
        report.plot(list(results.values()), options.plot)


if __name__ == "__main__":
    main()
