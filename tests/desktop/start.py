"""start.py [--locale=NAME] [--no-driver] PYTEST_ARGUMENT...: runs pytest in the QGIS desktop."""
import argparse
import sys
from pathlib import Path

import pytest

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "scripts"))
import qgis_desktop  # noqa: E402

if qgis_desktop.is_inside():
    sys.exit(pytest.main(["-q", "--capture=sys", "-p", "no:faulthandler", *sys.argv[1:]]))

parser = argparse.ArgumentParser(usage=__doc__)
parser.add_argument("--locale", default="en_US")
parser.add_argument("--no-driver", action="store_true")
options, rest = parser.parse_known_args()
sys.exit(qgis_desktop.launch(Path(__file__), rest, options.locale,
                             {"OGR_SKIP": "InlandENC"} if options.no_driver else {}))
