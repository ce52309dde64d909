"""The `exactcut` command of an installed wheel, through which Pyomo and MiniZinc find the program."""

import os
import signal
import subprocess
import sys

from ._process import ExactcutError, bundled, executable


def main() -> None:
    try:
        command = [bundled() or executable(), *sys.argv[1:]]
    except ExactcutError as error:
        sys.exit(str(error))
    if os.name == "posix":
        os.execv(command[0], command)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the program gets Ctrl-C too, and ends in good order
    sys.exit(subprocess.call(command))


if __name__ == "__main__":
    main()
