"""The rows that a run of a comparison stores, in place of those that its scenario records.

They are a stored format. A "gain" has the cost after an iteration, and a "change" tells that the
problem changed before the next. The last row is the "end". Version 0.3 wrote no `fingerprint`,
`altered` or `new_measures`, and nothing at the end but its counts and `local_search`. Its changes
have a `checksum` of some weights.
"""

import json
import math
import time
from collections.abc import Iterator

from acosim._colony.colony import Colony
from acosim._lua.labels import assignment
from acosim._lua.scenario import Row, Scenario


def course_rows(scenario: Scenario, colony: Colony) -> Iterator[Row]:
    milestones, last_ants = colony.core.course()
    for milestone in milestones:
        ants, changed = milestone.pop("ants"), milestone.pop("changed")
        milestone["seconds"] += scenario.course_began
        if math.isnan(milestone["optimum"]):
            del milestone["optimum"]
        if changed:
            iteration, evaluations = milestone["iteration"] - 1, milestone["evaluations"] - ants
            yield milestone | {
                "event": "change",
                "iteration": iteration,
                "evaluations": evaluations,
            }
        yield milestone | {"event": "gain"}

    settings = {"algorithm": colony.settings.algorithm} | colony.settings.parameters
    yield {
        "event": "end",
        "iteration": colony.core.iteration(),
        "evaluations": colony.core.counters()["evaluations"],
        "last_ants": last_ants,
        "seconds": time.monotonic() - scenario.began,
        # Only one whose work the evaluations do not count
        "local_search": "none" if colony.problem.is_users else settings.get("local_search", "none"),
        "settings": " ".join(map(assignment, settings, settings.values())),
        "mismatches": json.dumps(
            {m.name: [m.label, assignment(m.name, m.ran)] for m in scenario.config.mismatches()}
        ),
        "counts_local_search": colony.problem.is_users and settings["local_search"] != "none",
        # The fingerprint cannot see into a cost function, which may so be another in each run.
        "random_costs": colony.cost_function is not None
        and (scenario.has_drawn() or colony.seed_was_read),
    } | ({"maximises": True} if colony.problem.maximises else {})
