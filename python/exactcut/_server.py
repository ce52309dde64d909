"""Keeps the program running between calls, because starting it takes longer than solving a small model."""

from __future__ import annotations

import atexit
import json
import os
import subprocess
import time
from contextlib import suppress

# A longer run has gained nothing from the reuse, and may have left the process large.
_LONGEST_SECONDS = 1.0

_idle: list[subprocess.Popen[bytes]] = []


def ask(words: list[str], stdin: str) -> tuple[int, bytes, list[str]] | None:
    """Return the exit code, output and messages of a command, or None if no server answered.

    A server has the folder and the environment of an earlier call, so the command must name no file.
    """
    try:
        server = _take([words[0], "--serve-1"])
    except OSError:
        return None
    started, line = time.monotonic(), b""
    try:
        assert server.stdin and server.stdout
        with suppress(OSError):  # Ctrl-C in a terminal also ends idle servers
            server.stdin.write(json.dumps({"args": words[1:], "input": stdin}).encode() + b"\n")
            server.stdin.flush()
            line = server.stdout.readline()
    finally:
        if line.endswith(b"\n") and time.monotonic() - started < _LONGEST_SECONDS:
            _idle.append(server)
        else:
            _end(server)
    if not line.endswith(b"\n"):
        return None
    reply = json.loads(line)
    return reply["exit"], reply["output"].encode(), reply["messages"].splitlines()


def _take(command: list[str]) -> subprocess.Popen[bytes]:
    with suppress(IndexError):
        while (server := _idle.pop()).args != command:
            _end(server)
        return server
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)


def _end(server: subprocess.Popen[bytes]) -> None:
    server.kill()  # it has written no file
    with suppress(OSError), server:
        pass  # leaving closes the pipes and waits


@atexit.register
def _end_all() -> None:
    while _idle:
        _end(_idle.pop())


if hasattr(os, "register_at_fork"):  # two processes must not share a server
    os.register_at_fork(after_in_child=_idle.clear)
