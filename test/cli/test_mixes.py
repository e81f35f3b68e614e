# SPDX-License-Identifier: GPL-2.0-only
"""Poisson arrivals between chosen pairs, workloads that run together, and `flows` for systems."""

import csv
import statistics
import unittest
from collections import Counter

from support import ProgramTest

PAYLOAD_RATE = 52 / 5.632e-9
BURST = "--workload=burst: --pattern=incast --senders=5 --size=3kB --start=5us,15us"


class MixTest(ProgramTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("sizes.txt", "500 0\n1500 1\n")

    def flows(self, *words: str) -> list[dict[str, str]]:
        return list(csv.DictReader(self.orn("flows", *words).splitlines()))

    def loads(self, *words: str, rate: float = PAYLOAD_RATE, rack: int = 1) -> dict[tuple[int, int], float]:
        """Each pair's share of a host's rate, from some thousands of flows."""
        sizes: Counter[tuple[int, int]] = Counter()
        for flow in self.flows("--cdf=sizes.txt", "--load=0.4", "--duration=2ms", *words):
            sizes[int(flow["src"]) // rack, int(flow["dst"]) // rack] += int(flow["bytes"])
        return {pair: size / rate / 2e-3 / rack for pair, size in sizes.items()}

    def check(self, loads: dict[tuple[int, int], float], expected: dict[tuple[int, int], float]) -> None:
        self.assertEqual(set(loads), set(expected))
        for pair, load in expected.items():
            # Four standard deviations, for a load of 0.1.
            self.assertAlmostEqual(loads[pair] / load, 1, delta=0.1)

    def test_the_load_is_that_of_the_busiest_host(self) -> None:
        shift = self.loads("--nodes=4", "--pattern=shift", "--shift=3")
        self.check(shift, {(i, (i + 3) % 4): 0.4 for i in range(4)})
        self.check(self.loads("--nodes=5", "--pattern=incast"), {(i, 0): 0.1 for i in range(1, 5)})
        self.write("demand.csv", "0,3,1,0\n0,0,0,0\n0,0,9,2\n0,0,0,0\n")
        expected = {(0, 1): 0.3, (0, 2): 0.1, (2, 3): 0.2}
        self.check(self.loads("--nodes=4", "--demand=demand.csv"), expected)
        racks = ["--nodes=4", "--demand=demand.csv", "--hosts-per-node=3", "--host-rate=40Gbps"]
        self.check(self.loads(*racks, rate=5e9, rack=3), expected)

    def test_a_pattern_gives_its_own_pairs(self) -> None:
        for pattern in ["permutation", "hot-spot", "worst-case", "all-to-all"]:
            words = ["--nodes=9", f"--pattern={pattern}"]
            pairs = {(int(flow["src"]), int(flow["dst"])) for flow in self.flows(*words)}
            self.assertEqual(set(self.loads(*words)), pairs)

    def test_workloads_are_reported_apart(self) -> None:
        words = ["--nodes=9", "--cdf=sizes.txt", "--load=0.1", "--duration=20us"]
        self.simulate(*words, "--transport=cell", BURST + " --tcp=newreno")
        flows = self.rows("results/flows.csv")
        burst = [flow for flow in flows if flow["workload"] == "burst"]
        self.assertEqual([float(flow["start_s"]) for flow in burst], [5e-6] * 5 + [15e-6] * 5)
        self.assertEqual(len({flow["id"] for flow in flows}), len(flows))
        self.assertEqual(
            [(f["id"], f["src"], f["bytes"]) for f in flows if f["workload"] == "main"],
            [(f["id"], f["src"], f["bytes"]) for f in self.flows(*words)],
        )
        classes = self.rows("results/classes.csv")
        self.assertEqual([c["class"] for c in classes], ["all", "burst: tcp/newreno", "main: cell"])
        median = statistics.median(float(flow["fct_s"]) for flow in burst)
        self.assertAlmostEqual(float(classes[1]["fct_p50_s"]) / median, 1)
        self.write("saved.csv", self.orn("flows", *words, BURST + " --tcp=newreno"))
        self.simulate("--flows=saved.csv", "--transport=cell", out="again")
        self.assertEqual(self.rows("again/classes.csv"), classes)

    def test_a_sweep_pools_each_workload_and_sees_its_files(self) -> None:
        back = "--workload=back: --cdf=sizes.txt --load=0.1 --duration=20us"
        words = ["sweep", "--nodes=9", "--transport=cell", back, BURST, "--vary=order=1,2"]
        self.orn(*words)
        rows = [row for row in self.rows("sweep/percentiles.csv") if row["workload"] == "burst"]
        self.assertEqual({row["flows"] for row in rows}, {"10"})
        self.assertIn("burst", (self.dir / "sweep/workload2-short-fct-p50.svg").read_text())
        self.write("sizes.txt", "500 0\n900 1\n")
        self.assertIn(" 0 done before", self.call(*words).stderr)

    def test_flows_are_those_of_the_run(self) -> None:
        for system in [
            ["--preset=sirius", "--nodes=9"],
            ["--nodes=4", "--hosts-per-node=2", "--host-rate=25Gbps"],
        ]:
            words = [*system, "--cdf=sizes.txt", "--load=0.05", "--duration=10us"]
            self.simulate(*words, "--report=false")
            run, listed = (
                [(flow["src"], flow["dst"], flow["bytes"], float(flow["start_s"])) for flow in flows]
                for flows in [self.rows("results/flows.csv"), self.flows(*words)]
            )
            self.assertEqual(listed, run)

    def test_bad_mixes_are_refused(self) -> None:
        cdf = ["--cdf=sizes.txt", "--load=0.1", "--duration=1us"]
        demand = "--demand=" + self.write("demand.csv", "0,1\n1,0\n")
        for words, cause in [
            ([demand], "applies only to --cdf"),
            ([*cdf, demand, "--pattern=shift"], "cannot be combined"),
            ([*cdf, "--demand=" + self.write("wide.csv", "0,1,1\n1,0,1\n1,1,0\n"), "--nodes=2"], "3 rows"),
            (["--workload=a: --order=2"], "not an option of a workload"),
            (["--workload=a: --load=0.1"], "pacing"),
            (["--load=0.1", BURST], "paces"),
            (["--workload=a: --start=soon"], "--start=soon"),
            ([*cdf, "--workload=main:"], "this name"),
            (["--load-rate=1Gbps"], "applies only to --cdf"),
        ]:
            self.refused(["flows", *words], cause)


if __name__ == "__main__":
    unittest.main()
