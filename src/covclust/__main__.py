"""``python -m covclust`` is the ``covclust`` command."""

import sys

from covclust.cli import main

if __name__ == "__main__":
    sys.exit(main())
