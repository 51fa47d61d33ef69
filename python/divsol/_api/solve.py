"""Sample, cluster and select."""

from divsol._api.result import Result
from divsol._api.signatures import checked_problem, with_keywords_of
from divsol._base.run import Run
from divsol._base.settings import Arguments
from divsol._method.solving import solve_problem
from divsol._problems.contract.definition import Problem


@with_keywords_of(Arguments)
def solve(problem: Problem, arguments: Arguments) -> Result:
    """Find a few good solutions that really differ.

    Args:
        problem: What to solve, such as a TSP, a Pool or what `read` returns.
        {declared}

    Example:
        >>> result = divsol.solve(divsol.instances.tsp(40), k=3, max_gap=0.05)
        >>> len(result.solutions), max(result.gaps) <= 0.05
        (3, True)
    """
    run = Run(arguments.workers, arguments.time_limit, arguments.progress)
    return solve_under(problem, arguments, run)


def solve_under(problem: Problem, arguments: Arguments, run: Run) -> Result:
    return Result(solve_problem(checked_problem(problem), arguments, run))
