#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Measures end-to-end control with short-first service, and writes the tables of validation.rst.

Usage: control_figures.py ORN [TABLE...], where ORN is the program and a TABLE is cell, tcp or
saturation.
"""

import csv
import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

FIGURES = Path(__file__).resolve().parent / "figures"
CONTROL = ["--flow-control=end-to-end", "--queue=short-first"]
# The schedule, its order and the nodes.
DESIGNS = [
    ("ebs", 2, 49),
    ("ebs", 2, 256),
    ("ebs", 2, 1024),
    ("ebs", 3, 64),
    ("ebs", 3, 1000),
    ("vbs", 1, 49),
    ("vbs", 2, 343),
    ("vbs", 1, 961),
]
SLOW_OVER_TCP = (961, 1000)
SHORT_BYTES = 10_000
LONG_BYTES = 1_000_000

Flows = list[dict[str, str]]


def run(*words: str) -> tuple[dict[str, Any], Flows]:
    with tempfile.TemporaryDirectory() as out:
        command = [sys.argv[1], "run", f"--out={out}", "--report=false", "--json", *words]
        done = subprocess.run(command, check=True, capture_output=True, text=True)
        with open(f"{out}/flows.csv", newline="") as file:
            return json.loads(done.stdout), list(csv.DictReader(file))


def percentile_us(flows: Flows, share: float) -> float:
    times = sorted(float(flow["fct_s"]) for flow in flows)
    return 1e6 * times[int(share * len(times))]


def completion_times(design: list[str], nodes: int, transport: str) -> dict[str, str]:
    """Heavy-tailed flows at 55% of the guarantee, against the short ones alone and plain vlb."""
    guarantee = run(*design, "--transport=cell", "--slots=1")[0]["guaranteed_throughput"]
    fabric = [*design, f"--transport={transport}"]
    # About the same number of flows on small fabrics as on large ones.
    duration = f"--duration={max(500, 200_000 // nodes)}us"
    workload = ["--cdf=heavy-tailed", f"--load={0.55 * guarantee:.4f}", duration]
    controlled = run(*fabric, *workload, *CONTROL)[1]
    plain = run(*fabric, *workload)[1]
    short = [flow for flow in controlled if int(flow["bytes"]) <= SHORT_BYTES]
    with tempfile.NamedTemporaryFile("w", suffix=".csv") as file:
        writer = csv.DictWriter(file, ["src", "dst", "bytes", "start_s"], extrasaction="ignore")
        writer.writeheader()
        writer.writerows(short)
        file.flush()
        alone = run(*fabric, f"--flows={file.name}")[1]
    row = {}
    for title, share in (("median", 0.5), ("99%", 0.99)):
        row[f"Short, {title}"] = f"{percentile_us(short, share):.2f}"
        row[f"Alone, {title}"] = f"{percentile_us(alone, share):.2f}"
    unhelped = [flow for flow in plain if int(flow["bytes"]) <= SHORT_BYTES]
    row["Plain, median"] = f"{percentile_us(unhelped, 0.5):.0f}"
    for title, flows in (("Long", controlled), ("Long, plain", plain)):
        long = [flow for flow in flows if int(flow["bytes"]) >= LONG_BYTES]
        row[title] = f"{percentile_us(long, 0.5):.0f}"
    return row


def saturation(design: list[str]) -> dict[str, str]:
    """A permutation once its windows have filled, and incasts of two sizes."""
    fabric = [*design, "--transport=cell", *CONTROL]
    summary = run(*fabric, "--size=1GB", "--stop=400us", "--measure=200us:400us")[0]
    share = summary["carried_load"] / summary["guaranteed_throughput"]
    row = {"Permutation, of the guarantee": f"{share:.1%}"}
    for size in ("1MB", "4MB"):
        summary = run(*fabric, "--pattern=incast", "--senders=32", f"--size={size}")[0]
        row[f"Fullest node, {size}"] = str(summary["node_buffer_cells_max"])
    row["Receiver busy"] = f"{summary['cells_delivered'] / summary['slots']:.1%}"
    return row


def main() -> None:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    for table in sys.argv[2:] or ["cell", "tcp", "saturation"]:
        rows = []
        for schedule, order, nodes in DESIGNS:
            if table == "tcp" and nodes in SLOW_OVER_TCP:
                continue
            design = [f"--schedule={schedule}", f"--order={order}", f"--nodes={nodes}"]
            row = {"Design": f"{schedule.upper()} {order}", "Nodes": str(nodes)}
            saturated = table == "saturation"
            row |= saturation(design) if saturated else completion_times(design, nodes, table)
            print(*row.values(), flush=True)
            rows.append(row)
        with (FIGURES / f"control-{table}.csv").open("w", newline="") as file:
            writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
            writer.writeheader()
            writer.writerows(rows)


if __name__ == "__main__":
    main()
