"""The inputs on which the product once failed, by topic."""
import os
import sys

import pytest


@pytest.mark.parametrize("topic", ["chain", "datum", "qgis", "write"])
def test_every_case_passes(topic, shared, build, run):
    if topic.startswith("write") and os.geteuid() != 0:
        pytest.skip("changing a file's owner needs root")
    done = run(sys.executable, shared / "tools" / "run_faults.py", build, topic)
    assert " 0 failed" in done.stdout
