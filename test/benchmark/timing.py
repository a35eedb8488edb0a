"""The clouds and the clocks that the benchmarks share."""

import json
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from support import BIN, Array, call, plate

MILLION = 1_000_000


def surface(count: int) -> Array:
    """A wavy, drilled surface in strips, as a scanner would have met its points."""
    points = plate(round(1.2 * count), 0.05)[:count]
    ordered: Array = points[np.lexsort((points[:, 0], np.floor(points[:, 1] * count**0.5)))]
    return ordered


def timed(cloud: Path, rounds: int, *jobs: str) -> Any:
    """The best seconds of each of timer.cpp's jobs, which run in turn, and the first's memory."""
    return json.loads(call(BIN / "pcl_lodd_timer", cloud, rounds, *jobs).stdout)


def best_of(rounds: int, *jobs: Callable[[], object]) -> list[float]:
    def once(job: Callable[[], object]) -> float:
        start = time.perf_counter()
        job()
        return time.perf_counter() - start

    return list(np.min([[once(job) for job in jobs] for _ in range(rounds)], axis=0))
