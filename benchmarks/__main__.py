"""Run the benchmarks: make bench ARGS="paths tours --acotsp PATH"."""

import argparse
import os
import platform
from pathlib import Path

from benchmarks import (
    assignment,
    defaults,
    dynamic,
    engines,
    files,
    growth,
    large,
    lua,
    maps,
    own_problems,
    paths,
    routes,
    rules,
    sweeps,
    tours,
)
from benchmarks.harness import Bench

SECTIONS = {
    "paths": paths.against_plain_c,
    "networks": paths.large_networks,
    "maps": maps.run,
    "lua": lua.run,
    "peer": paths.against_aco_routing,
    "startup": paths.start_up,
    "engines": engines.hard_cases,
    "threads": engines.threads,
    "scale": engines.scale,
    "sweeps": sweeps.run,
    "files": files.run,
    "tours": tours.throughput,
    "quality": tours.quality,
    "large": large.quality,
    "focus": large.scaling,
    "assignment": assignment.run,
    "routes": routes.quality,
    "vehicles": routes.speed,
    "own": own_problems.against_plain_c,
    "calls": own_problems.calls,
    "trails": own_problems.growth,
    "rules": rules.run,
    "hooks": rules.hooks,
    "dynamic": dynamic.against_acodtsp,
    "topology": dynamic.topology,
    "growth": growth.run,
    "defaults": defaults.run,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="make bench ARGS=", description=__doc__)
    add = parser.add_argument
    add("sections", nargs="*", metavar="SECTION", help=f"of {', '.join(SECTIONS)} (default: all)")
    add("--pairs", type=int, default=3, help="paired runs behind each median")
    add("--data", type=Path, default=os.environ.get("ACOSIM_DATA", "../shared/data"))
    add("--yardstick", type=Path, help="literal.c (default: yardstick/ beside the data)")
    add("--acotsp", type=Path, help="a binary of ACOTSP 1.03")
    add("--faco", type=Path, help="a binary of the adaptive Focused ACO")
    add("--lkh", type=Path, help="a binary of LKH 3")
    add("--acoqap", type=Path, help="the binary of ACOTSPQAP for quadratic assignment")
    add(
        "--acodtsp",
        type=Path,
        nargs="+",
        default=[],
        help="a binary of ACODTSP, and one with 5 ants",
    )
    parsed = parser.parse_args()
    for name in set(parsed.sections) - SECTIONS.keys():
        parser.error(f"there is no section {name!r}")

    data = parsed.data.resolve()
    yardstick = parsed.yardstick or data.parent / "yardstick" / "literal.c"
    print(f"{platform.machine()}, {os.cpu_count()} cores; medians of {parsed.pairs} paired runs")
    with Bench(
        parsed.pairs,
        data,
        yardstick,
        parsed.acotsp and parsed.acotsp.resolve(),
        [path.resolve() for path in parsed.acodtsp],
        parsed.faco and parsed.faco.resolve(),
        parsed.lkh and parsed.lkh.resolve(),
        parsed.acoqap and parsed.acoqap.resolve(),
    ) as bench:
        for name in parsed.sections or SECTIONS:
            print(f"\n{name}: {SECTIONS[name].__doc__}", flush=True)
            SECTIONS[name](bench)


main()
