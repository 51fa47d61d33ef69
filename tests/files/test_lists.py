"""Sets and pools in tables."""

import json

import pytest

import divsol

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def sets_of(write, cells, **options):
    rows = (f'{at},1,"{cell.replace(chr(34), 2 * chr(34))}"\n' for at, cell in enumerate(cells))
    return divsol.read(write("s.csv", "id,weight,items\n" + "".join(rows)), **options).sets


@pytest.mark.parametrize(
    ("cells", "sets"),
    [
        (["Room 1", "Room 2"], [{"Room 1"}, {"Room 2"}]),
        (["gate A", "gate B", "yard"], [{"gate A"}, {"gate B"}, {"yard"}]),
        (["Ann Lee", "Bo Chan"], [{"Ann Lee"}, {"Bo Chan"}]),
        (["Ann Lee;Bo Chan", "Ann Lee"], [{"Ann Lee", "Bo Chan"}, {"Ann Lee"}]),
        (["Lee, Ann; Chan, Bo", "Lee, Cy"], [{"Lee, Ann", "Chan, Bo"}, {"Lee, Cy"}]),
        (["Ann Lee\nBo Chan", ""], [{"Ann Lee", "Bo Chan"}, set()]),
        (["Oak Elm", "Elm Ash"], [{"Oak", "Elm"}, {"Elm", "Ash"}]),
        (["oak elm", "oak ash"], [{"oak", "elm"}, {"oak", "ash"}]),
        (["1 2 3", "1 4"], [{1, 2, 3}, {1, 4}]),
        (["[1 2]", "[3]"], [{1, 2}, {3}]),
        (["[a, b]", "{c}"], [{"a", "b"}, {"c"}]),
        (["['a b' 'c']"], [{"a b", "c"}]),
        (['["a;b", "c, d"]', "[]"], [{"a;b", "c, d"}, set()]),
        (["[(1, 2), (2, 3)]", "[[3, 4]]"], [{(1, 2), (2, 3)}, {(3, 4)}]),
        (["(1,2);(2,3)", "(3, 4)"], [{(1, 2), (2, 3)}, {(3, 4)}]),
        (["[1,2];[2,3]", "[3, 4]"], [{(1, 2), (2, 3)}, {(3, 4)}]),
        (["(a, b), (b, c)"], [{("a", "b"), ("b", "c")}]),
        (["frozenset({'a', 1})", "set()"], [{"a", 1}, set()]),
        (["[np.int64(1), np.str_('a')]"], [{1, "a"}]),
        (["__import__('os')"], [{"__import__('os')"}]),
    ],
)
def test_lists_in_cells(write, cells, sets):
    assert sets_of(write, cells) == sets


def test_spaces_that_could_be_either_are_asked_about(write):
    cells = ["Mon Tue", "Mon Wed"]
    with pytest.raises(divsol.InputError, match=r"single items or lists.*--separator"):
        sets_of(write, cells)
    assert sets_of(write, cells, separator="space") == [{"Mon", "Tue"}, {"Mon", "Wed"}]
    assert sets_of(write, cells, separator="none") == [{"Mon Tue"}, {"Mon Wed"}]
    assert sets_of(write, ["a+b c"], separator="+") == [{"a", "b c"}]


@pytest.mark.parametrize("cell", ["[0 1 2 ... 997 998 999]", "[1, 2, 3"])
def test_a_list_that_was_cut_short_is_refused(write, cell):
    with pytest.raises(divsol.InputError, match=r"line 2.*cut short"):
        sets_of(write, [cell])


@pytest.mark.parametrize("other", ["b c", "b,c"])
def test_a_second_separator_is_pointed_out(write, other):
    with pytest.warns(UserWarning, match=rf"cut at ';', and not at '{other[1]}'.*--separator"):
        assert sets_of(write, ["b;c", other]) == [{"b", "c"}, {other}]


