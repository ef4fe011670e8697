"""The keywords that every solving function takes."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Literal, TypedDict

from . import _native
from ._pickles import Pickled


@dataclass(frozen=True)
class Progress(Pickled):
    """How far a solve has come.

    Attributes
    ----------
    pivots, phases : int
        The changes of basis and the scaling phases so far. Much of a solve may count as neither.
    seconds : float
        The time since the solve began.
    """

    pivots: int
    phases: int
    seconds: float


class Settings(TypedDict, total=False):
    """The keywords that every solving function takes.

    Attributes
    ----------
    algorithm : str, default "auto"
        "auto", "simplex", "akot", "dual" or "dual-scaling". All give the same objective.
    time_limit : float, optional
        The seconds after which the solve raises `Stopped`.
    progress : callable, optional
        Called with a `Progress` about every 25 ms. What it raises ends the solve.
    verify : bool, default False
        Whether to check the answer's proof, with code that the solver does not share.
    """

    algorithm: Literal["auto", "simplex", "akot", "dual", "dual-scaling"]
    time_limit: float | None
    progress: Callable[[Progress], object] | None
    verify: bool


def cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def positive(name: str, count: object) -> int | None:
    """The argument `name`, which is an optional count of threads or problems."""
    if count is None:
        return None
    if not isinstance(count, Integral):
        raise TypeError(f"{name} is a {type(count).__name__}, and must be an integer")
    if int(count) < 1:
        raise ValueError(f"{name} is {count}, and must be 1 or more")
    return int(count)


def _ignore(*_: float) -> None:
    """The native layer runs the signal handlers before it calls a watcher, even this one."""


def native(settings: Settings, *, interruptible: bool = True) -> _native.Settings:
    """Checks the settings. Only a solve that runs on the main thread can be `interruptible`."""
    is_watched = interruptible and threading.get_ident() == threading.main_thread().ident
    if not settings:
        return _native.Settings("auto", None, _ignore if is_watched else None, False)
    for unknown in settings.keys() - Settings.__optional_keys__:
        raise TypeError(f"got an unexpected keyword argument {unknown!r}")
    limit, progress = settings.get("time_limit"), settings.get("progress")
    if limit is not None and not isinstance(limit, Real):
        raise TypeError(f"time_limit is a {type(limit).__name__}, and must be a number of seconds")
    if limit is not None and not limit >= 0:
        raise ValueError(f"time_limit is {limit}, and must be 0 or more seconds")
    watch: Callable[[int, int, float], object] | None = None
    if progress is not None:
        if not callable(progress):
            raise TypeError("progress must be a function that takes a Progress")

        def watch(pivots: int, phases: int, seconds: float, /) -> object:
            return progress(Progress(pivots, phases, seconds))

    elif is_watched:
        watch = _ignore
    algorithm, verify = settings.get("algorithm", "auto"), settings.get("verify", False)
    return _native.Settings(str(algorithm), limit, watch, bool(verify))
