#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Regenerates the plots and the tables of prices.rst. The program is $ORN, or else ./orn."""

import json
import statistics
from collections.abc import Iterator
from fractions import Fraction
from itertools import count
from typing import Any

from theory_figures import DOC, Row, certify, orn, write_table

SIZES = (64, 256, 1000, 4096)


def design(nodes: int, options: str) -> Any:
    return json.loads(orn("design", "--json", f"--nodes={nodes}", *options.split()))


def short(row: Any) -> str:
    """Gives a design's options without the node count."""
    return f"``{row['options'].split(' ', 1)[1]}``"


def priced_goal() -> Iterator[Row]:
    """Sets the choice of `design` against its best EBS or VBS, and against every lookahead."""
    yield ["N", "Priced design", "Latency", "EBS, VBS", "Ratio", "Any lookahead", "Ratio"]
    goal = Fraction("0.275")
    for nodes in SIZES:
        new = design(nodes, f"--throughput={goal} --families=primitive-root,shifts")
        old = design(nodes, f"--throughput={goal} --families=ebs,vbs")["max_latency"]
        scan = (certify(nodes, f"--schedule=vbs --order=1 --lookahead={q}") for q in count(2, 2))
        least = min(old, next(vbs.max_latency for vbs in scan if vbs.throughput >= goal))
        ours = new["max_latency"]
        yield [nodes, short(new), ours, old, f"{ours / old:.2f}", least, f"{ours / least:.2f}"]


def quickest(rows: list[Any], rate: float, field: str) -> Any:
    return next(row for row in rows if Fraction(row["throughput"]) >= rate)[field]


def conjecture() -> Iterator[Row]:
    """Compares mean latencies at 200 throughputs, evenly spaced from 1 / log2 N to 1/2."""
    yield ["N", "Over L*", "Over the proven bound", "Over the best EBS or VBS", "Quicker at"]
    for nodes in (64, 256, 1024, 4096):
        root = design(nodes, "--mean --all --families=primitive-root")
        rival = design(nodes, "--mean --all --families=ebs,vbs")
        least = 1 / (nodes.bit_length() - 1)
        over_star, over_rival = [], []
        for step in range(200):
            rate = least + (0.5 - least) * step / 199
            mean = float(Fraction(quickest(root, rate, "mean_latency")))
            order = int(0.5 / rate)
            slack = order + 1 - 0.5 / rate
            star = order * (nodes ** (1 / (order + 1)) + (slack * nodes) ** (1 / order))
            over_star.append(mean / star)
            over_rival.append(mean / Fraction(quickest(rival, rate, "mean_latency")))
        over_bound = [Fraction(row["mean_latency"]) / row["mean_lower_bound"] for row in root]
        spans = (
            f"{min(each):.2f}, {statistics.median(each):.2f}, {max(each):.2f}"
            for each in (over_star, over_bound, over_rival)
        )
        yield [nodes, *spans, f"{sum(ratio < 1 for ratio in over_rival) / 200:.0%}"]


def early_start() -> Iterator[Row]:
    yield ["Design", "Throughput", "Early", "Mean latency", "Early"]
    root = "--schedule=primitive-root --hop-price="
    for options in (
        *(f"{root}{price}" for price in (0, 10, 150, 700, 2000)),
        "--order=2",
        "--order=5",
        "--schedule=vbs --order=1 --lookahead=4",
    ):
        both = [certify(1024, options + start) for start in ("", " --early-start")]
        yield [
            f"``{options}``",
            *(f"{float(each.throughput):.4f}" for each in both),
            *(f"{float(each.mean_latency):.1f}" for each in both),
        ]


def main() -> None:
    for nodes in SIZES:
        orn("design", f"--nodes={nodes}", f"--plot={DOC / 'figures' / f'priced-{nodes}.svg'}")
    mean = "--nodes=1024 --mean --families=ebs,vbs,primitive-root"
    orn("design", *mean.split(), f"--plot={DOC / 'figures' / 'priced-mean.svg'}")
    for table in (priced_goal, conjecture, early_start):
        write_table(table)


if __name__ == "__main__":
    main()
