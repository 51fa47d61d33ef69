import itertools
import tracemalloc

import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.colors import to_hex, to_rgb
from PIL import Image

import divsol
from divsol import cli, instances, plotting
from divsol._output.figures.strands import parted
from divsol._output.scene import PALETTE, SHARED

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


def ladder(width, height):
    """Two sides and their rungs, with long names."""
    places = {(x, y): (x * width, y * height / 3) for x in (0, 1) for y in range(4)}
    edges = [((0, y), (1, y), 1 + y / 50) for y in range(4)]
    edges += [((x, y), (x, y + 1), 1) for x in (0, 1) for y in range(3)]
    names = {node: f"Avenida Prefeito José Magalhães Teixeira {node}" for node in places}
    return divsol.ShortestPath(
        [(names[u], names[v], length) for u, v, length in edges],
        names[0, 0],
        names[1, 3],
        coordinates={names[node]: place for node, place in places.items()},
    )


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("shape", [(1000, 1), (1, 1000), (0, 1e-6), (1e9, 1e9)])
def test_maps_fit_any_shape_with_nothing_cut_off(shape):
    result = divsol.solve(ladder(*shape), k=3, n=60, max_gap=0.1)
    for plot in (plotting.plot_default, plotting.plot_solutions, plotting.plot_decisions):
        ax = np.ravel(plot(result))[0]
        whole, size = ax.figure.get_tightbbox(), ax.figure.get_size_inches()
        assert (whole.min >= 0).all()
        assert (whole.max <= size).all()
        assert min(ax.get_window_extent().size) > 250
        assert max(size) < 18
        assert {"Start", "End"} <= {text.get_text() for text in ax.texts}


@pytest.mark.filterwarnings("error")
def test_a_north_south_route_fills_the_command_lines_picture(data, tmp_path):
    words = ["--source=1313679990", "--target=8166427413", "-k4", "-n60", "--plot"]
    path = tmp_path / "routes.png"
    assert cli.main(["solve", str(data / "roads/campinas.graphml"), *words, str(path)]) == 0
    pixels = np.array(Image.open(path).convert("RGB")).astype(int)
    assert pixels[[0, -1]].min() == pixels[:, [0, -1]].min() == 255
    coloured = np.argwhere(np.ptp(pixels[:1200], axis=2) > 100)
    assert (np.ptp(coloured, axis=0) > (900, 300)).all()


