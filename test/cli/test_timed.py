# SPDX-License-Identifier: GPL-2.0-only
"""The routings for long slots, and `orn paths`."""

import heapq
import json
import os
import unittest
from collections import Counter
from fractions import Fraction
from typing import Any

from support import ROOT, ProgramTest

UCMP_FILE = ROOT.parent / "shared" / "data" / "ucmp_108_racks.txt"
PLUGIN = f"--plugin={os.environ['ORN_PLUGINS']}/two-hop-plugin.so"
# A cell takes 1 us, so a flow's time on a link, in slots, is its size over 1,000 times the cells.
LINKS = ["--rate=8Gbps", "--cell=1000", "--header=0", "--guard=0s"]
SMALL = ["--schedule=opera", "--two-way", "--staggered=false", "--nodes=12", "--uplinks=3"]
FABRIC = [*SMALL, *LINKS, "--slot=20us", "--report=false"]
Slots = list[list[list[int]]]


def cheapest(
    slots: Slots, src: int, start: int, price: Fraction, per_slot: int, slots_per_hop: int
) -> dict[int, tuple[int, int]]:
    """Dijkstra's search forwards in time: by destination, the hops and the last one's slot."""
    found: dict[int, tuple[int, int]] = {}
    seen = set()
    heap = [(Fraction(0), 0, 0, src, per_slot)]
    while len(found) < len(slots[0][0]):
        cost, hops, wait, node, left = heapq.heappop(heap)
        if (node, (start + wait) % len(slots), left) in seen:
            continue
        seen.add((node, (start + wait) % len(slots), left))
        found.setdefault(node, (hops, wait))
        step = 1 if left else slots_per_hop
        heapq.heappush(heap, (cost + step, hops, wait + step, node, per_slot))
        for matching in slots[(start + wait) % len(slots)] if left else []:
            heapq.heappush(heap, (cost + price, hops + 1, wait, matching[node], left - 1))
    del found[src]
    return found


class TimedTest(ProgramTest):
    def slots(self, design: list[str], uplinks: int) -> Slots:
        lines = self.orn("schedule", "--csv", *design).split()
        rows = [[int(peer) for peer in line.split(",")] for line in lines]
        rows *= 1 if len(rows) % uplinks == 0 else uplinks
        return [rows[first : first + uplinks] for first in range(0, len(rows), uplinks)]

    def paths(self, *words: str) -> dict[str, Any]:
        census: dict[str, Any] = json.loads(self.orn("paths", "--json", *words))
        return census

    def flows(self, *rows: tuple[int, int, int, float]) -> str:
        lines = "".join(",".join(map(str, row)) + "\n" for row in rows)
        return "--flows=" + self.write("flows.csv", "src,dst,bytes,start_s\n" + lines)


class PathsTest(TimedTest):
    def test_paths_are_those_of_an_independent_search(self) -> None:
        ebs = ["--nodes=9", "--order=2", "--uplinks=1"]
        for design, uplinks, cells, delay, per_slot, per_hop in [
            (SMALL, 3, 20, 0, 20, 1),
            (SMALL, 3, 4, 1, 2, 1),
            (["--nodes=8", "--order=1", "--uplinks=2"], 2, 3, 0, 3, 1),
            (ebs, 1, 1, 0, 1, 1),
            (ebs, 1, 1, 2, 1, 3),
        ]:
            slots = self.slots(design, uplinks)
            timing = [*LINKS, f"--slot={cells}us", f"--delay={delay}us"]
            for price, words in [
                (Fraction(0), ["--routing=hoho"]),
                (Fraction(1), ["--routing=ucmp", f"--size={2000 * cells}"]),
                (Fraction(3, 4), ["--routing=ucmp", f"--size={1000 * cells}", "--hop-price=0.25"]),
            ]:
                found = [
                    path
                    for start in range(len(slots))
                    for src in range(len(slots[0][0]))
                    for path in cheapest(slots, src, start, price, per_slot, per_hop).values()
                ]
                census = self.paths(*design, *timing, *words)
                with self.subTest(f"{design} {timing} {words}"):
                    self.assertEqual(census["hops_per_slot"], per_slot)
                    for hops, count in Counter(hops for hops, _ in found).items():
                        self.assertEqual(census[f"paths_{hops}"], count)
                    waits = Fraction(sum(wait for _, wait in found), len(found))
                    self.assertEqual(Fraction(census["mean_wait"]), waits)

    def test_with_one_hop_in_a_slot_they_are_the_priced_semi_paths(self) -> None:
        design = ["--schedule=vbs", "--nodes=25", "--hop-price=1.5"]
        certificate = json.loads(self.orn("certify", "--json", "--routing=direct", *design))
        # A certificate counts each node's empty path to itself too.
        self.assertEqual(
            Fraction(self.paths(*design)["mean_hops"]) * 24 / 25, Fraction(certificate["mean_hops"])
        )

    @unittest.skipUnless(UCMP_FILE.exists(), "needs UCMP's topology of 108 racks")
    def test_the_figures_of_ucmps_topology(self) -> None:
        file = [f"--schedule=file:{UCMP_FILE}", "--slot=50us"]
        for routing in ("listed", "hoho"):
            census = self.paths(*file, f"--routing={routing}")
            counts = [census[f"paths_{hops}"] for hops in range(1, 6)]
            self.assertEqual(counts, [11556, 49976, 114000, 32456, 20])
        for size, hops, wait in [
            ("100kB", 2.8049, 0),
            ("1MB", 2.5552, 0.1223),
            ("10MB", 1.4293, 3.1615),
            ("100MB", 1, 8.5),
        ]:
            census = self.paths(*file, "--routing=ucmp", f"--size={size}")
            self.assertEqual(round(float(Fraction(census["mean_hops"])), 4), hops)
            self.assertEqual(round(float(Fraction(census["mean_wait"])), 4), wait)

    def test_refusals(self) -> None:
        self.refused(["paths", "--routing=vlb"], "--routing=vlb", "orn certify")
        self.refused(["certify", "--routing=hoho"], "several hops in a slot", "orn paths")
        self.refused(["paths", "--routing=listed"], "topology file")
        self.refused(["paths", "--nodes=4096", "--order=1"], "paths")
        self.refused(["run", "--routing=hoho", "--timing=strict"], "strict")
        self.refused(["run", "--routing=hoho", "--delay=1s"], "limit", "longer slots")


