# SPDX-License-Identifier: GPL-2.0-only
"""The estimates of `certify` and `design`, against paced runs and queueing theory."""

import json
import unittest
from fractions import Fraction
from typing import Any

from support import ProgramTest


class EstimateTest(ProgramTest):
    def certify(self, *words: str) -> Any:
        return json.loads(self.orn("certify", "--json", *words))

    def design(self, *words: str) -> Any:
        return json.loads(self.orn("design", "--json", *words))

    def test_estimates_are_near_paced_runs(self) -> None:
        for design, links, share, periods in [
            ("--nodes=64", "", 0.3, 500),
            ("--nodes=64", "", 0.85, 2000),
            ("--nodes=64 --order=3", "", 0.85, 2000),
            ("--nodes=125 --order=3", "", 0.8, 600),
            ("--nodes=49 --schedule=vbs", "", 0.85, 1500),
            ("--nodes=125 --schedule=vbs", "", 0.6, 500),
            ("--nodes=50", "--timing=strict", 0.7, 500),
            ("--nodes=64 --uplinks=2", "--delay=100ns", 0.6, 500),
            ("--nodes=49", "--slot=50ns --delay=30ns", 0.85, 300),
            ("--nodes=64 --routing=spray", "", 0.6, 500),
        ]:
            with self.subTest(design=design, links=links, share=share):
                exact = self.certify(*design.split())
                load = share * Fraction(exact["throughput"])
                words = [*design.split(), *links.split(), f"--load={load:.6f}"]
                guess = self.certify(*words)
                slots = f"--slots={periods * exact['period']}"
                run = self.simulate(*words, slots, "--transport=cell", "--size=1GB", "--report=0")
                mean, p99 = run["latency_slots_mean"], run["latency_slots_p99"]
                self.assertAlmostEqual(guess["queued_mean_latency"], mean, delta=0.15 * mean)
                self.assertAlmostEqual(guess["queued_p99_latency"], p99, delta=0.3 * p99)
                self.assertLess(guess["queued_node_cells_mean"], guess["queued_node_cells"])
                self.assertLess(guess["queued_node_cells"], run["node_buffer_cells_max"])
                if "delay" not in links:
                    held = [float(r["cells_in_fabric"]) for r in self.rows("results/timeline.csv")]
                    each = sum(held) / len(held) / run["nodes"]
                    self.assertAlmostEqual(guess["queued_node_cells_mean"], each, delta=0.2 * each)

    def test_delay_alone_is_an_empty_fabric(self) -> None:
        # A direct hop of a round robin ends after 1 to 10 slots, and the fibre takes 100 more.
        words = ["--nodes=11", "--order=1", "--routing=direct"]
        guess = self.certify(*words, "--delay=563.2ns")
        self.assertAlmostEqual(guess["queued_mean_latency"], 105.5, delta=0.1)
        self.assertEqual((guess["queued_p99_latency"], guess["queued_node_cells"]), (110, 0))
        self.assertNotIn("queued_p99_latency", self.certify(*words))
        self.assertIn("not bounds", self.orn("certify", "--delay=1us"))

    def test_the_summary_has_the_99th_percentile(self) -> None:
        run = self.simulate("--transport=cell", "--size=20kB", "--load=0.2")
        bins = [(int(r["last_slots"]), int(r["cells"])) for r in self.rows("results/latency.csv")]
        cells = [last for last, count in bins for _ in range(count)]
        self.assertEqual(run["latency_slots_p99"], cells[-(-99 * len(cells) // 100) - 1])

    def test_overload_is_said(self) -> None:
        for load in ("2/7", "0.5"):
            guess = self.certify(f"--load={load}")
            self.assertEqual((guess["overloaded"], guess["queued_p99_latency"]), (True, None))
            self.assertIn("at or above the guarantee", self.orn("certify", f"--load={load}"))
        self.assertFalse(self.certify("--load=0.28571")["overloaded"])
        done = self.call("design", "--load=0.6")
        self.assertEqual(done.returncode, 1)
        self.assertIn("at or above every design's guarantee", done.stdout)

    def test_design_chooses_by_the_estimates(self) -> None:
        # Order 2 guarantees 0.2857 within 158 ns, but its queues take longer than the goal.
        self.assertEqual(self.design("--throughput=0.28", "--latency=500ns")["order"], 2)
        missed = self.call("design", "--load=0.28", "--latency=500ns", "--json")
        self.assertEqual((missed.returncode, json.loads(missed.stdout)["goal_met"]), (1, False))
        phased = "--families=ebs,vbs"
        self.assertEqual(self.design("--throughput=0.28", "--load=0.28", phased)["order"], 1)
        conditions = ["--load=0.1", "--delay=20ns"]
        rows = self.design("--nodes=256", phased, *conditions)
        self.assertGreater(len(rows), 1)
        for row in rows:
            own = self.certify(*row["options"].split(), *conditions)
            self.assertEqual(own["queued_p99_latency"], row["queued_p99_latency"])
            goal = f"--latency={row['queued_p99_latency']}slots"
            chosen = self.design("--nodes=256", phased, goal, *conditions)
            self.assertEqual(chosen["options"], row["options"])

    def test_refusals(self) -> None:
        self.refused(["certify", "--load=1.5"], "--load")
        self.refused(["certify", "--slot=1us"], "--slot", "--load or --delay")
        self.refused(["certify", "--load=0.1", "--slot=1ns"], "--slot")
        demand = self.write("demand.csv", "0,1\n1,0\n")
        self.refused(["certify", "--order=1", f"--demand={demand}", "--load=0.1"], "--demand")
        self.refused(["design", "--nodes=1e9", "--load=0.1"], "at most")


if __name__ == "__main__":
    unittest.main()
