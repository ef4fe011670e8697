"""Many problems, on several threads or machines."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from functools import partial
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _native, _settings
from ._arrays import build
from ._failures import Unsolved, failure
from ._network import Network
from ._plans import Plan
from ._settings import Settings
from ._terms import Terms

if TYPE_CHECKING:
    from typing_extensions import Unpack

Problem: TypeAlias = Network | tuple[Any, ...] | Mapping[str, Any]
Results: TypeAlias = list[Plan | Unsolved]

# Enough chunks to keep the workers evenly busy. A chunk of tiny problems then takes milliseconds,
# which is long beside the cost of handing it over.
CHUNKS, LONGEST_CHUNK = 64, 256


def _stated(problem: Problem, at: int) -> tuple[_native.Network, Terms]:
    try:
        if isinstance(problem, Network):
            return problem._network, problem._stated()
        if isinstance(problem, Mapping):
            return build(**problem)
        if isinstance(problem, tuple):
            return build(*problem)
        raise TypeError("a problem is a Network, or the arrays of solve in a tuple or a dict")
    except (TypeError, ValueError) as error:
        raise type(error)(f"problems[{at}]: {error}") from None


def _solve_chunk(settings: _native.Settings, first: int, chunk: list[Problem]) -> Results:
    stated = [_stated(problem, at) for at, problem in enumerate(chunk, first)]
    answers = _native.solve_each([(network, terms.rules) for network, terms in stated], settings)
    return [
        Plan._of(answer, terms) if answer.is_optimal else failure(answer, terms)
        for answer, (_, terms) in zip(answers, stated, strict=True)
    ]


def _solve_sent_chunk(settings: Settings, first: int, chunk: list[Problem]) -> Results:
    return _solve_chunk(_settings.native(settings), first, chunk)


def _gather(
    executor: Executor,
    task: Callable[[int, list[Problem]], Results],
    problems: list[Problem],
    size: int,
) -> Results:
    futures: list[Future[Results]] = []
    try:
        for first in range(0, len(problems), size):
            futures.append(executor.submit(task, first, problems[first : first + size]))
        return [result for future in futures for result in future.result()]
    except BaseException:
        for future in futures:
            future.cancel()
        raise


def solve_many(
    problems: Iterable[Problem],
    threads: int | None = None,
    executor: Executor | None = None,
    *,
    chunk_size: int | None = None,
    **settings: Unpack[Settings],
) -> list[Plan | Unsolved]:
    """Solve many networks at once. Each gets the answer that a first solve of it alone would.

    Parameters
    ----------
    problems : iterable
        Each is a `Network`, or the arrays of `solve` in a tuple or a dict.
    threads : int, optional
        How many threads solve; by default one for each core.
    executor : concurrent.futures.Executor, optional
        Solves in place of the threads: a pool of processes, or Dask's ``client.get_executor()``.
    chunk_size : int, optional
        How many problems a thread or a worker gets at a time.
    **settings
        See `Settings`. They hold for each problem.

    Returns
    -------
    list
        In order, each problem's `Plan`, or its `Infeasible`, `Unbounded` or `Stopped`.

    Examples
    --------
    >>> problems = [([0], [1], [3], [amount, -amount], [5]) for amount in (2, 9)]
    >>> aggarwal.solve_many(problems)
    [<Plan of cost 6>, Infeasible('infeasible: ...')]
    """
    threads = _settings.positive("threads", threads)
    chunk_size = _settings.positive("chunk_size", chunk_size)
    # This thread only waits, so it is free to notice Ctrl-C.
    chosen = _settings.native(settings, interruptible=False)
    problems = list(problems)
    size = chunk_size or min(len(problems) // CHUNKS + 1, LONGEST_CHUNK)
    if executor is not None:
        if threads is not None or settings.get("progress") is not None:
            raise ValueError("threads and progress cannot be used with an executor")
        if not hasattr(executor, "submit"):
            raise TypeError(f"executor is a {type(executor).__name__}, and must be an Executor")
        return _gather(executor, partial(_solve_sent_chunk, settings), problems, size)
    with ThreadPoolExecutor(threads or _settings.cores()) as pool:
        try:
            return _gather(pool, partial(_solve_chunk, chosen), problems, size)
        except BaseException:
            chosen.cancel()
            raise
