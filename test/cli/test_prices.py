# SPDX-License-Identifier: GPL-2.0-only
"""Priced hops, searched shifts, the early start and classes on one schedule."""

import json
import unittest
from fractions import Fraction
from typing import Any

from support import ProgramTest

FIGURES = ("throughput", "max_latency", "mean_latency", "mean_hops")
ROOT = "--schedule=primitive-root"
CLASSES = (ROOT, "--nodes=16", "--hop-price=100", "--urgent-hop-price=0")


class PricesTest(ProgramTest):
    def certify(self, *words: str) -> Any:
        return json.loads(self.orn("certify", "--json", *words))

    def figures(self, *words: str) -> list[object]:
        found = self.certify(*words)
        return [found[key] for key in FIGURES]

    def design(self, *words: str) -> Any:
        return json.loads(self.orn("design", "--json", *words))


class CertifyTest(PricesTest):
    def test_a_file_has_the_figures_of_its_schedule(self) -> None:
        for schedule in (f"{ROOT} --nodes=16", "--schedule=shifts --nodes=18"):
            for uplinks in ("--uplinks=1", "--uplinks=4"):
                named = (*schedule.split(), uplinks)
                path = self.write("s.csv", self.orn("schedule", "--csv", *named))
                for routing in ("--routing=vlb", "--routing=direct", "--early-start"):
                    self.assertEqual(
                        self.figures(*named, routing, "--hop-price=2"),
                        self.figures(f"--schedule=file:{path}", uplinks, routing, "--hop-price=2"),
                    )

    def test_a_large_file_of_shifts(self) -> None:
        path = self.write("s.csv", self.orn("schedule", "--csv", ROOT, "--nodes=997"))
        found = self.figures(f"--schedule=file:{path}", "--hop-price=80")
        self.assertEqual(found[:2], ["997/3720", 264])

    def test_no_price_is_earliest_arrival(self) -> None:
        self.assertEqual(self.figures(ROOT), self.figures(ROOT, "--hop-price=0"))

    def test_every_way_to_name_a_price(self) -> None:
        for words in (
            "--hop-price=2",
            "--routing=ns3::OrnVlbRouting[HopPrice=2]",
            "--ns3::OrnSemiPathRouting::HopPrice=2",
        ):
            self.assertEqual(self.figures(ROOT, "--nodes=11", words)[:2], ["11/28", 12])

    def test_the_search_repeats(self) -> None:
        first, second = (
            self.orn("schedule", "--csv", "--schedule=shifts", "--nodes=30", f"--RngRun={run}")
            for run in (1, 2)
        )
        self.assertEqual(first, second)
        # 30 has no square factor, so every matching adds a constant modulo 30.
        for line in first.split():
            peers = [int(peer) for peer in line.split(",")]
            self.assertEqual(peers, [(node + peers[0]) % 30 for node in range(30)])

    def test_classes(self) -> None:
        both = self.certify(*CLASSES)
        self.assertEqual([both[key] for key in FIGURES], self.figures(*CLASSES[:3]))
        urgent = self.figures(ROOT, "--nodes=16", "--hop-price=0")
        self.assertEqual([both[f"urgent_{key}"] for key in FIGURES], urgent)
        # All links are alike, so the classes share one budget. Direct hops give N / (2(N-1)).
        self.assertEqual(both["joint_rates"], [["8/15", "0"], ["0", urgent[0]]])

    def test_refusals(self) -> None:
        for words, cause in [
            ("--hop-price=-1", "--hop-price=-1"),
            ("--hop-price=0.0001", "three decimals"),
            ("--hop-price=1e10", "1e9"),
            ("--hop-price=1 --routing=spray", "does not apply to --routing=spray"),
            ("--early-start --routing=direct", "does not apply to --routing=direct"),
            ("--early-start --method=separable", "without an early start"),
            ("--hop-price=1 --routing=ns3::OrnVlbRouting[HopPrice=2]", "is also set"),
            ("--nodes=9 --optimize --hop-price=1", "does not go with --optimize"),
            ("--urgent-hop-price=1 --load=0.1", "one class"),
            (f"{ROOT} --nodes=1000", "shifts"),
        ]:
            self.refused(["certify", *words.split()], cause)
        self.refused(["run", "--urgent-hop-price=1", "--urgent-order=3"], "not both")


