"""The tacls command, from the packages bundled with the extension.

Run as `python -I -S launcher.py ARG...`: those flags keep the user's packages,
PYTHONPATH and the working directory off the import path.
"""

import sys
from pathlib import Path

if __name__ == "__main__":
    sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "bundled"))

    from tacls.cli import main

    sys.exit(main())
