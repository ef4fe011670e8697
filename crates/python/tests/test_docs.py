"""The examples in the docstrings, the READMEs, the manual and the folder `examples` run."""

import doctest
import importlib
import pkgutil
import re
import runpy
import sys
from functools import partial
from pathlib import Path

import pytest
from matplotlib.image import imread

import aggarwal

ROOT = Path(__file__).parents[3]
FLAGS = doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS


def test_docstrings():
    names = [it.name for it in pkgutil.walk_packages(aggarwal.__path__, "aggarwal.")]
    runner, seen = doctest.DocTestRunner(optionflags=FLAGS), set()
    find = partial(doctest.DocTestFinder().find, globs={"aggarwal": aggarwal})
    tests = [test for name in ("aggarwal", *names) for test in find(importlib.import_module(name))]
    # The methods of an exported class have another module than the class says that it has.
    tests += [
        test for name in aggarwal.__all__ for test in find(getattr(aggarwal, name), module=False)
    ]
    for test in tests:
        runner.run(test)
        seen.add(test.name)
    assert runner.failures == 0
    assert {"aggarwal.solve", "Network.set_arcs", "aggarwal._rules.Ruled.max_flow"} <= seen


@pytest.mark.parametrize(
    "page", ["README.md", "crates/python/README.md", "docs/python.md", "docs/transport.md"]
)
def test_pages(page):
    """A comment after a print is what it prints."""
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)
    printed = []
    code = "\n".join(blocks)
    exec(code, {"print": lambda *it: printed.append(" ".join(map(str, it)))})  # noqa: S102
    assert printed == re.findall(r"print\(.*\)  # (.*)", code) != []


@pytest.mark.parametrize("name", ["clustering", "colour_transfer", "tracking"])
def test_examples(name, tmp_path, monkeypatch):
    """Each asserts what it claims. Its picture has the size of the one in the manual."""
    monkeypatch.setattr(sys, "argv", [name, str(tmp_path / "picture.png")])
    runpy.run_path(str(ROOT / f"crates/python/examples/{name}.py"))
    picture, shown = imread(sys.argv[1]), imread(ROOT / f"docs/examples/{name}.png")
    assert picture.shape[:2] == shown.shape[:2] and picture.std() > 0.05


def test_nothing_is_public_by_accident_or_without_a_docstring():
    assert {it for it in vars(aggarwal) if it[0] != "_"} - {"compat"} == set(aggarwal.__all__)
    for owner in (getattr(aggarwal, name) for name in aggarwal.__all__):
        own = [it for it in getattr(owner, "__mro__", ()) if it.__module__.startswith("aggarwal")]
        assert owner.__doc__
        for name, member in (it for base in own for it in vars(base).items()):
            is_described = getattr(member, "__doc__", None) or name in owner.__doc__
            assert name[0] == "_" or is_described, f"{owner.__name__}.{name}"
