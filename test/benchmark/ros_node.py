"""Prints the table of the ROS 1 node's speed and memory, as a C++ client sees them."""

import subprocess
from pathlib import Path

import numpy as np
from support import BIN, depth_frame
from support.processes import running
from tables import print_table

WIDTH = 640


def resident_mebibytes(pid: int) -> float:
    return int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * 4096 / 2**20


def node(folder: Path, frames: int = 1000) -> None:
    from support import ros

    frame = folder / "frame.bin"
    np.pad(depth_frame(WIDTH), ((0, 0), (0, 1))).astype(np.float32).tofile(frame)
    words = [BIN / "pcl_lodd_node_client", frame, WIDTH, frames]
    with ros.master(folder), running(BIN / "pcl_lodd_node") as server, \
            running(*words, stdout=subprocess.PIPE) as client:
        rows = [[*map(float, line.split()), resident_mebibytes(server.pid)]
                for line in client.stdout or ()]
    if len(rows) != frames:
        raise RuntimeError(f"the node answered {len(rows)} of {frames} frames")
    answer, detect, _ = np.median(rows, axis=0)
    memory = [row[2] for row in rows]
    print_table(["Node ms", "`detect` ms", "Ratio", "Frames a second",
                 "Peak MiB, first 100 frames", "Peak MiB, last 100"],
                [[f"{1000 * answer:.1f}", f"{1000 * detect:.1f}", f"{answer / detect:.2f}",
                  f"{1 / answer:.1f}", f"{max(memory[:100]):.0f}", f"{max(memory[-100:]):.0f}"]])
