"""Is a wind farm worth building?"""

from wtwrap.files import PathLike
from wtwrap.model.plan.plan import Plan, load_plan
from wtwrap.planning.alternatives import compare_alternatives
from wtwrap.planning.evaluation import assess
from wtwrap.report.plan import PlanResult

__all__ = ["PlanResult", "plan"]


def plan(source: Plan | PathLike) -> PlanResult:
    """Work out the site, energy, loads, tower and money of a small wind farm, as far as its plan gives them.

    It needs no solver. A check that fails does not raise: see `PlanResult.verdict`. For example::

        result = wtwrap.plan("examples/small-wind-farm.yaml")
        result.write("plan.html")

    :param source: A `Plan`, or the path of a plan file.
    :returns: The findings, which `write` saves as a page, a workbook or JSON.
    :raises InputError: If the plan, or a file that it names, cannot be used.
    """
    given = load_plan(source)
    parts = assess(given)
    if given.alternatives:
        parts["alternatives"] = compare_alternatives(given, parts)
    return PlanResult.of(given.name or "Wind-farm plan", parts)
