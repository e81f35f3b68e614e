#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Runs the experiment of jobs.rst and regenerates its table and plot.

Usage: job_figures.py PROGRAM, the built orn. Needs gnuplot, and takes a few minutes.
"""

import csv
import json
import subprocess
import sys
import tempfile
from pathlib import Path

FIGURES = Path(__file__).resolve().parent / "figures"
COMMON = "--nodes=64 --delay=500ns --pattern=all-reduce --report=false --json"
SIZES = [1024 * 4**step for step in range(7)]
NETWORKS = {
    "EBS": "--transport=cell --order=2",
    "round robin": "--transport=cell --order=1",
    "packet switch": "--transport=udp --network=packet",
}
# The options and the colour of each curve.
ALGORITHMS = {
    "ring": ("--algorithm=ring", "#0072b2"),
    "halving-doubling": ("--algorithm=halving-doubling", "#e69f00"),
    "tree": ("--algorithm=tree", "#999999"),
    "direct": ("--algorithm=direct", "#009e73"),
    "direct without VLB": ("--algorithm=direct --routing=direct", "#cc79a7"),
    "schedule": ("--algorithm=schedule", "#000000"),
}
# The packet switch has no routing, and on one phase the schedule's algorithm is the direct one.
LEFT_OUT = {
    ("round robin", "direct without VLB"),
    ("packet switch", "direct without VLB"),
    ("packet switch", "schedule"),
}


def run(options: str) -> tuple[float, float]:
    """Returns the all-reduce's microseconds, and its bus bandwidth in Gb/s."""
    with tempfile.TemporaryDirectory() as out:
        words = [sys.argv[1], "run", f"--out={out}", *COMMON.split(), *options.split()]
        summary = json.loads(subprocess.run(words, check=True, capture_output=True).stdout)
    return summary["job_s"] * 1e6, summary["bus_bandwidth_bps"] / 1e9


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    script = [
        "set terminal svg size 900,360 font 'sans-serif,13' noenhanced background 'white'",
        "set output 'all-reduce.svg'",
        "set multiplot layout 1,3 margins 0.09,0.98,0.27,0.88 spacing 0.05",
        "set border 3; set tics nomirror; set grid ytics; set logscale xy; set yrange [0.04:120]",
        "set xrange [700:6e6]",
        "set xtics ('1 KiB' 2**10, '16 KiB' 2**14, '256 KiB' 2**18, '4 MiB' 2**22)",
        "set ylabel 'bus bandwidth (Gb/s)'; set xlabel 'size'",
        "unset key",
    ]
    for place, (name, (_, colour)) in zip((9, 19, 39, 49, 61, 83), ALGORITHMS.items()):
        where = f"at screen {place / 100},0.04 offset 1,-0.2"
        script.append(f"set label '{name}' {where} point pt 7 lc rgb '{colour}'")
    table = [["Network", "Algorithm", *(f"{size // 1024:,} KiB" for size in SIZES[::2])]]
    for network, design in NETWORKS.items():
        clauses, data = [], []
        for name, (options, colour) in ALGORITHMS.items():
            if (network, name) in LEFT_OUT:
                continue
            runs = [run(f"{design} {options} --size={size}") for size in SIZES]
            table.append([network, name, *(f"{time:,.1f}" for time, _ in runs[::2])])
            clauses.append(f"'-' with linespoints lw 2 pt 7 ps 0.5 lc rgb '{colour}'")
            data += [*(f"{size} {rate:.4g}" for size, (_, rate) in zip(SIZES, runs)), "e"]
        script += [f"set title '{network}'; plot " + ", ".join(clauses), *data]
        script.append("unset label; unset ylabel")
    with (FIGURES / "all-reduce.csv").open("w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(table)
    subprocess.run(["gnuplot"], input="\n".join(script), text=True, cwd=FIGURES, check=True)


if __name__ == "__main__":
    main()
