import os
from pathlib import Path

import matplotlib
import pytest
from hypothesis import HealthCheck, settings

import divsol
from divsol.cli.demo import river_town

pytest_plugins = ["optional_packages"]

ROOT = Path(__file__).resolve().parents[1]

matplotlib.use("agg")
settings.register_profile(
    "quick",
    derandomize=True,
    max_examples=60,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile(
    "long", settings.get_profile("quick"), derandomize=False, max_examples=3000
)
settings.load_profile(os.environ.get("DIVSOL_HYPOTHESIS", "quick"))


@pytest.fixture(scope="session")
def data():
    folder = Path(os.environ.get("DIVSOL_DATA", ROOT.parent / "shared" / "data"))
    if not folder.is_dir():
        pytest.skip(f"the real instances are not in {folder}; set DIVSOL_DATA")
    return folder


@pytest.fixture(scope="session")
def bench():
    path = Path(os.environ.get("DIVSOL_BENCH", ROOT / "build" / "dev" / "divsol_bench"))
    if not path.exists():
        pytest.skip("divsol_bench is not built; run 'make native'")
    return path


@pytest.fixture(scope="session")
def town():
    return divsol.solve(river_town(), k=4, max_gap=0.2)


@pytest.fixture
def write(tmp_path):
    def write_file(name, content):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write_file
