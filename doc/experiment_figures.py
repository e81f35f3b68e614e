#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Runs the five experiments of experiments.rst and regenerates their tables and plots.

Usage: experiment_figures.py DIRECTORY, the directory of the built examples. Needs gnuplot.
"""

import csv
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

FIGURES = Path(__file__).resolve().parent / "figures"
COLOURS = ["#0072b2", "#e69f00", "#009e73", "#999999"]

Row = dict[str, str]


def run(name: str) -> list[Row]:
    program = Path(sys.argv[1]).resolve() / f"orn-{name}"
    text = subprocess.run([program], check=True, stdout=subprocess.PIPE, text=True).stdout
    (FIGURES / f"{name}.csv").write_text(text)
    return list(csv.DictReader(text.splitlines()))


def plot(name: str, settings: str, style: str, series: dict[str, list[str]]) -> None:
    """Draws each series, given as lines of data, in a style of gnuplot's."""
    clauses = (
        f"'-' {style} linecolor rgb '{colour}' title '{title}'"
        for title, colour in zip(series, COLOURS)
    )
    script = [
        "set terminal svg size 640,340 font 'sans-serif,13' noenhanced background 'white'",
        f"set output '{name}.svg'",
        "set border 3; set tics nomirror; set grid ytics; set key above",
        settings,
        "plot " + ", ".join(clauses),
        *(line for lines in series.values() for line in [*lines, "e"]),
    ]
    subprocess.run(["gnuplot"], input="\n".join(script), text=True, cwd=FIGURES, check=True)


def bars(name: str, group: Callable[[Row], str], key: str, value: str, settings: str) -> None:
    """Runs an experiment and draws a bar for each row, in groups, coloured by one column."""
    rows = run(name)
    heights = {(group(row), row[key]): row[value] for row in rows}
    groups = dict.fromkeys(map(group, rows))
    series = {
        title: [f'"{label}" {heights.get((label, title), 0)}' for label in groups]
        for title in dict.fromkeys(row[key] for row in rows)
    }
    axes = f"set xtics scale 0; set xrange [-0.5:{len(groups) - 0.4}]; set yrange [0:]"
    settings = f"set style fill solid; {axes}; {settings}"
    plot(name, settings, "using 2:xtic(1) with histograms", series)


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    goodput = "set ylabel 'goodput (Gb/s)'"
    bars("coexistence", lambda row: row["scenario"], "class", "goodput_gbps", goodput)
    bars(
        "resequencing",
        lambda row: row["cell_bytes"],
        "resequencer",
        "fct_us",
        "set xlabel 'cell (bytes)'; set ylabel 'mean completion time (µs)'; "
        "set key title 'resequencer'",
    )
    slots = run("slot-length")
    plot(
        "slot-length",
        "set logscale xy; set xlabel 'slot (ns)'; set ylabel 'mean completion time (µs)'",
        "with linespoints linewidth 2 pointtype 7",
        {
            title: [f"{row['slot_ns']} {row[column]}" for row in slots]
            for title, column in (("Cubic", "tcp_fct_us"), ("raw cells", "cell_fct_us"))
        },
    )
    bars(
        "hybrid",
        lambda row: f"{row['circuit_buffer']}, {row['lead_us']} µs",
        "tcp",
        "goodput_gbps",
        f"{goodput}; set xlabel 'circuit buffer (packets), lead'",
    )
    times = run("three-networks")
    plot(
        "three-networks",
        "set logscale xy; set xrange [700:3e6]; set format x '%.0s %cB'; "
        "set xlabel 'flows of up to'; set ylabel 'completion time, 99th percentile (µs)'",
        "with linespoints linewidth 2",
        {
            name: [f"{r['up_to_bytes']} {r['fct_p99_us']}" for r in times if r["network"] == name]
            for name in dict.fromkeys(row["network"] for row in times)
        },
    )


if __name__ == "__main__":
    main()
