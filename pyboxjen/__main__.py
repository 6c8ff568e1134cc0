"""`python -m pyboxjen`."""

import sys

from pyboxjen.cli import main

if __name__ == "__main__":
    sys.exit(main())