class SimulationTest(TimedTest):
    def test_a_lone_cell_takes_the_cheapest_path(self) -> None:
        slots = self.slots(SMALL, 3)
        # Each flow has a period to itself.
        flows = self.flows(*((0, dst, 1000, dst * 160e-6) for dst in range(1, 12)))
        for price in (Fraction(0), Fraction(3, 2), Fraction(9)):
            words = ["--routing=hoho", f"--hop-price={float(price)}", "--transport=cell", flows]
            run = self.simulate(*FABRIC, *words)
            paths = cheapest(slots, 0, 0, price, 20, 1)
            self.assertAlmostEqual(run["mean_hops"], sum(hops for hops, _ in paths.values()) / 11)
            for row in self.rows("results/flows.csv"):
                hops, wait = paths[int(row["dst"])]
                late = round(float(row["fct_s"]) * 1e6) - 20 * wait
                self.assertTrue(late == hops if wait == 0 else 1 <= late <= hops, row)

    def test_every_transport_tells_the_routing_its_flows_size(self) -> None:
        far = next(
            dst
            for dst, (hops, _) in cheapest(self.slots(SMALL, 3), 0, 0, Fraction(0), 20, 1).items()
            if hops > 1
        )
        # A hop is priced at 20 slots, more than any wait, for a flow of 8 kB but not for one of 0.
        alpha = "--ns3::OrnUcmpRouting::Alpha=50"
        for transport in ("cell", "udp", "tcp", "ndp"):
            words = [*FABRIC, "--mtu=1000", f"--transport={transport}", self.flows((0, far, 8000, 0))]
            relayed = []
            for routing in (["--routing=hoho"], ["--routing=ucmp", alpha]):
                run = self.simulate(*words, *routing)
                self.assertEqual(run["flows_finished"], 1)
                relayed.append(round(run["cells_delivered"] * (run["mean_hops"] - 1)))
            self.assertGreaterEqual(relayed[0] - relayed[1], 6, transport)
            self.assertTrue(relayed[1] == 0 or transport == "tcp")

    def test_cells_that_would_miss_their_circuit_do_not_wait_a_cycle(self) -> None:
        # All of a burst has one first choice, which holds 20 cells, but every slot has a path.
        words = ["--routing=hoho", "--transport=udp", "--mtu=1000", self.flows((0, 1, 55000, 0))]
        self.assertLess(self.simulate(*FABRIC, *words)["latency_slots_max"], 5)

    def test_all_arrives_under_load_and_failures_on_any_number_of_threads(self) -> None:
        failures = "--failures=" + self.write("down.csv", "node,peer,down_s\n0,1,0\n5,7,0\n")
        load = [*FABRIC, "--routing=ucmp", "--transport=cell", "--pattern=all-to-all", "--size=30kB"]
        cases: list[list[str]] = [
            [],
            [failures],
            ["--flow-control=hop-by-hop", "--tokens=4"],
            ["--flow-control=end-to-end", "--queue=short-first"],
            ["--staggered=true", "--guard=2us"],
        ]
        for words in cases:
            self.assertEqual(self.simulate(*load, *words)["flows_finished"], 132, words)
            threads = ["--threads=2", "--ns3::OrnCircuitChannel::MinNodesPerThread=1"]
            self.simulate(*load, *words, *threads, out="two")
            self.assertEqual(self.rows("results/flows.csv"), self.rows("two/flows.csv"), words)

    def test_a_users_routing(self) -> None:
        slots = self.slots(SMALL, 3)
        waits = []
        for start in range(4):
            for src in range(12):
                reached = {src}
                for wait in range(4):
                    near = {matching[src] for matching in slots[(start + wait) % 4]}
                    near |= {each[peer] for each in slots[(start + wait) % 4] for peer in near}
                    waits += [wait] * len(near - reached)
                    reached |= near
        own = [*SMALL, *LINKS, "--slot=20us", PLUGIN, "--routing=two-hop"]
        self.assertEqual(Fraction(self.paths(*own)["mean_wait"]), Fraction(sum(waits), len(waits)))
        self.assertEqual(self.paths(*own, "--size=1MB")["mean_hops"], "1")
        run = self.simulate(*own, "--transport=cell", "--pattern=all-to-all", "--size=2kB")
        self.assertEqual(run["flows_finished"], 132)
        self.assertTrue(1 < run["mean_hops"] <= 2)


if __name__ == "__main__":
    unittest.main()
