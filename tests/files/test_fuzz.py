"""Damaged files give a result or an InputError. DIVSOL_FUZZ_ROUNDS makes the search longer."""

import io
import os
import random
import re
import zipfile
from pathlib import Path

import pandas as pd
import pytest

import divsol
from sample_files import POINT_FILES, SAMPLES, TABLES

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

ROUNDS = int(os.environ.get("DIVSOL_FUZZ_ROUNDS", "80"))
TOKENS = [
    "",
    "0",
    "-1",
    "7",
    "1e999",
    "nan",
    "9" * 30,
    "99999999",
    "²",
    "\0",
    "\n",
    ",",
    ";",
    '"',
    "#",
    "[",
    "{}",
    "[]",
    "null",
    "true",
    '"x"',
    "1.5",
    "1,5",
    "<",
    "EOF",
    "|",
    "(",
    "'",
    " ",
    "\t",
    "-",
]


def damaged(text, rng):
    pieces = re.findall(r'"\w*"|[\w.]+|\W', text)
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(pieces))
        pieces[at : at + rng.choice([0, 1, 1, 1, 4])] = [
            rng.choice(TOKENS if rng.random() < 0.7 else pieces)
        ]
    return "".join(pieces[: rng.randrange(len(pieces)) if rng.random() < 0.1 else None])


TEXTS = {name: (content, options) for name, (content, options, _) in (SAMPLES | TABLES).items()}
TEXTS |= {name: (content, {}) for name, content in POINT_FILES.items() if isinstance(content, str)}


@pytest.mark.parametrize("name", TEXTS)
def test_readers(write, name):
    (content, options), rng, refused = TEXTS[name], random.Random(name), 0
    for _ in range(ROUNDS):
        path = write(rng.choice([name, "unnamed"]), damaged(content, rng))
        try:
            assert divsol.solve(divsol.read(path, **options), n=1).summary()
        except divsol.InputError:
            refused += 1
    assert 0 < refused < ROUNDS


def rezipped(data, rng):
    """With one member damaged, and valid checksums."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    name = rng.choice([name for name in members if re.search("sheet|content|doc.kml|book", name)])
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for member, content in (members | {name: damaged(members[name].decode(), rng)}).items():
            archive.writestr(member, content)
    return stream.getvalue()


@pytest.mark.parametrize("suffix", ["xlsx", "ods", "parquet", "kmz"])
def test_binary_readers(write, suffix):
    rng, refused = random.Random(suffix), 0
    path = write(f"a.{suffix}", POINT_FILES["a.kmz"])
    frame = pd.read_csv(io.StringIO(SAMPLES["points.csv"][0]))
    if suffix != "kmz":
        (frame.to_parquet if suffix == "parquet" else frame.to_excel)(path)
    data = path.read_bytes()
    for _ in range(ROUNDS):
        changed = bytearray(data)
        changed[rng.randrange(len(data))] = rng.randrange(256)
        path.write_bytes(
            changed if suffix == "parquet" or rng.random() < 0.3 else rezipped(data, rng)
        )
        try:
            assert divsol.read(path).labels
        except divsol.InputError:
            refused += 1
    assert 0 < refused < ROUNDS


@pytest.mark.parametrize(
    "path",
    sorted(Path(__file__).parents[1].glob("fixtures/v*/*.divsol")),
    ids=lambda path: f"{path.parent.name}-{path.stem}",
)
def test_the_loader(write, path):
    rng, refused = random.Random(path.stem), 0
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    for _ in range(ROUNDS):
        name = rng.choice(["result.json", rng.choice(list(members))])
        content = bytearray(members[name] or b"0")
        if name.endswith(".json"):
            values = list(re.finditer(rb'"[^"]*"|[\d.e-]+|null|true|false', content))
            value = rng.choice(values if rng.random() < 0.5 else values[-150:])
            content[slice(*value.span())] = rng.choice(
                [*TOKENS, "[[1]]", '{"range":[0,9999999999,1]}']
            ).encode()
        else:
            content[rng.randrange(len(content))] = rng.randrange(256)
        stream = io.BytesIO()
        with zipfile.ZipFile(stream, "w") as archive:  # with valid checksums, to get past them
            for member, data in (members | {name: bytes(content)}).items():
                archive.writestr(member, data)
        try:
            result = divsol.load(write("r.divsol", stream.getvalue()))
            assert result.summary() and result.to_dict()
            result.report(write("r.html", ""))
        except divsol.InputError:
            refused += 1
    assert 0 < refused < ROUNDS