def test_tours_have_what_they_share_once_in_grey_and_the_rest_in_colour():
    result = divsol.solve(PROBLEMS["tour"], k=3, n=100)
    shared = frozenset.intersection(*(one.elements for one in result.solutions))
    ax = plotting.plot_overlay(result)
    assert to_hex(ax.collections[-1].get_color()[0]) == SHARED
    assert len(ax.collections[-1].get_segments()) == len(shared) > 0
    assert [len(patch.get_path()) // 2 for patch in ax.patches] == [30 - len(shared)] * 3


def test_routes_on_one_stretch_each_keep_a_lane(town):
    ax = plotting.plot_overlay(town)
    assert [len(patch.get_path()) // 2 for patch in ax.patches] == [
        len(one.elements) for one in town.solutions
    ]
    lanes = {}
    for patch in ax.patches:
        segments = patch.get_path().vertices.reshape(-1, 4).tolist()
        for segment, offset in zip(segments, patch.get_path_effects()[0].offsets, strict=True):
            lanes.setdefault(tuple(segment), []).append(offset)
    gaps = np.concatenate([np.diff(sorted(own)) for own in lanes.values()])
    assert gaps.min() == pytest.approx(ax.patches[0].get_linewidth())


@pytest.mark.parametrize("east", [8, 179.9])
def test_the_scale_bar_is_true_also_across_the_antimeridian(east):
    places = [(60, east), (60, (east + 180.2) % 360 - 180), (60.1, east)]
    with pytest.warns(UserWarning, match="one distinct"):
        ax = divsol.solve(divsol.TSP(places, metric="haversine"), k=1, n=1).plot()
    degrees = np.ptp(ax.lines[-1].get_xdata()) * np.ptp(ax.get_xlim())
    assert ax.texts[0].get_text() == "2 km"
    assert degrees * 111.195 * np.cos(np.radians(60.05)) == pytest.approx(2, rel=1e-3)


@pytest.mark.parametrize("name", ["on_{}_{}", "x[{},{}]", "x[{}][{}]", "x({}_{})", "x_({},_{})"])
def test_indexed_names_are_a_grid_for_each_option(name):
    cells = [[(0, 2), (1, 9), (1, 10)], [(0, 2), (0, 9), (0, 10)]]
    pool = divsol.Pool([{name.format(*cell) for cell in own} for own in cells], [1, 2])
    ax = divsol.solve(pool, k=2).plot()
    assert [label.get_text() for label in ax.get_xticklabels()] == ["2", "9", "10"]
    shades = [[to_hex(cell) for cell in row] for row in ax.collections[0].get_array()]
    empty = shades[0][1]
    assert shades == [[SHARED, empty, empty], [empty, PALETTE[0], PALETTE[0]]]


def test_the_default_heat_map_gives_each_option_its_turn():
    sets = [set(range(100 * at, 100 * at + 50)) for at in range(3)]
    rows = divsol.solve(divsol.Pool(sets, [1, 2, 3]), k=3).plot().images[0].get_array()
    assert sorted(rows[:3].sum(axis=1)) == [13, 13, 14]
    ax = divsol.solve(divsol.Pool([{"a", "b", "all"}, {"c", "d", "all"}]), k=2).plot()
    assert ax.images[0].get_array()[:2].sum(axis=1).tolist() == [3, 3]


# Machado, Oliveira and Fernandes (2009), at full severity: without red, green and blue cones.
BLINDNESS = [
    [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
]
TO_XYZ = np.array([[0.434, 0.376, 0.190], [0.213, 0.715, 0.072], [0.018, 0.109, 0.873]])  # of white


@pytest.mark.parametrize("sight", [np.eye(3), *BLINDNESS])
def test_colour_blind_readers_can_tell_the_colours_apart(sight):
    light = ((np.array([to_rgb(own) for own in (*PALETTE, SHARED)]) + 0.055) / 1.055) ** 2.4
    x, y, z = np.cbrt(TO_XYZ @ np.clip(sight @ light.T, 0, 1))
    cielab = np.transpose([116 * y, 500 * (x - y), 200 * (y - z)])
    assert min(np.linalg.norm(a - b) for a, b in itertools.combinations(cielab, 2)) > 15


def test_output_for_many_samples_takes_little_memory_and_names_its_subset():
    count, rng = 40_000, np.random.default_rng(0)
    matrix = rng.random((count, 24)) < 0.5
    matrix[:, 1] = ~matrix[:, 0]
    result = divsol.solve(divsol.Pool(matrix, rng.random(count) + 1), k=2, cluster_on=200)
    tracemalloc.start()
    try:
        assert "Among 10,000 of them, drawn at random" in result.summary()
        for plot, shown in (
            (plotting.plot_distances, "4,000"),
            (plotting.plot_samples, "5,000"),
            (plotting.plot_decisions, "10,000"),
        ):
            assert f"{shown} of the 40,000 samples, drawn at random" in plot(result).get_title()
        assert tracemalloc.get_traced_memory()[1] < count**2 / 8
    finally:
        tracemalloc.stop()


def test_a_street_that_tours_take_on_different_legs_is_shared():
    a, b, c, d = (0, 0), (1, 0), (2, 0), (2, 1)
    tours = [[np.array([a, b, c]), np.array([c, d])], [np.array([c, b]), np.array([b, a, d])]]
    assert parted(tours) == ([(a, b), (b, c)], [[(c, d)], [(a, d)]])
