"""Programs that run beside a test."""

import contextlib
import signal
import subprocess
import time
from collections.abc import Iterator
from typing import Any


@contextlib.contextmanager
def running(*words: object, **settings: Any) -> Iterator["subprocess.Popen[bytes]"]:
    process = subprocess.Popen([str(word) for word in words], **settings)
    try:
        yield process
    finally:
        # A launcher stops its nodes only on this signal.
        process.send_signal(signal.SIGINT)
        try:
            process.wait(30)
        finally:
            process.kill()


def wait_until(holds: Any, seconds: float = 60) -> None:
    deadline = time.monotonic() + seconds
    while not holds():
        if time.monotonic() > deadline:
            raise TimeoutError("waited in vain")
        time.sleep(0.05)
