#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Writes the manual's tables of NDP: against opera-sim's recordings, and on three designs."""

import argparse
import cmath
import csv
import json
import math
import statistics
import subprocess
import tempfile
from collections import defaultdict
from pathlib import Path
from typing import Any

DOC = Path(__file__).resolve().parent
PAYLOAD = 1436
CUT_OFF = 15_000_000

Row = dict[str, str]
Times = dict[int, list[float]]


def run(orn: str, *words: str) -> tuple[dict[str, Any], list[Row]]:
    """Gives a run's summary and the flows that finished."""
    with tempfile.TemporaryDirectory() as out:
        command = [orn, "run", f"--out={out}", "--report=false", "--json", *words]
        done = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True)
        with open(f"{out}/flows.csv", newline="") as file:
            return json.loads(done.stdout), [row for row in csv.DictReader(file) if row["fct_s"]]


def percentile(values: list[float], share: float) -> float:
    return sorted(values)[int(share * len(values))]


def show(microseconds: float) -> str:
    return f"{microseconds:,.{1 if microseconds < 100 else 0}f}"


def write(name: str, rows: list[Row]) -> None:
    with (DOC / "figures" / f"{name}.csv").open("w", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


def read_recording(path: Path) -> list[tuple[int, float, float]]:
    """Gives each flow's bytes, completion time and end, in µs."""
    lines = (line.split() for line in path.read_text(encoding="utf-8").splitlines())
    return [
        (int(words[3]), 1e3 * float(words[4]), 1e3 * (float(words[4]) + float(words[5])))
        for words in lines
        if words[:1] == ["FCT"]
    ]


def find_slice(ends: list[float]) -> float:
    """RotorLB sends in step with the slices, so its flows' ends have their period."""

    def strength(period: float) -> float:
        return abs(sum(cmath.exp(2j * math.pi * end / period) for end in ends))

    return max((tenths / 10 for tenths in range(300, 2000)), key=strength)


def at_senders(flows: list[Row], sizes: list[int]) -> Times:
    """opera-sim ends an NDP flow at its last ACK. For one packet that is the round trip."""
    back = statistics.median(
        float(flow["rtt_mean_s"]) - float(flow["fct_s"])
        for flow in flows
        if int(flow["bytes"]) <= PAYLOAD
    )
    print(f"the way back takes {1e6 * back:.1f} µs at the median")
    times: Times = defaultdict(list)
    for flow in flows:
        size, seconds = sizes[int(flow["id"])], float(flow["fct_s"])
        if size <= PAYLOAD and flow["retransmissions"] == "0":
            seconds = float(flow["rtt_mean_s"])
        elif size < CUT_OFF:
            seconds += back
        times[size].append(1e6 * seconds)
    return times


def compare(orn: str, files: Path, load: int, padded: bool, more: list[str]) -> list[Row]:
    recording = read_recording(files / "sim" / f"FCT_pfab_cwnd20_{load}perc.txt")
    ends = [end for size, _, end in recording if size >= CUT_OFF]
    print(f"the recording's slices last {find_slice(ends[:300])} µs")
    text = (files / "traffic_gen" / f"flows_{load}percLoad_10sec_648hosts.htsim").read_text()
    listed = [[int(word) for word in line.split()] for line in text.splitlines()]
    sizes = [size for _, _, size, _ in listed]
    with tempfile.NamedTemporaryFile("w", suffix=".htsim") as file:
        for src, dst, size, start in listed:
            whole = padded and size > PAYLOAD
            print(src, dst, -(-size // PAYLOAD) * PAYLOAD if whole else size, start, file=file)
        file.flush()
        flows = run(orn, "--preset=opera-ndp", f"--flows={file.name}", "--stop=10s", *more)[1]
    rows = []
    for size, times in sorted(at_senders(flows, sizes).items()):
        recorded = [time for each, time, _ in recording if each == size]
        row = {"Bytes": f"{size:,}"}
        for name, share in ("Median", 0.5), ("99%", 0.99):
            ours, theirs = percentile(times, share), percentile(recorded, share)
            row[name] = show(ours)
            row[f"{name}, recorded"] = show(theirs)
            row[f"{name}, difference"] = f"{ours / theirs - 1:+.0%}"
        rows.append(row)
    return rows


def compare_designs(orn: str) -> list[Row]:
    racks = ["--preset=opera-ndp", "--nodes=49"]
    quick = ["--routing=vlb", "--guard=12ns"]
    designs: dict[str, list[str]] = {
        "EBS, order 2": ["--schedule=ebs", "--order=2", *quick, "--slot=1.32us"],
        "the same, tight slots": ["--schedule=ebs", "--order=2", *quick, "--slot=0s"],
        "VBS, order 1": ["--schedule=vbs", "--order=1", *quick, "--slot=1.32us"],
        "Opera": [],
    }
    rows = []
    for load in "0.05", "0.15":
        flows = [f"--cdf={DOC.parent}/examples/web-search-sizes.txt", f"--load={load}"]
        for name, design in designs.items():
            summary, done = run(orn, *racks, *design, *flows, "--duration=50ms")
            assert summary["flows_finished"] == summary["flows"]
            short = [1e6 * float(each["fct_s"]) for each in done if int(each["bytes"]) <= 100_000]
            long = [1e6 * float(each["fct_s"]) for each in done if int(each["bytes"]) >= 1_000_000]
            rows.append(
                {
                    "Load": load,
                    "Design": name,
                    "Hops": f"{summary['mean_hops']:.2f}",
                    "Short, median": show(percentile(short, 0.5)),
                    "Short, 99%": show(percentile(short, 0.99)),
                    "Long, median": show(percentile(long, 0.5)),
                    "Trimmed": f"{summary['packets_trimmed'] / summary['cells_injected']:.1%}",
                }
            )
    return rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("orn", help="the program")
    parser.add_argument("table", choices=["1", "10", "designs"], help="a load in %%, or designs")
    parser.add_argument("--files", type=Path, help="opera-sim's Figure7_datamining/opera")
    parser.add_argument("--padded", action="store_true", help="fill last packets, like opera-sim")
    arguments, more = parser.parse_known_args()
    if arguments.table == "designs":
        write("ndp-designs", compare_designs(arguments.orn))
        return
    if arguments.files is None:
        parser.error("a recording needs --files")
    load = int(arguments.table)
    rows = compare(arguments.orn, arguments.files, load, arguments.padded, more)
    # A variant, with options for `orn run`, is only printed.
    if arguments.padded or more:
        print(*(" | ".join(row) for row in [list(rows[0]), *(r.values() for r in rows)]), sep="\n")
    else:
        write(f"opera-{load}", rows)


if __name__ == "__main__":
    main()
