# SPDX-License-Identifier: GPL-2.0-only
"""`--measure`: offered and carried load over an interval, and whether a run was steady."""

import statistics
import unittest

from support import ProgramTest

# What 16 nodes can send in a second, in 52-byte payloads every 5.632 ns.
CAPACITY = 16 * 52 / 5.632e-9
POISSON = ["--nodes=16", "--cdf=sizes.txt", "--report=false"]
CELLS = [*POISSON, "--transport=cell"]


class MeasureTest(ProgramTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("sizes.txt", "1000 0\n9000 1\n")

    def test_the_drain_is_not_averaged_in(self) -> None:
        words = [*CELLS, "--load=0.6", "--duration=50us"]
        run = self.simulate(*words)
        self.assertEqual((run["measured_from_s"], run["measured_to_s"]), (0, 50e-6))
        self.assertAlmostEqual(run["offered_load"], run["bytes_offered"] / CAPACITY / 50e-6)
        stopped = self.simulate(*words, "--stop=50us")
        carried = stopped["bytes_delivered"] / CAPACITY / 50e-6
        self.assertAlmostEqual(run["carried_load"], carried, delta=1e-3)
        self.assertIs(run["backlog_growing"], True)
        self.assertIn("NOT STEADY", self.orn("run", *words))

    def test_an_interval_covers_its_own_bytes_and_flows(self) -> None:
        for network, capacity in [
            (["--transport=cell"], CAPACITY),
            (["--network=packet"], 16 * 100e9 / 8),
            (["--hosts-per-node=2", "--host-rate=25Gbps"], CAPACITY),
        ]:
            words = [*POISSON, *network, "--load=0.15", "--duration=40us"]
            size = 2 if "--hosts-per-node=2" in network else 1
            arrived = []
            for extra in ["--stop=10us", "--stop=30us", "--measure=10us:30us"]:
                run = self.simulate(*words, extra)
                flows = self.rows("results/flows.csv")
                far = [f for f in flows if int(f["src"]) // size != int(f["dst"]) // size]
                arrived.append(sum(int(flow["bytes_delivered"]) for flow in far))
            inside = [flow for flow in flows if 10e-6 <= float(flow["start_s"]) < 30e-6]
            self.assertEqual([flow for flow in flows if flow["measured"] == "1"], inside)
            self.assertEqual(run["flows"], len(inside))
            median = statistics.median(float(flow["fct_s"]) for flow in inside)
            self.assertAlmostEqual(run["fct_p50_s"] / median, 1)
            offered = sum(int(flow["bytes"]) for flow in inside if flow in far)
            self.assertAlmostEqual(run["offered_load"], offered / capacity / 20e-6)
            carried = (arrived[1] - arrived[0]) / capacity / 20e-6
            self.assertAlmostEqual(run["carried_load"], carried, delta=1e-3)

    def test_measuring_changes_no_flow(self) -> None:
        times = []
        for extra in ["--report=false", "--measure=3us:1s"]:
            run = self.simulate(*POISSON, "--load=0.1", "--duration=10us", extra)
            times.append([run["slots"], *(row["fct_s"] for row in self.rows("results/flows.csv"))])
        self.assertEqual(times[0], times[1])

    def test_a_light_load_is_steady(self) -> None:
        for number in range(1, 6):
            run = self.simulate(*CELLS, "--load=0.15", "--duration=100us", f"--RngRun={number}")
            self.assertIs(run["backlog_growing"], False)

    def test_paced_sources_offer_their_pace(self) -> None:
        # EBS of order 2 on 9 nodes carries 3/8 of its worst demand.
        for load in [0.36, 0.39]:
            run = self.simulate(
                *["--nodes=9", "--pattern=worst-case", "--timing=strict", "--transport=cell"],
                *[f"--load={load}", "--size=1GB", "--slots=50000", "--report=false"],
            )
            self.assertAlmostEqual(run["offered_load"], load, places=4)
            self.assertAlmostEqual(run["carried_load"], min(load, 3 / 8), delta=3e-3)
            self.assertIs(run["backlog_growing"], load > 3 / 8)

    def test_a_late_list_is_measured_from_its_start(self) -> None:
        rows = "".join(f"{host},{(host + 5) % 16},52000,2\n" for host in range(16))
        words = ["--flows=" + self.write("late.csv", "src,dst,bytes,start_s\n" + rows)]
        run = self.simulate(*words, "--transport=cell")
        longest = max(float(flow["fct_s"]) for flow in self.rows("results/flows.csv"))
        self.assertEqual(run["measured_from_s"], 2)
        self.assertAlmostEqual(run["carried_load"], 16 * 52000 / CAPACITY / longest, delta=1e-3)
        timeline = self.rows("results/timeline.csv")
        self.assertGreater(float(timeline[0]["time_s"]), 2)
        mean = statistics.mean(float(row["throughput"]) for row in timeline)
        self.assertAlmostEqual(mean, run["carried_load"], delta=5e-3)
        self.assertIsNone(self.simulate(*words, "--stop=1ms")["carried_load"])

    def test_bad_intervals_are_refused(self) -> None:
        for text, cause in [("1ms", "FROM:TO"), ("2ms:1ms", "ends after"), ("x:1ms", "x")]:
            self.refused(["run", f"--measure={text}"], f"--measure={text}", cause)
        self.refused(["run", "--measure=2ms:3ms", "--stop=1ms"], "stops before")


if __name__ == "__main__":
    unittest.main()
