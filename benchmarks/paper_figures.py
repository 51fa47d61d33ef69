"""The paper's figures, for the first instance of each class."""

from pathlib import Path

from matplotlib.figure import Figure

import divsol
from common import CLASSES
from divsol import plotting


def draw_figures(samples: int, folder: Path) -> None:
    histograms = Figure((13, 5.5), layout="compressed")
    for ax, (name, make) in zip(histograms.subplots(2, 4).T.flat, CLASSES.items(), strict=True):
        result = divsol.solve(make(0), n=samples, **divsol.PAPER)
        plotting.plot_distances(result, ax=ax).set_title(name)
        figure = Figure((12, 5), layout="compressed")
        figure.suptitle(name)
        plotting.plot_clusters(result, axes=figure.subplots(1, min(3, len(result.clusters))))
        figure.savefig(folder / f"clusters-{name}.png", dpi=90)
    histograms.savefig(folder / "distances.png", dpi=90)
