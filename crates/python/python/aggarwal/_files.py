"""Networks in files."""

from __future__ import annotations

import gzip
import io
import os
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import IO, Any, Literal, TypeAlias, TypedDict

from . import _native
from ._numbers import Kind, Scalar, one
from ._rules import WITH_COST
from ._terms import Names, Rule, Terms

Source: TypeAlias = str | os.PathLike[str] | IO[Any]


class ReadOptions(TypedDict, total=False):
    """The keywords of `Network.read`. They are the command line's flags.

    Attributes
    ----------
    zero_based : bool
        DIMACS nodes count from 0.
    unlimited_below_lower : bool
        A capacity below its lower bound, such as -1, is unlimited.
    arc_capacity : number
        The capacity of a DIMACS arc that has only a cost. It may be infinite.
    duplicate_nodes : "sum" or "last"
        The supply of a node that is listed twice.
    decimal : "point" or "comma"
        The mark before the decimals.
    columns : mapping
        The heading of the column for a role such as "cost" or "capacity", or None for no column.
    sheets : str or list of str
        The sheets of a workbook that hold the arcs, the nodes or both.
    two_way : bool
        Every row can be used in both directions, and so is two arcs.
    skip_missing : bool
        A row whose cost is empty or NA is no arc.
    maximize : bool
        The costs are profits.
    """

    zero_based: bool
    unlimited_below_lower: bool
    arc_capacity: Scalar
    duplicate_nodes: Literal["sum", "last"]
    decimal: Literal["point", "comma"]
    columns: Mapping[str, str | None]
    sheets: str | Sequence[str]
    two_way: bool
    skip_missing: bool
    maximize: bool


def _content(file: Source) -> bytes:
    if isinstance(file, str | os.PathLike):
        return Path(file).read_bytes()
    if not hasattr(file, "read"):
        raise TypeError(f"a path or an open file is needed, not a {type(file).__name__}")
    content = file.read()
    return content.encode() if isinstance(content, str) else content


def read(
    file: Source, nodes: Source | None, options: ReadOptions
) -> tuple[_native.Network, Terms, list[Rule], list[str]]:
    given: dict[str, Any] = dict(options)
    if "arc_capacity" in options:
        given["arc_capacity"] = [one("arc_capacity", options["arc_capacity"], unlimited=True)[0]]
    if "columns" in options:
        if not hasattr(options["columns"], "items"):
            raise TypeError("columns must map roles to headings, as in {'cost': 'Toll'}")
        given["columns"] = [(it.replace("_", "-"), name) for it, name in options["columns"].items()]
    if isinstance(options.get("sheets"), str):
        given["sheets"] = [given["sheets"]]
    node_table = None if nodes is None else _content(nodes)
    network, names, rules, (notes, remarks) = _native.read(_content(file), node_table, given)
    for remark in remarks:
        warnings.warn(remark, stacklevel=3)
    labels = range(names, names + network.node_count) if isinstance(names, int) else names
    quantity, cost = (Kind.FLOAT if it else Kind.INTEGER for it in network.has_fractions())
    for name, _, numbers in rules:
        if any("." in str(number) for number in numbers):
            quantity, cost = (quantity, Kind.FLOAT) if name in WITH_COST else (Kind.FLOAT, cost)
    return network, Terms(Names(labels), quantity, cost), rules, notes


def write(file: Source, content: bytes) -> None:
    if isinstance(file, str | os.PathLike):
        is_compressed = Path(file).suffix == ".gz"
        Path(file).write_bytes(gzip.compress(content) if is_compressed else content)
    else:
        file.write(content.decode() if isinstance(file, io.TextIOBase) else content)
