"""Time limits, progress, Ctrl-C, the GIL and memory. The benchmarks time them."""

import signal
import subprocess
import sys
import threading

import numpy as np
import pytest
from support import random_arrays

import aggarwal

# This method takes far longer than the tests wait, so a solve that ends was interrupted.
SLOW = {"algorithm": "akot"}
LARGE = random_arrays(0, 50_000, 400_000)
# Random costs would be solved in a moment. Distances between unlike clouds are not.
CLOUD = np.random.default_rng(0).random((2, 2500, 2)) @ [1, 1j]
MATRIX = abs(CLOUD[0, :, None] - CLOUD[1] ** 2) ** 2
CALLS = {
    "solve": lambda **it: aggarwal.solve(*LARGE, **it),
    "assign": lambda **it: aggarwal.assign(MATRIX, **it),
    "many": lambda **it: aggarwal.solve_many([LARGE] * 3, **it),
}


def test_a_stopped_network_resumes():
    network = aggarwal.Network.from_arrays(*random_arrays(1, 500, 4000))
    with pytest.raises(aggarwal.Stopped, match="time limit") as caught:
        network.solve(time_limit=0)
    assert (caught.value.pivots, caught.value.cost, caught.value.flows) == (0, None, None)
    network.verify(network.solve(time_limit=float("inf")))


def test_every_function_has_a_time_limit():
    for call in (CALLS["assign"], lambda **it: aggarwal.max_flow(*LARGE[:2], LARGE[4], 0, 1, **it)):
        with pytest.raises(aggarwal.Stopped):
            call(time_limit=0)
    assert [type(it) for it in CALLS["many"](time_limit=0)] == [aggarwal.Stopped] * 3


@pytest.mark.parametrize("call", CALLS)
def test_what_progress_raises_ends_the_solve(call):
    reports = []

    def progress(report):
        reports.append(report)
        raise LookupError("enough")

    with pytest.raises(LookupError, match="enough"):
        CALLS[call](progress=progress, **SLOW)
    assert reports[0].seconds > 0 and reports[0].pivots >= 0


@pytest.mark.skipif(not hasattr(signal, "pthread_kill"), reason="needs POSIX signals")
@pytest.mark.parametrize("call", CALLS)
def test_another_thread_runs_and_ctrl_c_interrupts(call):
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.05, signal.pthread_kill, (threading.get_ident(), signal.SIGINT))
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            CALLS[call](**SLOW)
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, before)


def test_a_network_can_be_edited_while_it_is_solved():
    network = aggarwal.Network.from_arrays(*LARGE)
    with pytest.raises(aggarwal.Stopped):
        network.solve(time_limit=0.2, progress=lambda _: network.set_arc(0, cost=77), **SLOW)
    assert network.costs[0] == 77


SHORT_OF_MEMORY = """
import resource, numpy as np, scipy.sparse, aggarwal
ends = np.arange(2_000_000)
arrays = ends[:-1], ends[1:], ends[1:], 0 * ends
network = aggarwal.Network.from_arrays(*arrays)
wide = aggarwal.Network.from_arrays(ends[:99_999], ends[1:100_000], 1, 0 * ends[:100_000])
wide.set_arcs([0, 1], costs=[1e-300, 1e300])
matrix = np.ones((3000, 3000), int)
with open("/proc/self/statm") as sizes:
    limit = int(sizes.read().split()[0]) * resource.getpagesize() + 40_000_000
resource.setrlimit(resource.RLIMIT_AS, (limit, limit))
for call in (
    lambda: aggarwal.solve(*arrays),
    network.solve,
    wide.solve,
    lambda: aggarwal.assign(matrix),
    lambda: aggarwal.assign(scipy.sparse.coo_array((10**8, 10**8))),
    lambda: aggarwal.max_flow([0], [500_000_000], [1], 0, 1),
):
    try:
        call()
    except MemoryError:
        print("refused")
print(aggarwal.solve([0], [1], [2], [3, -3]).cost)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="needs a limit on the address space")
def test_what_does_not_fit_raises_memory_error():
    done = subprocess.run(
        [sys.executable, "-c", SHORT_OF_MEMORY],
        capture_output=True,
        text=True,
        timeout=120,
        check=False,
    )
    assert done.stdout.split() == ["refused"] * 6 + ["6"], done.stderr
