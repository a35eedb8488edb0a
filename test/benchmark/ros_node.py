"""Prints the table of the ROS 1 node's speed and memory, as a C++ client sees them."""

import subprocess
from pathlib import Path

import numpy as np
import pcl_lodd
from support import BIN, Array, depth_frame
from support.processes import running
from tables import print_table

WIDTH = 640


def resident_mebibytes(pid: int) -> float:
    return int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * 4096 / 2**20


def answers(folder: Path, points: Array, width: int, frames: int) -> list[str]:
    from support import ros

    frame = folder / "frame.bin"
    np.pad(points, ((0, 0), (0, 1))).astype(np.float32).tofile(frame)
    words = [BIN / "pcl_lodd_node_client", frame, width, frames]
    with ros.master(folder), running(BIN / "pcl_lodd_node") as server, \
            running(*words, stdout=subprocess.PIPE) as client:
        rows = [[*map(float, line.split()), resident_mebibytes(server.pid)]
                for line in client.stdout or ()]
    if len(rows) != frames:
        raise RuntimeError(f"the node answered {len(rows)} of {frames} frames")
    answer, detect, _ = np.median(rows, axis=0)
    memory = [row[2] for row in rows]
    return [f"{1000 * answer:.1f}", f"{1000 * detect:.1f}", f"{1 / answer:.1f}",
            f"{max(memory[:frames // 10]):.0f}", f"{max(memory[-frames // 10:]):.0f}"]


def node(folder: Path, scans: list[Path], frames: int = 200) -> None:
    rows = [["A frame of 640 x 480", *answers(folder, depth_frame(WIDTH), WIDTH, frames)]]
    for scan in scans:
        cloud = pcl_lodd.read(scan)
        if pcl_lodd.detect(cloud).view == "sensor":
            rows.append([scan.stem,
                         *answers(folder, cloud.points, cloud.width or len(cloud), frames)])
    print_table(["Cloud", "Node ms", "`detect` ms", "Answers a second", "Peak MiB, first tenth",
                 "Peak MiB, last tenth"], rows)
