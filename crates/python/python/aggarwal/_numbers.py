"""Python's numbers on their way to the native layer and back.

The native layer takes contiguous arrays of int64, float64 or float32. Whatever those cannot hold
exactly goes as a list of small integers, floats and decimal text.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from enum import IntEnum
from typing import Any, SupportsIndex, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[Any]
Indices: TypeAlias = NDArray[np.int64]
Scalar: TypeAlias = int | float | Decimal | np.integer[Any] | np.floating[Any]
Numbers: TypeAlias = ArrayLike | Decimal | Iterable[Scalar | None]
Item: TypeAlias = int | float | str | None
Values: TypeAlias = Array | list[Item]

WHOLE_DIGITS, DECIMALS = 320, 350
MOST_NODES, MOST_ARCS = 2**29, 2**30
_INT64 = 2**63
_TOO_LARGE = 10**WHOLE_DIGITS


class Kind(IntEnum):
    """The type in which results are given. Of several inputs, the greatest decides."""

    INTEGER = 0
    DECIMAL = 1
    FLOAT = 2

    @classmethod
    def named(cls, word: str) -> Kind:
        return cls[word.upper()]

    @property
    def word(self) -> str:
        """What a pickle calls the kind."""
        return self.name.lower()

    def exact(self) -> Kind:
        return min(self, Kind.DECIMAL)

    def scalar(self, text: str) -> Any:
        return (int, Decimal, float)[self](text)

    def array(self, export: Callable[[bool], Array | list[str]]) -> Array:
        """A list of the native layer as an array. `export` is told whether it may round."""
        exported = export(self is Kind.FLOAT)
        if isinstance(exported, list):
            return objects(map(self.scalar, exported))
        if self is Kind.DECIMAL:
            return objects(map(Decimal, exported.tolist()))
        return exported


def objects(items: Iterable[Any]) -> Array:
    """A flat array of the items themselves, even if they are tuples."""
    return np.fromiter(items, dtype=object)


def frozen(array: Array) -> Array:
    """`array`, made read-only, since what it was taken from would not follow an edit."""
    array.flags.writeable = False
    return array


def with_infinity(array: Array, where: Array, infinity: float = math.inf) -> Array:
    """`array` with an infinity at the indices `where`. Integers stay exact, as objects."""
    if len(where):
        array = array.astype(object) if array.dtype.kind == "i" else array
        array[where] = infinity
    return array


def place(name: str, shape: tuple[int, ...], at: int) -> str:
    """How the user would index the item that is `at` in the flattened argument."""
    where = ", ".join(map(str, np.unravel_index(at, shape))) if shape else ""
    return f"{name}[{where}]" if shape else name


def item(value: object, *, unlimited: bool = False) -> tuple[Item, Kind]:
    """One number. An error's message continues a sentence that names it."""
    if isinstance(value, int | np.integer | np.bool_):
        whole = int(value)
        if -_INT64 <= whole < _INT64:
            return whole, Kind.INTEGER
        if abs(whole) >= _TOO_LARGE:
            raise ValueError(f"has more than {WHOLE_DIGITS} digits")
        return str(whole), Kind.INTEGER
    if isinstance(value, float) and math.isfinite(value):
        return value, Kind.FLOAT
    if value is None and unlimited:
        return None, Kind.INTEGER
    if not isinstance(value, float | np.floating | Decimal):
        raise TypeError(f"is a {type(value).__name__}, and must be an int, a float or a Decimal")
    decimal = Decimal(str(value))
    if decimal.is_nan():
        raise ValueError("is NaN")
    if decimal.is_infinite():
        if unlimited and decimal > 0:
            return None, Kind.INTEGER
        raise ValueError("is infinite")
    if (
        decimal
        and not -DECIMALS <= int(decimal.as_tuple().exponent) <= decimal.adjusted() < WHOLE_DIGITS
    ):
        raise ValueError(
            f"has more than {WHOLE_DIGITS} digits before the point, or {DECIMALS} after it"
        )
    return str(decimal), Kind.DECIMAL if isinstance(value, Decimal) else Kind.FLOAT


def one(name: str, value: object, *, unlimited: bool = False) -> tuple[Item, Kind]:
    """The argument `name`, which is one number."""
    try:
        return item(value, unlimited=unlimited)
    except (TypeError, ValueError) as error:
        raise type(error)(f"{name} {error}") from None


def items(name: str, array: Array, *, unlimited: bool = False) -> tuple[list[Item], Kind]:
    """The items of an array of objects, one by one."""
    found: list[Item] = []
    kinds = {Kind.INTEGER}
    try:
        for value in array.flat:
            number, kind = item(value, unlimited=unlimited)
            found.append(number)
            kinds.add(kind)
    except (TypeError, ValueError) as error:
        raise type(error)(f"{place(name, array.shape, len(found))} {error}") from None
    return found, max(kinds)


def as_array(name: str, given: object) -> Array:
    """Any array-like as an array, with no mask lost."""
    if type(given) is np.ndarray:
        return given
    if isinstance(given, np.ndarray) and np.ma.is_masked(given):
        raise ValueError(f"{name} has masked entries; fill them first")
    if isinstance(given, Mapping):
        raise TypeError(f"{name} is a mapping, and must be an array; a Network has named nodes")
    if isinstance(given, Iterator):
        given = list(given)
    try:
        return np.asarray(given)
    except ValueError as error:
        raise ValueError(f"{name} has rows of different lengths") from error


