"""Accept the present encodings as the stock ones, if the accelerators still agree with them (`make stock`)."""

import subprocess
import sys
from pathlib import Path

from fdasp._driver import stock

TESTS = [Path(__file__).parent / "engine" / name for name in ("test_accelerators.py", "test_added_rules.py")]

if __name__ == "__main__":
    before = stock.PATH.read_text(encoding="utf-8")
    passed = False
    try:
        stock.PATH.write_text(stock.present_record(), encoding="utf-8")
        passed = subprocess.run([sys.executable, "-m", "pytest", "-q", "-x", *TESTS]).returncode == 0
    finally:
        if not passed:
            stock.PATH.write_text(before, encoding="utf-8")
    sys.exit(None if passed else "The edit was not accepted, so its accelerators still step aside.")
