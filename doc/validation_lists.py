#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Prints the inputs of validation.rst. The flow lists are in the Shale simulator's format.

Only Random.random is used, since Python keeps its sequence the same in every release.
"""

import argparse
import math
from collections.abc import Iterable, Iterator
from itertools import pairwise
from pathlib import Path
from random import Random

Flow = tuple[int, int, int, float]  # source, destination, bytes, start in seconds

SLOT_S = 5.632e-9
PAYLOAD = 52


def cycle(count: int) -> list[int]:
    """Gives each index's successor in one random cycle, by Sattolo's method."""
    draw = Random(1).random
    successor = list(range(count))
    for last in reversed(range(1, count)):
        other = int(draw() * last)
        successor[last], successor[other] = successor[other], successor[last]
    return successor


def permutation(nodes: list[int], size: int) -> Iterator[Flow]:
    return ((node, nodes[to], size, 0) for node, to in zip(nodes, cycle(len(nodes))))


def incast() -> Iterator[Flow]:
    senders = [node for node in cycle(256) if node != 0]
    return ((node, 0, 2000 * PAYLOAD, 0) for node in senders[:64])


def poisson(distribution: Path) -> Iterator[Flow]:
    """Takes rows of a size in 1,460 B packets and, last, its cumulative probability."""
    rows = [line.split() for line in distribution.read_text(encoding="utf-8").splitlines()]
    steps = list(pairwise((1460 * float(row[0]), float(row[-1])) for row in rows if row))
    mean = sum((small + large) / 2 * (q - p) for (small, p), (large, q) in steps)
    rate = 0.15 * 256 * PAYLOAD / SLOT_S / mean
    draw = Random(1).random
    start = -math.log(1 - draw()) / rate
    while start < 100_000 * SLOT_S:
        share = draw()
        (small, p), (large, q) = next(step for step in steps if share < step[1][1])
        size = round(small + (large - small) * (share - p) / (q - p))
        source = int(draw() * 256)
        yield source, (source + 1 + int(draw() * 255)) % 256, size, start
        start -= math.log(1 - draw()) / rate


def print_flows(flows: Iterable[Flow]) -> None:
    for number, (source, destination, size, start) in enumerate(flows):
        print(number, source, destination, size, f"{start:.12f}", sep=",")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    kinds = parser.add_subparsers(dest="kind", required=True)
    kinds.add_parser("permutation").add_argument("nodes", type=int)
    kinds.add_parser("incast")
    kinds.add_parser("poisson").add_argument("distribution", type=Path)
    kinds.add_parser("failures").add_argument("time")
    kinds.add_parser("survivors").add_argument("bytes", type=int)
    arguments = parser.parse_args()

    failed = set(cycle(1024)[:51])
    if arguments.kind == "permutation":
        print_flows(permutation(list(range(arguments.nodes)), 10**8))
    elif arguments.kind == "incast":
        print_flows(incast())
    elif arguments.kind == "poisson":
        print_flows(poisson(arguments.distribution))
    elif arguments.kind == "survivors":
        print_flows(permutation(sorted(set(range(1024)) - failed), arguments.bytes))
    else:
        print("node,down_s", *(f"{node},{arguments.time}" for node in sorted(failed)), sep="\n")


if __name__ == "__main__":
    main()
