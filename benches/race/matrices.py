"""Races assignment against SciPy and transport against POT, from a matrix of doubles to the answer."""

import argparse
import math
import subprocess
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import ot
from contest import fastest
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist
from solvers import TARGET, Run

Doubles = NDArray[np.float64]
Costs = Callable[[np.random.Generator, int], Doubles]

FAMILIES: dict[str, Costs] = {
    "uniform": lambda rng, size: rng.random((size, size)),
    "square": lambda rng, size: cdist(rng.random((size, 2)), rng.random((size, 2))),
    "gaussians": lambda rng, size: cdist(
        rng.normal(size=(size, 2)), rng.normal(4, (1, 2), (size, 2)), "sqeuclidean"
    ),
    "line": lambda rng, size: cdist(rng.random((size, 1)), rng.random((size, 1))),
}


def by_scipy(_supplies: Doubles, _demands: Doubles, costs: Doubles) -> Run:
    start = time.perf_counter()
    pairs = linear_sum_assignment(costs)
    seconds = time.perf_counter() - start
    return Run(str(costs[pairs].sum()), seconds)


def by_pot(supplies: Doubles, demands: Doubles, costs: Doubles) -> Run:
    start = time.perf_counter()
    # Its default limit on pivots would stop it short of the optimum.
    plan = ot.emd(supplies, demands, costs, numItermax=10**9)
    seconds = time.perf_counter() - start
    return Run(str(np.vdot(plan, costs)), seconds)


PEERS = {"assignment": by_scipy, "transport": by_pot}


def by_aggarwal(form: str, size: int, file: Path) -> Run:
    command = [str(TARGET / "release/examples/matrix"), form, str(size), str(file)]
    return Run.parse(subprocess.check_output(command, text=True))


def race(family: str, size: int, seed: int, forms: list[str], file: Path) -> None:
    rng = np.random.default_rng(seed)
    costs = FAMILIES[family](rng, size)
    supplies, demands = (weights / weights.sum() for weights in rng.random((2, size)))
    np.concatenate([supplies, demands, costs.ravel()]).astype("<f8").tofile(file)
    for form in forms:
        theirs = fastest(partial(PEERS[form], supplies, demands, costs))
        ours = fastest(partial(by_aggarwal, form, size, file))
        agree = math.isclose(float(theirs.answer), float(ours.answer), rel_tol=1e-9)
        if not (agree and theirs.seconds and ours.seconds):
            raise SystemExit(f"{form}, {family}: the peer says {theirs}, we say {ours}")
        times = f"{theirs.seconds:.3g} | {ours.seconds:.3g}"
        ratio = theirs.seconds / ours.seconds
        print(f"| {form} | {family} | {size:,} | {times} | {ratio:.1f} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    usual = ["uniform", "square", "gaussians"]
    parser.add_argument("--sizes", nargs="+", type=int, default=[1000, 4000])
    parser.add_argument("--families", nargs="+", choices=FAMILIES, default=usual)
    parser.add_argument("--forms", nargs="+", choices=PEERS, default=PEERS)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    print("| Form | Costs | Size | Peer | aggarwal | Speed-up |")
    print("| --- | --- | ---: | ---: | ---: | ---: |")
    with tempfile.TemporaryDirectory() as folder:
        for size in options.sizes:
            for family in options.families:
                race(family, size, options.seed, options.forms, Path(folder) / "matrix")


if __name__ == "__main__":
    main()
