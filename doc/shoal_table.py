#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Runs Shoal's simulator and orn on the same flows, and prints the table of validation.rst.

Usage: shoal_table.py ORN SHOAL_DRIVER
"""

import csv
import math
import random
import re
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

NODES = 512
PAYLOAD = 56
SLOT_S = 5.632e-9
MIX = {1000: 0.5, 10_000: 0.3, 100_000: 0.2}


class Flow(NamedTuple):
    src: int
    dst: int
    size: int
    slot: int


def count_cells(size: int) -> int:
    return math.ceil(size / PAYLOAD)


def draw_permutation(size: int) -> list[Flow]:
    ring = random.Random(1).sample(range(NODES), NODES)
    return sorted(Flow(ring[i - 1], ring[i], size, 0) for i in range(NODES))


def draw_incast(senders: int, size: int) -> list[Flow]:
    receiver, *others = random.Random(1).sample(range(NODES), senders + 1)
    return [Flow(src, receiver, size, 0) for src in others]


def draw_mix(load: float, slots: int) -> list[Flow]:
    draw = random.Random(1)
    rate = load * NODES / sum(count_cells(size) * share for size, share in MIX.items())
    flows = []
    time = 0.0
    while (time := time + draw.expovariate(rate)) < slots:
        src, dst = draw.sample(range(NODES), 2)
        flows.append(Flow(src, dst, draw.choices(list(MIX), list(MIX.values()))[0], int(time)))
    return flows


def run_shoal(driver: str, flows: list[Flow], folder: Path) -> list[tuple[int, float]]:
    """Returns each flow's cells, and its completion time in slots."""
    path = folder / "shoal.csv"
    path.write_text(
        "".join(f"{i},{f.src},{f.dst},{count_cells(f.size)},{f.slot}\n" for i, f in enumerate(flows))
    )
    subprocess.run([driver, "-w", "0", "-f", path], stdout=subprocess.DEVNULL, check=True)
    rows = re.findall(r"\) (\d+)pkt, .*, (\d+)/\S+\n", Path(f"{path}.out").read_text())
    return [(int(cells), float(slots)) for cells, slots in rows]


def run_orn(orn: str, preset: str, flows: list[Flow], folder: Path) -> list[tuple[int, float]]:
    """The same."""
    path = folder / "orn.csv"
    path.write_text(
        "src,dst,bytes,start_s\n"
        + "".join(f"{f.src},{f.dst},{f.size},{f.slot * SLOT_S:.12f}\n" for f in flows)
    )
    words = [f"--preset={preset}", f"--nodes={NODES}", "--transport=cell", f"--flows={path}"]
    subprocess.run([orn, "run", *words, f"--out={folder / preset}"], capture_output=True, check=True)
    with (folder / preset / "flows.csv").open(newline="") as file:
        rows = list(csv.DictReader(file))
    return [(count_cells(int(row["bytes"])), float(row["fct_s"]) / SLOT_S) for row in rows]


def summarise(name: str, ended: list[tuple[int, float]]) -> dict[str, float]:
    if name == "Permutation":
        rates = [cells / slots for cells, slots in ended]
        return {"median throughput": statistics.median(rates), "least throughput": min(rates)}
    if name == "Incast":
        times = [slots * SLOT_S * 1e6 for _, slots in ended]
        return {"median (µs)": statistics.median(times), "last (µs)": max(times)}
    figures = {}
    for size in MIX:
        times = [slots * SLOT_S * 1e6 for cells, slots in ended if cells == count_cells(size)]
        figures[f"{size // 1000} kB median (µs)"] = statistics.median(times)
        figures[f"{size // 1000} kB p99 (µs)"] = statistics.quantiles(times, n=100)[-1]
    return figures


def main(orn: str, driver: str) -> None:
    workloads = {
        "Permutation": draw_permutation(1_000_000),
        "Incast": draw_incast(20, 200_000),
        "Mix": draw_mix(0.3, 40_000),
    }
    print("Workload, Figure, Shoal, shoal-feedback, shoal")
    for name, flows in workloads.items():
        with tempfile.TemporaryDirectory() as folder:
            runs = [run_shoal(driver, flows, Path(folder))]
            runs += [run_orn(orn, each, flows, Path(folder)) for each in ("shoal-feedback", "shoal")]
        if any(len(ended) != len(flows) for ended in runs):
            sys.exit(f"{name}: some flows did not end")
        columns = [summarise(name, ended) for ended in runs]
        for figure in columns[0]:
            print(name, figure, *(f"{column[figure]:#.3g}".rstrip(".") for column in columns), sep=", ")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
