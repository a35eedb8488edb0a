"""Draws docs/method.png: `PYTHONPATH=build/python:test python3 docs/figure.py`."""

from pathlib import Path

import matplotlib.figure
import numpy as np
import pcl_lodd
from support import plate


def main() -> None:
    points = plate(3000)[:, :2]
    result = pcl_lodd.detect(points)
    figure = matplotlib.figure.Figure((10.5, 3.8), layout="tight")
    score, cut, loops = figure.subplots(1, 3)
    score.set_title("LoDD: dark is one-sided")
    score.scatter(*points.T, c=result.scores, s=7, linewidths=0)
    cut.set_title("The paper's cut, at ratio 0.1")
    marked = pcl_lodd.detect(points, ratio=0.1).boundary
    cut.scatter(*points.T, c=np.where(marked, "black", "lightgrey"), s=7, linewidths=0)
    loops.set_title("auto: confirmed, linked and classed")
    loops.scatter(*points.T, c="lightgrey", s=7, linewidths=0)
    for loop in result.loops:
        path = points[np.append(loop.indices, loop.indices[0])]
        loops.plot(*path.T, ".-", color="#d55e00" if loop.kind == "hole" else "#0072b2", ms=4)
    for axes in (score, cut, loops):
        axes.set_aspect(1)
        axes.axis("off")
    figure.savefig(Path(__file__).with_name("method.png"), dpi=90)


if __name__ == "__main__":
    main()