class RunTest(PricesTest):
    def test_cells_take_the_certified_paths(self) -> None:
        # With next to no queues, and few of 128 nodes touched early, a run has the certified means.
        paced = "--transport=cell --size=1GB --load=0.0002 --slots=200000 --report=false".split()
        for words in ("--hop-price=0", "--hop-price=20", "--hop-price=20 --early-start"):
            design = (ROOT, "--nodes=128", *words.split())
            found, run = self.certify(*design), self.simulate(*design, *paced)
            for exact, measured in (("mean_hops",) * 2, ("mean_latency", "latency_slots_mean")):
                self.assertAlmostEqual(run[measured] / Fraction(found[exact]), 1, delta=0.08)
        urgent = self.simulate(*design[:3], "--urgent-hop-price=0", "--urgent-size=2GB", *paced)
        # Seven slots reach all 128 nodes, each by one subset of them.
        self.assertAlmostEqual(urgent["mean_hops"], 7, delta=0.3)

    def test_flows_choose_by_size(self) -> None:
        # Under strict timing a cell keeps to its path. At a high price that has at most two hops,
        # and the earliest arrival has four on average.
        control = "--flow-control=end-to-end --queue=short-first"
        for transport in ("cell", "udp", "tcp"):
            for policies in ("", control):
                words = f"--transport={transport} --timing=strict --size=20kB {policies}".split()
                short, long = (
                    self.simulate(*CLASSES, *words, f"--urgent-size={size}", "--report=false")
                    for size in ("21kB", "20kB")
                )
                self.assertEqual((short["flows_finished"], long["flows_finished"]), (16, 16))
                self.assertAlmostEqual(short["mean_hops"], 4, delta=0.1)
                # TCP's acknowledgements are urgent.
                self.assertLess(long["mean_hops"], 2.2 if transport == "tcp" else 2)

    def test_a_class_has_the_slots_that_the_other_leaves(self) -> None:
        both = self.certify(*CLASSES)
        words = ("--transport=cell", "--timing=strict", "--size=1GB", "--slots=40000")
        for size, key in (("1kB", "throughput"), ("2GB", "urgent_throughput")):
            run = self.simulate(*CLASSES, *words, f"--urgent-size={size}", "--report=false")
            self.assertGreater(run["throughput"] / Fraction(both[key]), 0.95)


class DesignTest(PricesTest):
    def test_half_the_latency(self) -> None:
        for nodes in (256, 1000, 4096):
            goal = (f"--nodes={nodes}", "--throughput=0.275")
            best, old = self.design(*goal), self.design(*goal, "--families=ebs,vbs")
            found = self.certify(*best["options"].split())
            self.assertGreaterEqual(Fraction(found["throughput"]), Fraction("0.275"))
            self.assertLessEqual(2 * found["max_latency"], old["max_latency"])

    def test_a_goal_gets_the_best_whole_price(self) -> None:
        found = [self.figures(ROOT, "--nodes=53", f"--hop-price={price}") for price in range(53)]
        best = self.design("--nodes=53", "--families=primitive-root", "--throughput=1/3")
        enough = [each[1] for each in found if Fraction(str(each[0])) >= Fraction(1, 3)]
        self.assertEqual(best["max_latency"], min(enough, key=lambda slots: int(str(slots))))

    def test_mean(self) -> None:
        rows = self.design("--nodes=36", "--mean", "--all")
        means = [Fraction(row["mean_latency"]) for row in rows]
        self.assertEqual(means, sorted(set(means)))
        for row, mean in zip(rows, means):
            self.assertLessEqual(row["mean_lower_bound"], mean)
            self.assertEqual(
                self.figures(*row["options"].split())[:3], [row[key] for key in FIGURES[:3]]
            )
        # An early start on a round robin waits (N-1)/2 slots twice, and loses no throughput.
        self.assertEqual((means[-1], rows[-1]["throughput"]), (35, "18/35"))
        self.assertEqual(self.design("--nodes=36", "--mean", "--latency=35slots"), {
            **rows[-1], "goal_met": True, "throughput_missed_by": "0", "latency_missed_by": 0
        })

    def test_under_load(self) -> None:
        conditions = ("--nodes=64", "--load=0.28")
        rows = self.design(*conditions)
        self.assertTrue(any(row["hop_price"] for row in rows))
        for row in rows[::4]:
            own = self.certify(*row["options"].split(), conditions[1])
            self.assertEqual(own["queued_p99_latency"], row["queued_p99_latency"])

    def test_one_price(self) -> None:
        (row,) = self.design("--nodes=997", "--hop-price=80")
        self.assertEqual((row["throughput"], row["max_latency"]), ("997/3720", 264))

    def test_refusals(self) -> None:
        self.refused(["design", "--families=ebs,opera"], "--families", "opera")
        self.refused(["design", "--families=primitive-root", "--nodes=100"], "no design")
        self.refused(["design", "--mean", "--nodes=1e9"], "65536")
        self.refused(["design", "--hop-price=3", "--families=ebs"], "--hop-price")


if __name__ == "__main__":
    unittest.main()
