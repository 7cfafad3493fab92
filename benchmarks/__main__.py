"""python run.py benchmark [--data FOLDER] [names]"""

import argparse
import platform
import sys
from pathlib import Path

import numpy as np

from . import live, mechanisms, proofs, published, quality, scip, speed, stepper, steps

OURS = {
    "moves": speed.neighbourhood,
    "independent": speed.independent_costs,
    "simulate": speed.simulation,
    "reading": speed.reading,
    "bound": quality.bound_and_search,
    "large": quality.large_networks,
    "scip": scip.compare,
    "hedged": proofs.hedged,
    "dense": proofs.dense,
    "thousand": proofs.thousand,
    "stepper": stepper.step_against_redraw,
    "steps": steps.checking,
    "live": live.first_visit,
    "mechanisms": mechanisms.ablation,
    "families": mechanisms.families,
}
OUTSIDE = {  # each with the folder that it reads
    "qmstp": (published.qmstp, "qmstp"),
    "qmstp-program": (published.qmstp_by_the_readers_program, "qmstp"),
    "qmstp-gaps": (proofs.qmstp_gaps, "qmstp"),
    "fronts": (published.fronts, "fronts"),
}


def main() -> int:
    """Run the chosen benchmarks and print a line for each figure. Fail if a target is missed."""
    parser = argparse.ArgumentParser(prog="python run.py benchmark")
    parser.add_argument("names", nargs="*", help=f"any of {', '.join([*OURS, *OUTSIDE])}")
    parser.add_argument("--data", type=Path, help="the folder that holds qmstp/ and fronts/")
    options = parser.parse_args()
    if unknown := set(options.names) - {*OURS, *OUTSIDE}:
        parser.error(f"there is no benchmark {', '.join(unknown)}")
    for name, (_, folder) in OUTSIDE.items() if options.data else ():
        if name in (options.names or OUTSIDE) and not (options.data / folder).is_dir():
            parser.error(f"{options.data / folder} is not a folder")

    print(f"Python {platform.python_version()}, NumPy {np.__version__}, {platform.machine()}")
    missed = 0
    for name in options.names or [*OURS, *OUTSIDE]:
        print(f"\n{name}", flush=True)
        if name in OUTSIDE and not options.data:
            print("  skipped: it needs --data FOLDER")
            continue
        if name in OUTSIDE:
            measure, folder = OUTSIDE[name]
            figures = measure(options.data / folder)
        else:
            figures = OURS[name]()
        for figure in figures:
            verdict = {True: "met", False: "MISSED", None: ""}[figure.met]
            print(f"  {verdict:<6} {figure.case}: {figure.text}", flush=True)
            missed += figure.met is False
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main())
