# SPDX-License-Identifier: GPL-2.0-only
"""Reported figures are right, and networks that are the same by two descriptions agree."""

import json
import unittest
from fractions import Fraction

from support import ProgramTest

QUIET = "--report=false"


class SameNetworkTest(ProgramTest):
    def tables(self, words: list[str]) -> dict[str, str]:
        self.assertGreater(self.simulate(*words, QUIET)["bytes_delivered"], 0)
        return {path.name: path.read_text() for path in (self.dir / "results").glob("*.csv")}

    def same(self, common: list[str], one: list[str], other: list[str]) -> None:
        with self.subTest(common=common, one=one):
            self.assertEqual(self.tables(common + one), self.tables(common + other))

    def test_fibres_and_delay(self) -> None:
        self.write("fibres.csv", "node,delay_s\n" + "".join(f"{n},50us\n" for n in range(4)))
        hybrid = ["--network=hybrid", "--packet-delay=80us"]
        plain = [["--transport=tcp"], ["--transport=udp"], ["--transport=cell"]]
        for words in [*plain, ["--hosts-per-node=2"], hybrid]:
            common = ["--nodes=4", "--size=400kB", *words]
            self.same(common, ["--delay=100us"], ["--node-delays=fibres.csv"])

    def test_schedule_and_its_file(self) -> None:
        self.write("schedule.csv", self.orn("schedule", "--nodes=7", "--order=1", "--csv"))
        common = ["--nodes=7", "--routing=rotorlb", "--slot=100ns", "--size=30kB"]
        self.same(common, ["--order=1"], ["--schedule=file:schedule.csv"])

    def test_pattern_and_its_list(self) -> None:
        pattern = ["--pattern=incast", "--size=30kB"]
        self.write("flows.csv", self.orn("flows", "--nodes=9", *pattern))
        self.same(["--nodes=9"], pattern, ["--flows=flows.csv"])

    def test_preset_and_its_options(self) -> None:
        spelt = ["--order=1", "--routing=rotorlb", "--uplinks=4", "--rate=10Gbps", "--cell=1500"]
        spelt += ["--header=0", "--guard=20us", "--slot=200us", "--delay=500ns"]
        self.same(["--nodes=9", "--size=100kB"], ["--preset=rotornet"], spelt)

    def test_outage_and_its_parts(self) -> None:
        self.write("whole.csv", "node,peer,down_s,up_s\n1,,5us,300us\n")
        self.write("parts.csv", "node,peer,down_s,up_s\n1,,5us,200us\n1,,100us,300us\n")
        for network in "fabric", "hybrid":
            common = ["--nodes=4", "--size=100kB", f"--network={network}"]
            self.same(common, ["--failures=whole.csv"], ["--failures=parts.csv"])


class FiguresTest(ProgramTest):
    def test_spraying_has_its_own_guarantee(self) -> None:
        words = ["--nodes=256", "--transport=cell", "--size=100", QUIET]
        sprayed = self.simulate(*words, "--routing=spray")
        self.assertAlmostEqual(sprayed["guaranteed_throughput"], Fraction(15, 61))
        adaptive = self.simulate(*words, "--preset=shale")
        self.assertIsNone(adaptive["guaranteed_throughput"])
        self.assertIsNone(adaptive["latency_bound_slots"])

    def test_lost_datagrams_are_counted(self) -> None:
        words = ["--nodes=4", "--transport=udp", f"--size={1472 * 200}", "--pattern=incast", QUIET]
        racks = ["--hosts-per-node=2", "--packet-buffer=16"]
        for network in [
            ["--network=hybrid", *racks],
            ["--network=packet", *racks],
            racks,
            ["--buffer=300"],
        ]:
            with self.subTest(network=network):
                run = self.simulate(*words, *network)
                self.assertGreater(run["packets_dropped"], 0)
                lost = run["bytes_offered"] - run["bytes_delivered"]
                self.assertEqual(run["packets_dropped"] * 1472, lost)
                self.assertIn(f"{run['packets_dropped']:,} dropped", self.orn("run", *words, *network))

    def test_comparisons_show_lost_packets(self) -> None:
        words = ["--network=packet", "--nodes=4", "--transport=udp", "--pattern=incast"]
        words += ["--size=100kB", "--packet-buffer=4"]
        dropped = self.simulate(*words, QUIET)["packets_dropped"]
        table = self.orn("sweep", *words, "--vary=mtu=1500", "--runs=1")
        self.assertIn("packets dropped", table)
        self.assertIn(str(dropped), table.split())

    def test_racks_mark_by_queue_length(self) -> None:
        words = ["--nodes=4", "--hosts-per-node=2", "--tcp=dctcp", "--size=300kB", QUIET]
        marks = [self.simulate(*words, f"--packet-ecn={k}")["packets_marked"] for k in (1, 4, 8)]
        self.assertEqual(len(set(marks)), 3, marks)

    def test_packet_network_has_no_figures_of_cells(self) -> None:
        run = self.simulate("--network=packet", "--nodes=4", "--size=10kB", QUIET)
        for field in "throughput", "latency_slots_max", "queue_cells_max", "node_buffer_cells_max":
            self.assertIsNone(run[field], field)
        # As release 1.0.0 stored it.
        (self.dir / "results/summary.json").write_text(json.dumps({**run, "throughput": 0}))
        self.orn("report", "results")
        self.assertEqual(self.rows("report/runs.csv")[0]["throughput"], "")

    def test_latency_limit_is_named(self) -> None:
        self.write("one.csv", "src,dst,bytes,start_s\n0,60,52,0\n")
        words = ["--nodes=64", "--order=1", "--transport=cell", "--routing=direct", QUIET]
        words += ["--flows=one.csv"]
        self.assertIn("2^32 cell times", self.call("run", *words, "--slot=500ms").stderr)
        self.assertNotIn("2^32", self.call("run", *words, "--slot=300ms").stderr)
        self.assertEqual(self.simulate(*words, "--slot=300ms")["latency_slots_max"], 60)

    def test_a_hybrid_node_that_is_down_is_silent(self) -> None:
        self.write("flows.csv", "src,dst,bytes,start_s\n0,1,9000,0\n1,2,9000,0\n2,3,9000,0\n")
        for steering in "circuit", "size":
            words = ["--network=hybrid", f"--steering={steering}", "--flows=flows.csv", QUIET]
            words += ["--failures=down.csv"]
            self.write("down.csv", "node,peer,down_s,up_s\n1,,0,\n")
            self.assertEqual(self.simulate(*words)["stop_reason"], "flows cannot finish")
            arrived = [row["bytes_delivered"] for row in self.rows("results/flows.csv")]
            self.assertEqual(arrived, ["0", "0", "9000"])
            self.write("down.csv", "node,peer,down_s,up_s\n1,,0,1ms\n")
            self.assertEqual(self.simulate(*words)["flows_finished"], 3)
            late = [float(row["fct_s"]) > 1e-3 for row in self.rows("results/flows.csv")]
            self.assertEqual(late, [True, True, False])

    def test_a_long_fibre_misses_no_circuit(self) -> None:
        self.write("fibres.csv", "node,delay_s\n0,30us\n")
        self.write("one.csv", "src,dst,bytes,start_s\n0,1,5000000,0\n")
        words = ["--network=hybrid", "--nodes=4", "--flows=one.csv", "--transport=udp", QUIET]
        run = self.simulate(*words, "--node-delays=fibres.csv")
        # A cell that is sent as its slot ends arrives in the next one; else it waits a cycle.
        self.assertIn(run["latency_slots_max"], [1, 2])


if __name__ == "__main__":
    unittest.main()
