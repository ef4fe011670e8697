"""`solve_many` on threads, processes and a Dask cluster."""

import multiprocessing
import os
from concurrent.futures import ProcessPoolExecutor

import pytest
from distributed import Client, LocalCluster
from support import random_arrays

import aggarwal
from aggarwal import Network

PROBLEMS = [random_arrays(seed, feasible=seed % 5 > 0) for seed in range(120)]
PROBLEMS[1] = {"tails": [0], "heads": [0], "costs": -1, "supplies": [0]}
PROBLEMS[2] = Network({"a": 5, "b": -3}, [("a", "b", 0.5)]).max_flow()


def summary(answer):
    if isinstance(answer, aggarwal.Plan):
        return answer.cost, answer.flows.tolist(), answer.potentials.tolist()
    return type(answer), str(answer), answer.arcs


def alone(problem):
    try:
        if isinstance(problem, Network):
            return problem.copy().solve()
        return aggarwal.solve(**problem) if isinstance(problem, dict) else aggarwal.solve(*problem)
    except aggarwal.Unsolved as failure:
        return failure


EXPECTED = [summary(alone(problem)) for problem in PROBLEMS]


@pytest.mark.parametrize(("threads", "chunk_size"), [(None, None), (1, 1000), (3, 7)])
def test_each_answer_is_the_one_that_it_gets_alone(threads, chunk_size):
    answers = aggarwal.solve_many(iter(PROBLEMS), threads, chunk_size=chunk_size)
    assert list(map(summary, answers)) == EXPECTED
    assert set(map(type, answers)) == {aggarwal.Plan, aggarwal.Infeasible, aggarwal.Unbounded}


def test_bad_input_names_its_problem():
    assert aggarwal.solve_many([]) == []
    with pytest.raises(ValueError, match=r"problems\[120\]: heads has the length 0"):
        aggarwal.solve_many([*PROBLEMS, ([0], [], [], [])])
    with pytest.raises(TypeError, match=r"problems\[0\]: a problem is"):
        aggarwal.solve_many([3])
    with pytest.raises(ValueError, match="threads is 0"):
        aggarwal.solve_many(PROBLEMS, 0)
    with pytest.raises(TypeError, match="chunk_size is a float"):
        aggarwal.solve_many(PROBLEMS, chunk_size=2.5)


def test_a_pool_of_processes():
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        assert list(map(summary, aggarwal.solve_many(PROBLEMS, executor=pool))) == EXPECTED
        with pytest.raises(ValueError, match="cannot be used with an executor"):
            aggarwal.solve_many(PROBLEMS, executor=pool, progress=print)


def test_a_dask_cluster_loses_a_worker_and_no_answer(tmp_path):
    mark = tmp_path / "ended"

    class Fatal:
        """Costs that end the first worker process to read them."""

        def __array__(self, dtype=None, copy=None):
            if not mark.exists():
                mark.write_text(str(os.getpid()))
                os._exit(1)
            return costs

    tails, heads, costs, *rest = PROBLEMS[61]
    problems = [*PROBLEMS[:61], (tails, heads, Fatal(), *rest), *PROBLEMS[62:]]
    local = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": str(tmp_path)}
    local["scheduler_kwargs"] = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster,
        Client(cluster) as client,
    ):
        workers = set(client.run(os.getpid).values())
        answers = aggarwal.solve_many(problems, executor=client.get_executor(), chunk_size=10)
    assert int(mark.read_text()) in workers
    assert list(map(summary, answers)) == EXPECTED
