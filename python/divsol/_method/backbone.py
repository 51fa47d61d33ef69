"""Which of the elements that all samples hold can really not be avoided."""

from dataclasses import replace
from typing import Any

from divsol._base.labels import in_order
from divsol._base.run import Run
from divsol._method.outcome import Outcome
from divsol._problems.contract.definition import NoSearch
from divsol.errors import InputError, NoSolution, advise


def verified_backbone(outcome: Outcome) -> frozenset[Any]:
    """The elements without which the search finds nothing within the bound."""
    definition = outcome.definition
    if not (definition.can_sample or definition.knows_elements):
        raise InputError("verify needs your functions, which were not saved: pass problem= to load")
    # A search that was cut short would verify nothing.
    settings = replace(outcome.asked, time_limit=None)
    left = outcome.backbone().intersection(*(option.elements for option in outcome.solutions))
    run = Run(outcome.workers, None, None)
    with run.stage("Verifying", len(left)):
        for element in in_order(left):
            run.done += 1
            run.report()
            if element not in left:
                continue
            try:
                request = definition.request(replace(settings, forbid=(*settings.forbid, element)))
                found = definition.find(request, outcome.cost_bound, run)
            except NoSolution:  # it is required
                continue
            except NoSearch as error:
                advise(f"{error}, so the backbone is only what all samples share")
                break
            if found is not None:  # it may do without other candidates too
                left &= found[0].elements
    return left
