import numpy as np
import pytest
from matplotlib import pyplot

import divsol
from divsol import instances, plotting

ANYWHERE = [
    plotting.plot_default,
    plotting.plot_distances,
    plotting.plot_heatmap,
    plotting.plot_samples,
    plotting.plot_decisions,
]
ON_MAPS = [plotting.plot_cluster, plotting.plot_overlay]
LABELS = [r"$\undefined$", "</script><b>", "_plain", "a$b"]
PROBLEMS = {
    "route": instances.grid(6),
    "tour": instances.tsp(30),
    "packing": instances.rectangles(8, 40),
    "pool": divsol.Pool([{LABELS[at % 4], LABELS[at % 3]} for at in range(60)]),
    "single": divsol.Pool([set()]),
}


@pytest.fixture(autouse=True)
def close_figures():
    yield
    pyplot.close("all")


@pytest.mark.filterwarnings("ignore:.*distinct")
@pytest.mark.parametrize("name", PROBLEMS)
def test_each_picture_draws_on_the_axes_it_is_given(name):
    result = divsol.solve(PROBLEMS[name], n=200)
    for plot in ANYWHERE + ON_MAPS * (name in ("route", "tour", "packing")):
        figure, ax = pyplot.subplots()
        assert plot(result, ax=ax) is ax
        assert ax.has_data() or (plot is plotting.plot_decisions and not result.decisions())
        figure.canvas.draw()
    assert result.plot().has_data()


@pytest.mark.parametrize(("name", "floor"), [("route", 0), ("tour", 0.5), ("packing", 0.5)])
def test_a_cluster_is_coloured_by_share_and_hides_rare_elements(name, floor):
    result = divsol.solve(PROBLEMS[name], n=200)
    shares = sorted(result.clusters[0].shares.values())
    for given, hidden in ((None, floor), (0.8, 0.8)):
        drawn = plotting.plot_cluster(result, min_share=given).collections[-1]
        assert drawn.get_array().tolist() == [share for share in shares if share > hidden]
        assert drawn.colorbar is not None


def test_panels(town):
    assert [ax.get_title()[:2] for ax in plotting.plot_solutions(town)] == ["#0", "#1", "#2", "#3"]
    assert len(plotting.plot_clusters(town, axes=pyplot.subplots(1, 2)[1])) == 2


def test_the_histogram_has_bins_of_a_hundredth():
    result = divsol.solve(divsol.Pool([set(range(100)), set(range(71))]), k=2)
    assert [bar.get_height() for bar in plotting.plot_distances(result).patches] == [
        100 * (at == 29) for at in range(100)
    ]


def test_roads_follow_their_geometry_with_the_right_aspect(data):
    result = divsol.solve(
        divsol.read(data / "roads/piedmont.graphml", source=53065785, target=53035699), n=50, k=2
    )
    ax = result.plot()
    assert ax.get_aspect() == pytest.approx(1 / np.cos(np.radians(37.82)), rel=1e-3)
    assert len(ax.patches[0].get_path()) > 4 * len(result.best.elements)
    line = np.array(result.to_geojson()["features"][0]["geometry"]["coordinates"])
    metres = np.hypot(*(np.diff(line, axis=0) * (1 / ax.get_aspect(), 1)).T).sum() * 111_195
    assert metres == pytest.approx(result.best.objective, rel=2e-3)


def test_a_map_needs_geometry():
    with pytest.raises(divsol.InputError, match="plot_heatmap"):
        plotting.plot_solutions(divsol.solve(PROBLEMS["pool"]))