@pytest.mark.parametrize(
    ("name", "best"),
    [("profit", 900), ("Total Revenue", 900), ("score", 900), ("cost", 100), ("makespan", 100)],
)
def test_the_objectives_name_tells_its_sense(write, name, best):
    path = write("p.csv", f"run,{name},a,b,c\n1,100,1,1,0\n2,900,0,1,1\n3,500,1,0,1\n")
    with pytest.warns(UserWarning, match="maximised.*--sense min" if best == 900 else "--format"):
        assert divsol.solve(divsol.read(path), k=1).best.objective == best
    assert divsol.solve(divsol.read(path, sense="min"), k=1).best.objective == 100


def test_a_profit_in_json_lines(write):
    path = write("p.jsonl", '{"profit": 1, "a": 1, "b": 0}\n{"profit": 9, "a": 0, "b": 1}')
    best = divsol.solve(divsol.read(path), k=1).best
    assert (best.objective, best.elements) == (9, {"b"})


@pytest.mark.parametrize(("yes", "no"), [("1", "0"), ("x", ""), ("TRUE", "FALSE")])
def test_a_column_for_each_item(write, yes, no):
    text = "shift,weight,oak,elm,ash\nEarly,5,Y,Y,N\nLate,4,N,Y,Y\nNight,3,N,N,Y\n"
    text = text.replace(",Y", f",{yes}").replace(",N", f",{no}")
    with pytest.warns(UserWarning, match="taken for sets"):
        best = divsol.solve(divsol.read(write("s.csv", text))).best
    assert (best.objective, best.elements) == (8, {"Early", "Night"})


def test_ticks_with_a_value_could_be_either(write):
    with pytest.raises(divsol.InputError, match=r"sets or solutions.*--format"):
        divsol.read(write("s.csv", "name,value,a,b\np,5,1,0\nq,4,0,1\n"))


@pytest.mark.parametrize("form", ["frame.csv", "printed.json"])
def test_our_own_output_reads_back(write, form):
    packing = divsol.SetPacking({("a", 1): [1], "b; c": [1, 2], "7": [2]}, [1, 5, 1.5])
    for problem in (packing, divsol.instances.tsp(30)):
        result = divsol.solve(problem, n=50, k=2)
        text = result.to_frame().to_csv() if form == "frame.csv" else json.dumps(result.to_dict())
        pool = divsol.read(write(form, text))
        assert [(one.elements, one.objective) for one in pool.solutions] == [
            (one.elements, one.objective) for one in result.solutions
        ]
        assert pool.sense == problem.sense


def test_a_guessed_format_is_named_and_an_unknown_one_is_called_so(write):
    with pytest.warns(UserWarning, match=r"delorme.*covering.*--format"):
        divsol.read(write("scp.txt", "2 3\n1 1 9\n2\n1 3\n2\n2 3\n"))
    with pytest.raises(divsol.InputError, match="As delorme: line 4"):
        divsol.read(write("damaged.dat", "2 3\n4 72\n1 2\n232 3\n"))
    solomon = "C101\nNUMBER CAPACITY\n25 200\nCUST NO. XCOORD. YCOORD. DUE DATE\n0 40 50 9\n"
    with pytest.raises(divsol.InputError, match="format is unknown"):
        divsol.read(write("c101.txt", solomon))


@pytest.mark.parametrize(
    "text",
    [
        "a,b,c,d\n0,2,1,0\n1,0,1,1\n1,1,0,0\n0,1,1,0\n",
        "run,cost,open_x,open_y,z\n1,12.5,1,0,1\n2,13,0,1,1\n",
        "name,a,b,c\na,0,1,1\nb,1,0,1\nc,1,0,0\n",
        "x[1],x[2],y[1],cost\n1,0,1,5\n0,1,1,4\n",
    ],
)
def test_a_pool_may_look_a_little_like_something_else(write, text):
    assert len(divsol.read(write("p.csv", text)).solutions) == text.count("\n") - 1


def test_one_column_of_lists(write):
    assert divsol.read(write("s.csv", "items\na,b\nb,c\n")).sets == [{"a", "b"}, {"b", "c"}]
