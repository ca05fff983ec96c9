"""`fhs` for the portfolios of countries, regions and sectors, which are named `kind:name`."""

from collections.abc import Iterator

from tailhouse_models.core.jobs import Job, Task
from tailhouse_models.core.notes import Note, Results
from tailhouse_models.core.options import Options
from tailhouse_models.core.panel import Panel
from tailhouse_models.core.refits import alone, refit_tasks, together
from tailhouse_models.methods.fhs.dated import PairPlan, entity_var, pair_covar, pair_task


def group_tails(part: Panel, options: Options, plan: PairPlan) -> Results:
    """One portfolio's VaR, or a pair's CoVaR, at the first level. A failure is only null."""
    options = options.changed(levels=options.levels[:1])
    is_pair = len(part.ids) == 2
    found = pair_covar(part, options, plan) if is_pair else entity_var(part, options, plan.refits)
    return [rows for rows in found if not isinstance(rows, Note)]


def _portfolios(panel: Panel, options: Options) -> Iterator[Task[PairPlan]]:
    limit, kinds = options.pairwise_limit, [name.partition(":")[0] for name in panel.ids]
    pairs = [
        (one, other)
        for one, other in panel.dated_pairs(limit)
        if other == panel.system or kinds[one] == kinds[other]
    ]
    groups = [*(alone(panel, i) for i in panel.institutions), *together(panel, pairs, limit)]
    for task in refit_tasks(panel, options, groups, options.fhs.refit_every):
        yield pair_task(panel, task)


TAILS = Job(_portfolios, group_tails, ("levels", "source_level", "frequency"), holds_gil=True)
