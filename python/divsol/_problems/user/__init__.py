"""A user's own solutions, sampler or neighbourhood."""

from divsol._problems.contract.record import Format, ProblemType
from divsol._problems.user.code import UserProblem, restore_code
from divsol._problems.user.json_lines import holds_solutions, read_json_lines
from divsol._problems.user.pool import Pool, restore_pool
from divsol._problems.user.table import SOLUTIONS

_JSON_LINES = Format(
    "jsonl",
    read_json_lines,
    ("sense",),
    (".jsonl", ".ndjson", ".json"),
    r"""(\{\s*".*\}|\[.*\])\s*$|\{"problem":""",
    owns=holds_solutions,
)
TYPES = (
    ProblemType("pool", Pool, restore_pool, (_JSON_LINES,), (SOLUTIONS,)),
    ProblemType("user", UserProblem, restore_code),
)
