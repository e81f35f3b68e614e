#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Compare estimates with paced runs: estimates_table.py PROGRAM > figures/estimates.csv"""

import json
import subprocess
import sys
import tempfile
from fractions import Fraction
from typing import Any

DESIGNS = {
    "EBS of order 2": ("--order=2", [49, 256, 1024]),
    "EBS of order 3": ("--order=3", [64, 343, 1000]),
    "VBS of order 1": ("--schedule=vbs --order=1", [49, 961]),
    "VBS of order 2": ("--schedule=vbs --order=2", [125, 343]),
}
PERIODS = 1000


def orn(*words: str) -> Any:
    return json.loads(subprocess.check_output([sys.argv[1], *words, "--json"]))


def main() -> None:
    print("Design,Nodes,Load,Mean,Estimate,p99,Estimate,Fullest node,Buffer estimate")
    for name, (options, sizes) in DESIGNS.items():
        for nodes in sizes:
            design = [f"--nodes={nodes}", *options.split()]
            exact = orn("certify", *design)
            for share in (0.5, 0.85):
                words = [*design, f"--load={share * Fraction(exact['throughput']):.6f}"]
                guess = orn("certify", *words)
                with tempfile.TemporaryDirectory() as out:
                    words += [f"--slots={PERIODS * exact['period']}", f"--out={out}"]
                    run = orn("run", *words, "--transport=cell", "--size=1GB", "--report=false")
                figures = [
                    run["latency_slots_mean"],
                    guess["queued_mean_latency"],
                    run["latency_slots_p99"],
                    guess["queued_p99_latency"],
                    run["node_buffer_cells_max"],
                    guess["queued_node_cells"],
                ]
                print(name, nodes, f"{share:.0%}", *map(round, figures), sep=",", flush=True)


if __name__ == "__main__":
    main()
