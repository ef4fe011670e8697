"""The examples in the docstrings, the READMEs and the manual run."""

import doctest
import importlib
import pkgutil
import re
from functools import partial
from pathlib import Path

import pytest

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
