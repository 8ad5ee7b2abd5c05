"""Child processes that end when this one does, however it ends."""

import ctypes
import struct
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from wtwrap.engines.base import Stop

POLL_INTERVAL = 0.2  # s
# It leads the child's process group, and reads a pipe that only this process holds open.
GUARD = ("/bin/sh", "-c", "read _; kill -s KILL 0")


def run_tied(
    command: Sequence[str | Path],
    folder: Path,
    log: IO[bytes],
    stop: Stop,
    tick: Callable[[], None] = lambda: None,
    environment: dict[str, str] | None = None,
) -> int:
    """Run a command until it ends or `stop` is set, and return its exit code. What it started goes with it."""
    with _tied(command, cwd=folder, env=environment, stdin=subprocess.DEVNULL, stdout=log, stderr=log) as process:
        try:
            while process.poll() is None and not stop.is_set():
                with suppress(subprocess.TimeoutExpired):
                    process.wait(POLL_INTERVAL)
                tick()
        finally:
            process.kill()
            process.wait()
    return process.returncode


if sys.platform == "win32":
    EXTENDED_LIMITS, LIMITS_SIZE, KILL_ON_CLOSE = 9, 144, 0x2000  # of a job object, on 64 bits

    @contextmanager
    def _tied(command: Sequence[str | Path], **options: Any) -> Iterator[subprocess.Popen[bytes]]:
        kernel = ctypes.WinDLL("kernel32")
        kernel.CreateJobObjectW.restype = ctypes.c_void_p
        job = ctypes.c_void_p(kernel.CreateJobObjectW(None, None))
        limits = struct.pack("<16xI", KILL_ON_CLOSE).ljust(LIMITS_SIZE, b"\0")
        kernel.SetInformationJobObject(job, EXTENDED_LIMITS, limits, LIMITS_SIZE)
        try:
            process = subprocess.Popen(command, creationflags=subprocess.CREATE_NEW_PROCESS_GROUP, **options)
            kernel.AssignProcessToJobObject(job, ctypes.c_void_p(int(process._handle)))
            yield process
        finally:
            kernel.CloseHandle(job)

else:

    @contextmanager
    def _tied(command: Sequence[str | Path], **options: Any) -> Iterator[subprocess.Popen[bytes]]:
        with subprocess.Popen(GUARD, stdin=subprocess.PIPE, process_group=0) as guard:
            yield subprocess.Popen(command, process_group=guard.pid, **options)
