"""Runs the exactcut program."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
import sys
import threading
import warnings
from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import IO, Any, Union

from . import _server

Path = Union[str, "os.PathLike[str]"]
Flag = Union[Path, bool, int, float, Fraction, Decimal, None]
Json = dict[str, Any]

_PREFIX = "exactcut: "
_WARNING = _PREFIX + "warning: "
_ANSWERED = (0, 1, 3)  # the exit codes of an answer, a false claim and a limit
_GRACE_SECONDS = 2
_FILELESS_FLAGS = {"infinity", "time_limit", "node_limit", "gap", "threads", "relax"}


class ExactcutError(Exception):
    """The program gave no answer. The message is its own."""


class ExactcutWarning(UserWarning):
    """The program answered, but has something to say, such as how it read an ambiguous file."""


def bundled() -> str | None:
    path = os.path.join(os.path.dirname(__file__), "bin", "exactcut.exe" if os.name == "nt" else "exactcut")
    return path if os.path.isfile(path) else None


def executable() -> str:
    """Return the program's path: $EXACTCUT_PROGRAM, or the one in the wheel, or the one on PATH."""
    path = os.environ.get("EXACTCUT_PROGRAM") or bundled() or shutil.which("exactcut")
    if path is None:
        raise ExactcutError("the exactcut program is not on PATH: install the wheel, or set EXACTCUT_PROGRAM")
    return path


def run(command: str, operands: Sequence[Path], flags: Mapping[str, Flag], stdin: str = "") -> Json:
    """Return the object that the command prints with --json."""
    words = [executable(), command, "--json"]
    flags = {name: value for name, value in flags.items() if value is not None and value is not False}
    for name, value in flags.items():
        text = os.fspath(value) if isinstance(value, os.PathLike) else str(value)
        words.append("--" + name.replace("_", "-") + ("" if value is True else "=" + text))
    words += ["--", *(os.fspath(operand) for operand in operands)]

    live = flags.get("log") == "-" or bool(flags.get("trace"))
    served = _server.ask(words, stdin) if list(operands) == ["-"] and _FILELESS_FLAGS.issuperset(flags) else None
    code, output, lines = served or _communicate(words, stdin.encode(), live)
    for line in lines:
        # How other solvers would read our own text is nothing that the caller can act on.
        if line.startswith(_WARNING) and not line.startswith(_WARNING + "standard input:"):
            warnings.warn(line.removeprefix(_WARNING), ExactcutWarning, stacklevel=3)
    if code not in _ANSWERED or not output:
        lines = [line for line in lines if not line.startswith(_WARNING)]
        first = next((k for k, line in enumerate(lines) if line.startswith(_PREFIX)), 0)
        raise ExactcutError("\n".join(lines[first:]).removeprefix(_PREFIX) or f"exactcut ended with code {code}")
    answer: Json = json.loads(output)
    return answer


def _communicate(words: list[str], stdin: bytes, live: bool) -> tuple[int, bytes, list[str]]:
    try:
        child = subprocess.Popen(words, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    except OSError as error:
        raise ExactcutError(f"cannot run {words[0]}: {error.strerror}") from error
    lines: list[str] = []

    def show(source: IO[bytes]) -> None:
        with source:
            for raw in source:
                lines.append(raw.decode(errors="replace").rstrip("\n"))
                print(lines[-1], file=sys.stderr, flush=True)  # which a notebook shows

    with child:
        try:
            if live:
                relay, child.stderr = threading.Thread(target=show, args=[child.stderr], daemon=True), None
                relay.start()
            output, errors = child.communicate(stdin)
        except BaseException:
            _stop(child)
            raise
    if live:
        relay.join()
    return child.returncode, output, lines + (errors or b"").decode(errors="replace").splitlines()


def _stop(child: subprocess.Popen[bytes]) -> None:
    """Give the program a moment to remove its temporary files, and leave nothing running."""
    try:
        child.terminate()
        child.wait(_GRACE_SECONDS)
    except subprocess.TimeoutExpired:
        pass
    finally:
        child.kill()
        child.wait()
