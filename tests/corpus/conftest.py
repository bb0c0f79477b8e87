"""These tests need real cells and independent checks, which are kept beside the project."""
import os
import sys
from pathlib import Path

import pytest

SHARED = Path(os.environ.get("IENC_SHARED", Path(__file__).parents[3] / "shared")).resolve()
sys.path.insert(0, str(SHARED / "tools"))


def pytest_configure(config):
    config.addinivalue_line("markers", "cells(*patterns): run for each such file, as `cell`")


def pytest_generate_tests(metafunc):
    marker = metafunc.definition.get_closest_marker("cells")
    if marker:
        cells = [path for pattern in marker.args for path in sorted(SHARED.glob(pattern))]
        assert cells, f"nothing in {SHARED} matches {marker.args}"
        metafunc.parametrize("cell", cells, ids=[str(c.relative_to(SHARED)) for c in cells])


@pytest.fixture(scope="session")
def shared():
    return SHARED


@pytest.fixture(scope="session")
def tool(run):
    """tool("check_cell.py", cell) runs one of the independent checks."""
    return lambda name, *words, **options: run(sys.executable, "-B", SHARED / "tools" / name,
                                               *words, **options)
