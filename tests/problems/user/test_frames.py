"""In a DataFrame, labels and column names count."""

import geopandas
import numpy as np
import pandas as pd
import polars
import pytest

import divsol

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

NAMES = ["Ash", "Birch", "Cedar", "Dale"]
MATRIX = pd.DataFrame(
    [[0, 12, 19, 8], [12, 0, 7, 15], [19, 7, 0, 11], [8, 15, 11, 0]], NAMES, NAMES
)
STOPS = pd.DataFrame(
    {"name": NAMES, "lon": [16.4, 14.3, 15.4, 13.1], "lat": [48.2, 48.3, 47, 47.8]}
)
ROWS = pd.DataFrame({"a": [1, 0, 1], "b": [1, 1, 0], "c": [0, 1, 1]})


@pytest.mark.parametrize(
    "frame",
    [
        MATRIX[NAMES[::-1]],
        MATRIX.reset_index(),
        MATRIX.reset_index(drop=True),
        MATRIX.astype("Int64").where(np.tri(4, dtype=bool)),
        MATRIX.where(~np.tri(4, dtype=bool)).iloc[:-1, 1:],
        polars.DataFrame(MATRIX.to_dict("list")),
    ],
    ids=["reordered", "labels in a column", "labels on top", "half", "pivoted", "polars"],
)
def test_a_matrix_goes_by_its_labels(frame):
    problem = divsol.TSP(distances=frame)
    assert (problem.labels, problem.distances.tolist()) == (NAMES, MATRIX.to_numpy().tolist())


def test_labels_order_or_rename_a_matrix():
    problem = divsol.TSP(distances=MATRIX, labels=NAMES[::-1])
    assert problem.distances[0].tolist() == [0, 11, 15, 8]
    assert divsol.TSP(distances=MATRIX, labels=list("wxyz")).distances[0].tolist() == [0, 12, 19, 8]
    both = divsol.TSP(STOPS[::-1], distances=MATRIX)
    assert both.points.tolist() == STOPS[["lat", "lon"]].to_numpy().tolist()
    numbered = MATRIX.set_axis(range(4)).set_axis(list("0123"), axis=1)[list("3210")]
    assert divsol.TSP(distances=numbered).distances[0].tolist() == [0, 12, 19, 8]
    with pytest.raises(divsol.InputError, match="column for 'Dal', but no row"):
        divsol.TSP(distances=MATRIX.rename(columns={"Dale": "Dal"}))


@pytest.mark.parametrize("metric", ["auto", "haversine"])
@pytest.mark.parametrize(
    "frame",
    [
        STOPS,
        STOPS.set_index("name"),
        STOPS.set_index("name")[["lat", "lon"]],
        polars.DataFrame(STOPS.to_dict("list")),
        geopandas.GeoDataFrame(
            STOPS[["name"]], geometry=geopandas.points_from_xy(STOPS.lon, STOPS.lat), crs=4326
        ),
    ],
    ids=["column", "index", "latitude first", "polars", "geopandas"],
)
def test_points_go_by_their_columns(frame, metric):
    problem = divsol.TSP(frame, metric=metric)
    assert (problem.labels, problem.metric) == (NAMES, "haversine")
    assert problem.points[0].tolist() == [48.2, 16.4]


def test_guesses_about_frames_are_said():
    with pytest.warns(UserWarning, match="upper half is blank"):
        divsol.TSP(distances=MATRIX.where(np.tri(4, dtype=bool)))
    with pytest.warns(UserWarning, match=r"km on the globe.*metric="):
        divsol.TSP(STOPS)
    with pytest.warns(UserWarning, match="out of range for degrees"):
        assert divsol.TSP(STOPS[["lon", "lat"]] * 1000).metric == "euclidean"
    with pytest.warns(UserWarning, match="index, not by position"):
        assert divsol.TSP(ROWS[["a", "b"]][1:]).labels == [1, 2]


def test_unnamed_columns_keep_their_order():
    problem = divsol.TSP(pd.DataFrame([(1, 2), (3, 4)]), metric="haversine")
    assert (list(problem.labels), problem.points.tolist()) == ([0, 1], [[1, 2], [3, 4]])


@pytest.mark.parametrize(
    "rows",
    [
        lambda: [row for _, row in ROWS.iterrows()],
        ROWS.iterrows,
        ROWS.itertuples,
        lambda: ROWS.astype("boolean"),
        lambda: [pd.Series(list(names)) for names in ("ab", "bc", "ac")],
        lambda: pd.DataFrame({"elements": [set("ab"), set("bc"), set("ac")], "gap": 0.1}),
    ],
)
def test_rows_of_solutions_keep_their_names(rows):
    solutions = divsol.Pool(rows()).solutions
    assert [solution.elements for solution in solutions] == [set("ab"), set("bc"), set("ac")]


def test_a_series_of_values_is_matched_by_label():
    values = pd.Series([3.0, 2, 1], [2, 1, 0])
    assert [one.objective for one in divsol.Pool(ROWS, values).solutions] == [1, 2, 3]
    assert divsol.SetPacking(ROWS, values).weights.tolist() == [1, 2, 3]
    packing = divsol.SetPacking(ROWS.assign(price=[5, 4, 3]).set_axis(NAMES[:3]), "price")
    assert (packing.keys, packing.sets[0], packing.weights[0]) == (NAMES[:3], {"a", "b"}, 5)


@pytest.mark.parametrize(
    "call",
    [
        lambda gappy: divsol.Pool(gappy),
        lambda gappy: divsol.Pool(gappy.iterrows()),
        lambda gappy: divsol.Pool([{"a": pd.NA}]),
        lambda gappy: divsol.Pool(ROWS, gappy["a"]),
        lambda gappy: divsol.Pool([[0, 1, pd.NA], [1, 1, 0]]),
        lambda gappy: divsol.jaccard(gappy),
        lambda gappy: divsol.SetPacking(gappy),
        lambda gappy: divsol.SetPacking(ROWS, gappy["a"]),
        lambda gappy: divsol.TSP(gappy[["a", "b"]]),
        lambda gappy: divsol.TSP(ROWS[["a", "b"]].set_axis(gappy["a"])),
    ],
)
def test_a_missing_value_is_an_input_error(call):
    gappy = ROWS.astype("Int64")
    gappy.loc[1, "a"] = pd.NA
    with pytest.raises(divsol.InputError):
        call(gappy)
