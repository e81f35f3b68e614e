#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Regenerates the figure and the tables of theory.rst. The program is $ORN, or else ./orn."""

import csv
import json
import os
import subprocess
from collections.abc import Callable, Iterator
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

DOC = Path(__file__).resolve().parent
ORN = os.environ.get("ORN", str(DOC.parent / "orn"))

Row = list[object]


class Figures(NamedTuple):
    throughput: Fraction
    max_latency: int
    mean_latency: Fraction


def orn(*words: str) -> str:
    return subprocess.run([ORN, *words], check=True, stdout=subprocess.PIPE, text=True).stdout


def certify(nodes: int, options: str) -> Figures:
    found = json.loads(orn("certify", "--json", f"--nodes={nodes}", *options.split()))
    return Figures(
        Fraction(found["throughput"]), found["max_latency"], Fraction(found["mean_latency"])
    )


def primitive_root() -> Iterator[Row]:
    """Sets each prime against the EBS of least mean latency that guarantees at least as much."""
    yield ["N", "Root: r", "Root: latency", "EBS: order", "EBS: r", "EBS: latency", "Ratio"]
    for nodes in range(11, 301):
        if any(nodes % factor == 0 for factor in range(2, nodes)):
            continue
        root = certify(nodes, "--schedule=primitive-root")
        orders = {h: certify(nodes, f"--order={h}") for h in range(1, nodes.bit_length() + 1)}
        _, order = min(
            (ebs.mean_latency, h) for h, ebs in orders.items() if ebs.throughput >= root.throughput
        )
        ebs = orders[order]
        yield [
            nodes,
            f"{float(root.throughput):.3f}",
            f"{float(root.mean_latency):.1f}",
            order,
            f"{float(ebs.throughput):.3f}",
            f"{float(ebs.mean_latency):.1f}",
            f"{float(root.mean_latency / ebs.mean_latency):.2f}",
        ]


def any_size() -> Iterator[Row]:
    yield ["N", "EBS, h = 2", "VBS, Q = 2", "VBS, Q = 4", "VBS, Q = 8"]
    for nodes in (65, 100, 648, 961, 1000):
        designs = ["--order=2"] + [f"--schedule=vbs --order=1 --lookahead={q}" for q in (2, 4, 8)]
        found = [certify(nodes, options) for options in designs]
        yield [nodes, *(f"{float(each.throughput):.4f}, {each.max_latency}" for each in found)]


def optimum() -> Iterator[Row]:
    yield ["Latency limit", "EBS, 9 nodes", "Primitive root, 11 nodes"]
    for latency in range(4, 11):
        options = f"--optimize --max-latency={latency}"
        root = f"{options} --schedule=primitive-root"
        yield [
            latency,
            f"{float(certify(9, options).throughput):.4f}",
            f"{float(certify(11, root).throughput):.4f}",
        ]


def write_table(table: Callable[[], Iterator[Row]]) -> None:
    rows = list(table())
    path = DOC / "figures" / f"{table.__name__.replace('_', '-')}.csv"
    with path.open("w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(rows)


def main() -> None:
    orn("design", "--nodes=1e9", f"--plot={DOC / 'figures' / 'frontier.svg'}")
    for table in (primitive_root, any_size, optimum):
        write_table(table)


if __name__ == "__main__":
    main()
