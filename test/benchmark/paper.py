"""Prints the tables of docs/paper.md: `./dev paper FOLDER`.

The folder holds labelled/*.txt, clustering/*.csv and published.csv.
"""

import argparse
import csv
import warnings
from pathlib import Path

import numpy as np
import pcl_lodd
from sklearn.neural_network import MLPClassifier
from support import BIN, Array, call
from tables import print_table

DETECTORS = ["border", "robp", "nc", "dcm", "ldiv", "alodd", "lodd"]
BEST_K = {"DS1": 9, "DS2": 8, "DS3": 20, "sphere": 40, "surf": 50}
Rows = list[dict[str, str]]


def labelled(folder: Path) -> None:
    rows = []
    for name, k in BEST_K.items():
        table = np.loadtxt(folder / f"{name}.txt")
        points, truth = table[:, :-1], table[:, -1] == 1
        marks = [pcl_lodd.detect(points, method=method, k=k, ratio=truth.mean()).boundary
                 for method in DETECTORS]
        wrong = (marks[-1] != truth).sum()
        marks.append(pcl_lodd.detect(points, method="lodd").boundary)
        scores = [2 * (found & truth).sum() / (found.sum() + truth.sum()) for found in marks]
        rows.append([name, str(k), str(wrong), *(f"{score:.3f}" for score in scores)])
    print("### Labelled sets\n")
    print_table(["Set", "k", "Wrong by lodd", *DETECTORS, "lodd at defaults"], rows)


def values(rows: Rows, metric: str = "acc", method: str = "lodd", **wanted: float) -> Array:
    return np.array([
        float(row[metric]) for row in rows
        if row["method"] == method and all(float(row[key]) == v for key, v in wanted.items())
    ])


def clustering(folder: Path) -> None:
    with (folder / "published.csv").open() as file:
        published = list(csv.DictReader(file))
    runs = {
        name: list(csv.DictReader(
            call(BIN / "pcl_lodd_paper", folder / "clustering" / f"{name}.csv").stdout.splitlines()
        ))
        for name in dict.fromkeys(row["dataset"] for row in published)
    }

    def beside(row: dict[str, str], method: str) -> str:
        ours = f"{values(runs[row['dataset']], row['metric'], method).max():.2f}"
        return ours if ours == row[method] else f"{ours} ({row[method]})"

    methods = ["kmeans", *DETECTORS]
    for metric, title in (("acc", "Table II: ACC"), ("nmi", "Table III: NMI")):
        print(f"### {title}\n")
        print_table(["Set", *methods], [
            [row["dataset"], *(beside(row, method) for method in methods)]
            for row in published if row["metric"] == metric
        ])

    print("### ACC without labels\n")
    print_table(["Set", "kmeans", "lodd, best of grid", "lodd, mean of grid", "lodd at defaults",
                 "alodd at defaults"], [
        [name, *(f"{value:.2f}" for value in (
            values(run, method="kmeans")[0], values(run).max(), values(run).mean(),
            values(run, k=20, ratio=0.1)[0], values(run, method="alodd", k=20)[0]))]
        for name, run in runs.items()
    ])

    print("### Sensitivity\n")
    everything = [row for run in runs.values() for row in run]
    for key, method in (("k", "lodd"), ("ratio", "lodd"), ("weight", "weight")):
        levels = sorted({float(row[key]) for row in everything if row["method"] == method})
        means = [values(everything, "acc", method, **{key: level}).mean() for level in levels]
        print_table([key, *(f"{level:g}" for level in levels)],
                    [["mean ACC", *(f"{mean:.1f}" for mean in means)]])


def training(path: Path, seeds: int = 10) -> None:
    table = np.loadtxt(path, delimiter=",")
    points, labels = table[:, :-1] / table[:, :-1].max(), table[:, -1]
    wide = round(2 / 3 * (points.shape[1] + len(set(labels))))

    def accuracy(train: Array, test: Array, seed: int) -> float:
        network = MLPClassifier((wide, wide, wide // 2), max_iter=100, random_state=seed)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # The paper stops at 100 epochs, converged or not.
            network.fit(points[train], labels[train])
        return 100 * float(network.score(points[test], labels[test]))

    results, tenth = [], len(points) // 10
    for seed in range(seeds):
        order = np.random.default_rng(seed).permutation(len(points))
        held, rest = order[:tenth], order[tenth:]
        inner = rest[pcl_lodd.split(points[rest])[0]]
        results.append([accuracy(rest, held, seed), accuracy(*pcl_lodd.split(points), seed),
                        accuracy(rest[:len(inner)], held, seed), accuracy(inner, held, seed)])
    cells = [f"{mean:.2f} ± {spread:.2f}"
             for mean, spread in zip(np.mean(results, axis=0), np.std(results, axis=0))]
    print("### Training split on Digits\n")
    print_table(["Tested on", "Random split", "Boundary first"],
                [["The split's own test set", *cells[:2]], ["Rows held out before", *cells[2:]]])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    data = parser.parse_args().folder
    labelled(data / "labelled")
    clustering(data)
    training(data / "clustering" / "Digits.csv")
