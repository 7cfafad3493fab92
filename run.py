"""Start the course: python run.py. For the other commands: python run.py --help.

This file uses no new syntax, so that even a very old Python gets as far as the message.
"""

import sys

if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(
            "This course needs Python 3.11 or newer, and this is Python "
            + sys.version.split()[0]
            + ".\nInstall a newer one from https://www.python.org/downloads/ and use it to run "
            "this file.\nIf you have one already, it may be called python3, python3.12 or py."
        )
    from tools.launcher import main

    sys.exit(main(sys.argv[1:]))
