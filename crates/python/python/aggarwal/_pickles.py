"""The form in which networks, answers and exceptions are pickled. Every later release must open it.

A pickle names a public class, and holds a dict of Python's own types: the format's `version`, the
`parts` that the class lists, and the instance's other `attributes` and `arrays` by their public
names. A change that an older release would misread needs a new version, and a way to open the old.
"""

from __future__ import annotations

import zlib
from functools import cached_property
from pickle import UnpicklingError
from typing import Any, ClassVar, Protocol, TypeAlias

import numpy as np

from . import _native
from ._numbers import Kind
from ._terms import Names, Terms

VERSION = 1

Parts: TypeAlias = dict[str, Any]


class Pickled:
    """Pickles the parts that `_save` lists and `_restore` takes, and an instance's attributes."""

    _own: ClassVar[tuple[str, ...]] = ()
    """The attributes that the parts stand for."""

    def _save(self) -> Parts:
        return {}

    def _restore(self, parts: Parts) -> None:
        pass

    def _is_attribute(self, name: str) -> bool:
        """Whether an entry of the instance's dict is neither the package's own nor a cache."""
        is_cache = isinstance(getattr(type(self), name, None), cached_property)
        return not is_cache and name not in self._own

    def __getstate__(self) -> dict[str, Any]:
        kept = {name: it for name, it in vars(self).items() if self._is_attribute(name)}
        # NumPy's own pickles name private modules, which differ between its releases.
        arrays = {
            name: (it.dtype.name, it.tolist()) for name, it in kept.items() if _is_listable(it)
        }
        attributes = {name: it for name, it in kept.items() if name not in arrays}
        return {
            "version": VERSION,
            "parts": self._save(),
            "attributes": attributes,
            "arrays": arrays,
        }

    def __setstate__(self, state: Any, /) -> None:
        if state["version"] > VERSION:
            raise UnpicklingError(
                f"this {type(self).__name__} was pickled in format {state['version']}, but this "
                f"release of aggarwal opens formats up to {VERSION}; upgrade aggarwal"
            )
        self._restore(state["parts"])
        vars(self).update(state["attributes"])
        for name, (dtype, items) in state["arrays"].items():
            vars(self)[name] = np.fromiter(items, dtype, len(items))


class Solved(Pickled):
    """An answer, which users get but do not make."""

    def __init__(self) -> None:
        raise TypeError(f"only a solve makes a {type(self).__name__}")


def _is_listable(value: object) -> bool:
    """Whether this is an array such as answers hold."""
    return (
        type(value) is np.ndarray
        and value.ndim == 1
        and value.dtype.name in ("int64", "float64", "object")
    )


class Native(Protocol):
    def saved(self) -> bytes: ...


def sealed(native: Native) -> tuple[bytes, int]:
    """The library's own form of a network or an answer, and its checksum."""
    saved = native.saved()
    return saved, zlib.crc32(saved)


def unsealed(part: tuple[bytes, int]) -> bytes:
    saved, checksum = part
    if zlib.crc32(saved) != checksum:
        raise UnpicklingError("the pickle is damaged: its checksum does not match")
    return saved


def term_parts(terms: Terms, network: _native.Network) -> Parts:
    return {
        # An answer shares the names of a network that may since have grown.
        "nodes": terms.names.labels[: network.node_count],
        "removed": sorted(terms.names.removed),
        "quantities": terms.quantity.word,
        "costs": terms.cost.word,
        "rules": list(terms.rules),
    }


def terms_of(parts: Parts) -> Terms:
    names = Names(parts["nodes"], frozenset(parts["removed"]))
    kinds = Kind.named(parts["quantities"]), Kind.named(parts["costs"])
    return Terms(names, *kinds, tuple(parts["rules"]))


def answer_parts(answer: _native.Answer, terms: Terms) -> Parts:
    return {"answer": sealed(answer)} | term_parts(terms, answer.network)


def answer_of(parts: Parts) -> tuple[_native.Answer, Terms]:
    return _native.Answer(unsealed(parts["answer"])), terms_of(parts)