def typed(name: str, given: object) -> tuple[Array, Kind]:
    """An array of int64, float64 or float32 that holds `given` exactly, or else one of objects.

    The kind says nothing of objects.
    """
    if isinstance(given, Iterator):
        given = list(given)
    array = as_array(name, given)
    letter, size = array.dtype.kind, array.dtype.itemsize
    is_list = isinstance(given, Sequence)
    if not array.size:
        return array.astype(np.int64), Kind.INTEGER
    if letter in "bi" or letter == "u" and int(array.max()) < _INT64:
        return contiguous(array, np.int64), Kind.INTEGER
    if letter == "f" and size == 2:
        # A float stands for its shortest decimal, which widening would lengthen.
        distinct, where = np.unique(array, return_inverse=True)
        return distinct.astype(str).astype(float)[where].reshape(array.shape), Kind.FLOAT
    if letter == "f" and size <= 8:
        array = contiguous(array, np.float32 if size == 4 else np.float64)
        if isinstance(given, np.ndarray) or (sizes := np.abs(array)).max() < 2**53:
            return array, Kind.FLOAT
        # NumPy may have rounded integers, or made floats of them for the sake of an infinity.
        finite = np.isfinite(array)
        if is_list and (sizes[finite] >= 2**53).any():
            return np.array(given, dtype=object), Kind.INTEGER
        types = (
            set(map(type, np.array(given, dtype=object)[finite]))
            if is_list or not finite.any()
            else {float}
        )
        has_floats = any(issubclass(it, float | np.floating) for it in types)
        return array, Kind.FLOAT if has_floats else Kind.INTEGER
    if letter not in "ufO" and not is_list and array.ndim:
        raise TypeError(f"{name} has the dtype {array.dtype}, and must hold real numbers")
    return np.array(given if is_list else array, dtype=object), Kind.INTEGER


def contiguous(array: Array, dtype: type) -> Array:
    array = np.asarray(array, dtype, order="C")
    return array if array.flags.aligned else array.copy()


def require_length(name: str, array: Array, count: int | None) -> None:
    if array.ndim != 1:
        raise ValueError(f"{name} must have one dimension, but has the shape {array.shape}")
    if count is not None and len(array) != count:
        raise ValueError(f"{name} has the length {len(array)}, but {count} is needed")


def numbers(
    name: str, given: object, count: int | None = None, *, unlimited: bool = False
) -> tuple[Values, Kind]:
    """The argument `name`, a list of finite numbers. If there is a `count`, one may stand for all.

    If `unlimited`, infinity and None are allowed too.
    """
    array, kind = typed(name, given)
    is_one = array.ndim == 0 and count is not None
    if not is_one:
        require_length(name, array, count)
    repeats = count if is_one and count is not None else 1
    if array.dtype.kind == "O":
        exact, kind = items(name, array, unlimited=unlimited)
        return exact * repeats, kind
    if array.dtype.kind == "f":
        fine = array > -np.inf if unlimited else np.isfinite(array)
        if not fine.all():
            at = int(np.argmin(fine))
            one(place(name, array.shape, at), array.flat[at])
    return (np.repeat(array, repeats) if is_one else array), kind


def indices(
    name: str, given: object, count: int | None = None, *, mask: int | None = None
) -> Indices:
    """The argument `name`, a list of indices. Whoever uses them checks their range.

    If there is a length for a `mask`, so many booleans may choose the indices instead.
    """
    if isinstance(given, Iterator):
        given = list(given)
    array = as_array(name, given)
    if array.dtype.kind == "b":
        if mask is None:
            raise TypeError(f"{name} holds booleans, and must hold integers")
        require_length(name, array, mask)
        return contiguous(np.flatnonzero(array), np.int64)
    array = contiguous(array, np.int64) if array.dtype.kind == "i" else typed(name, given)[0]
    require_length(name, array, count)
    if array.dtype == np.int64:
        return array
    for at, value in enumerate(array.tolist()):
        if isinstance(value, float | np.floating) and not float(value).is_integer():
            raise ValueError(f"{name}[{at}] is {value}, and must be an integer")
        if not isinstance(value, int | float | np.integer | np.floating):
            raise TypeError(f"{name}[{at}] is a {type(value).__name__}, and must be an integer")
        if not -_INT64 <= int(value) < _INT64:
            raise ValueError(f"{name}[{at}] is too large for an index")
    return array.astype(np.int64)


def index(name: str, value: SupportsIndex, end: int = MOST_ARCS) -> int:
    """The argument `name`, which is one index below `end`."""
    try:
        at = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} is a {type(value).__name__}, and must be an integer") from None
    if not 0 <= at < end:
        raise ValueError(f"{name} is {value}, and must be at least 0 and below {end}")
    return at


def index_end(name: str, indices: Indices, end: int) -> int:
    """One more than the greatest of the indices, which must be from 0 to below `end`."""
    if not indices.size:
        return 0
    for at in int(indices.argmin()), int(indices.argmax()):
        last = index(place(name, indices.shape, at), indices.flat[at], end)
    return last + 1
