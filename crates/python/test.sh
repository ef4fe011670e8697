#!/usr/bin/env bash
# Builds the Python package in the dev profile, checks it, and runs its tests. Arguments go to pytest.
# It needs Python 3.11 or later, and keeps its environment in target/python.
set -euo pipefail
cd "$(dirname "$0")"
environment=$PWD/../../target/python

[ -x "$environment/bin/python" ] || python3 -m venv "$environment"
source "$environment/bin/activate"
pip install --quiet --no-compile -r tests/requirements.txt
maturin develop --quiet --locked

ruff check --no-cache .
ruff format --no-cache --check .
mypy --cache-dir "$environment/mypy" python examples ../../benches/python
pytest -q -p no:cacheprovider "$@"
