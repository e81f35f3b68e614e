# SPDX-License-Identifier: GPL-2.0-only
"""NDP, and hosts in racks without IP stacks."""

import unittest
from typing import Any

from support import ProgramTest

NDP = "--transport=ndp"
CELL = "--transport=cell"
SWITCH = [NDP, "--network=packet", "--packet-rate=10Gbps", "--packet-delay=1us"]
OPERA = ["--preset=opera-ndp", "--nodes=12", "--hosts-per-node=3", "--urgent-size=1MB"]
PAYLOAD = 1436
BYTE_S = 8 / 10e9
PACKET_S = 1500 * BYTE_S
CYCLE_S = 12 * 100e-6


class HostsTest(ProgramTest):
    def flows(self, *rows: tuple[int, int, int, float]) -> str:
        lines = "".join(",".join(map(str, row)) + "\n" for row in rows)
        return "--flows=" + self.write("flows.csv", "src,dst,bytes,start_s\n" + lines)

    def finish(self, *words: str) -> dict[str, Any]:
        summary = self.simulate("--report=false", *words)
        self.assertEqual(summary["flows_finished"], summary["flows"], words)
        self.assertEqual(summary["bytes_delivered"], summary["bytes_offered"], words)
        self.assertGreaterEqual(min(self.column("slowdown")), 1, words)
        return summary

    def column(self, name: str, table: str = "flows") -> list[float]:
        return [float(row[name]) for row in self.rows(f"results/{table}.csv")]


class NdpTest(HostsTest):
    def test_lone_flows_take_their_bytes_time(self) -> None:
        self.finish(*SWITCH, self.flows((0, 1, 100, 0), (2, 3, 500 * PAYLOAD, 0)))
        small, large = self.column("fct_s")
        self.assertAlmostEqual(small, 2 * 164 * BYTE_S + 2e-6, delta=1e-12)
        self.assertAlmostEqual(large, 501 * PACKET_S + 2e-6, delta=1e-12)

    def test_a_pull_takes_its_time_back(self) -> None:
        self.finish(*SWITCH, "--ndp-window=1", self.flows((0, 1, 10 * PAYLOAD, 0)))
        there, back = 2 * PACKET_S + 2e-6, 2 * 64 * BYTE_S + 2e-6
        self.assertAlmostEqual(self.column("fct_s")[0], 10 * there + 9 * back, delta=1e-12)
        self.assertAlmostEqual(self.column("rtt_mean_s")[0], there + back, delta=1e-12)

    def test_a_small_packet_does_not_wait_for_a_cell_time(self) -> None:
        summary = self.finish(*OPERA, self.flows((0, 35, 100, 1e-5)))
        hops = summary["mean_hops"]
        expected = (hops + 2) * 164 * BYTE_S + hops * 500e-9
        self.assertAlmostEqual(self.column("fct_s")[0], expected, delta=1e-12)

    def test_opera_has_one_path_for_a_pair(self) -> None:
        # Each flow is alone, and within one slot.
        flows = self.flows(*((0, 3 * rack, 40 * PAYLOAD, rack * 1e-4) for rack in range(1, 12)))

        def count_partly_used(*words: str) -> int:
            self.finish(*OPERA, flows, "--link-table", *words)
            # A flow's 40 ACKs are less than two cells.
            return sum(10 < cells % 40 < 30 for cells in self.column("cells", "links"))

        self.assertEqual(count_partly_used(), 0)
        self.assertGreater(count_partly_used("--routing=opera"), 0)
        self.assertGreater(count_partly_used("--ns3::OrnOperaRouting::OnePath=false"), 0)

    def test_an_answer_takes_the_whole_turn_of_a_tight_slot(self) -> None:
        link = [NDP, "--nodes=2", "--routing=direct", "--rate=10Gbps", "--cell=1500", "--header=0"]
        both = self.flows((0, 1, 100 * PAYLOAD, 0), (1, 0, 100 * PAYLOAD, 0))
        self.finish(*link, both, "--guard=0s", "--ndp-window=1")
        self.assertAlmostEqual(max(self.column("fct_s")), 199 * PACKET_S, delta=1e-12)

    def test_the_advice_on_queues_names_no_option_that_ndp_refuses(self) -> None:
        said = self.orn("run", NDP, "--nodes=4", "--pattern=incast", "--size=100kB")
        self.assertIn("that is queueing", said)
        self.assertNotIn("--flow-control", said)

    def test_an_incast_is_trimmed_only_in_its_first_windows(self) -> None:
        incast = self.flows(*((host, 0, 200 * PAYLOAD, 0) for host in range(1, 31)))
        summary = self.finish(*SWITCH, incast)
        # While the windows arrive the port sends 20 packets and fills its queue of 8.
        self.assertGreaterEqual(summary["packets_trimmed"], 30 * 20 - 28)
        self.assertLess(summary["packets_trimmed"], 30 * 20 * 1.1)
        self.assertEqual(sum(self.column("retransmissions")), summary["packets_trimmed"])
        self.assertEqual(sum(self.column("timeouts")), 0)
        self.assertIn(f"{summary['packets_trimmed']} trimmed", self.orn("run", *SWITCH, incast))
        busy = 30 * 200 * PACKET_S
        self.assertGreater(min(self.column("fct_s")), 0.85 * busy)
        self.assertGreater(max(self.column("fct_s")), busy)
        self.assertLess(max(self.column("fct_s")), 1.01 * busy)

    def test_headers_that_find_no_room_come_back(self) -> None:
        incast = ["--nodes=200", "--pattern=incast", "--size=10kB", "--ndp-queue=1"]
        for words in incast, [*incast, "--hosts-per-node=2"]:
            self.assertGreater(self.finish(*SWITCH, *words)["packets_trimmed"], 1000)

    def test_every_byte_arrives_on_every_design(self) -> None:
        down = self.write("down.csv", "node,peer,down_s,up_s\n1,,2e-6,3e-4\n0,2,3e-6,\n")
        for design in [
            "--nodes=9",
            "--nodes=9 --schedule=vbs --hosts-per-node=2",
            "--nodes=9 --preset=shale --delay=100ns",
            "--nodes=10 --routing=spray --uplinks=2 --cell=4096",
            "--nodes=9 --urgent-order=1 --urgent-size=1MB",
            "--nodes=7 --schedule=primitive-root --routing=direct --slot=1us",
            "--nodes=8 --preset=rotornet --slot=30us",
            "--nodes=12 --preset=ucmp --hosts-per-node=2",
            " ".join(OPERA),
        ]:
            words = [NDP, *design.split(), "--pattern=incast", "--size=30kB", "--ndp-queue=2"]
            with self.subTest(design):
                summary = self.finish(*words)
                self.assertGreater(summary["packets_trimmed"], 0)
                self.assertLessEqual(summary["cells_in_fabric"], 0)
                self.assertGreater(self.finish(*words, f"--failures={down}")["packets_dropped"], 0)
                self.assertGreater(sum(self.column("timeouts")), 0)

    def test_nodes_count_what_the_summary_does(self) -> None:
        flows = self.flows((0, 9, 3_000_000, 0), *((host, 30, 900_000, 0) for host in range(8)))
        summary = self.simulate(*OPERA, flows, "--stop=1502us", "--link-table", "--report=false")
        self.assertGreater(summary["cells_in_fabric"], 0)
        self.assertEqual(sum(self.column("cells_received", "nodes")), summary["cells_delivered"])
        self.assertEqual(sum(self.column("cells_dropped", "nodes")), summary["cells_dropped"])
        self.assertLessEqual(max(self.column("utilization", "links")), 1)

    def test_bulk_outlives_its_relays(self) -> None:
        down = self.write("down.csv", "node,peer,down_s,up_s\n5,,1e-3,\n6,3,1e-3,\n3,,2e-3,9e-3\n")
        summary = self.finish(*OPERA, self.flows((0, 9, 5_000_000, 0)), f"--failures={down}")
        self.assertGreater(summary["cells_dropped"], 0)
        self.assertEqual(summary["cells_dropped"], sum(self.column("retransmissions")))
        self.assertEqual(summary["cells_delivered"], -(-5_000_000 // PAYLOAD))

    def test_a_dead_end_stops_the_run(self) -> None:
        down = self.write("down.csv", "node,down_s\n3,1e-4\n")
        flows = self.flows((0, 9, 5_000_000, 0), (1, 10, 900_000, 0), (20, 30, 5_000_000, 0))
        summary = self.simulate(*OPERA, flows, f"--failures={down}", "--report=false")
        self.assertEqual(summary["stop_reason"], "flows cannot finish")
        self.assertEqual(summary["flows_finished"], 1)

    def test_what_cannot_work_is_refused(self) -> None:
        run = ["run", "--nodes=9", "--size=10kB", NDP]
        self.refused([*run, "--flow-control=hop-by-hop"], "does not go with NDP")
        self.refused([*run, "--network=hybrid"], "hybrid")
        self.refused([*run, "--cell=13"], "leaves no payload")
        self.refused([*run, "--ndp-timeout=1ns"], "timeout")
        mixed = self.write("mixed.csv", "src,dst,bytes,start_s,transport\n0,1,9,0,ndp\n2,3,9,0,tcp\n")
        self.refused(["run", f"--flows={mixed}"], "cannot share")
        self.refused(["run", f"--flows={mixed}", "--network=packet"], "cannot share")


class RacksTest(HostsTest):
    def test_cells_are_stored_and_forwarded_within_a_rack(self) -> None:
        links = ["--hosts-per-node=2", "--host-rate=10Gbps", "--host-delay=1us", "--cell=1512"]
        self.finish(CELL, "--nodes=4", *links, self.flows((0, 1, 15_000, 0)))
        self.assertAlmostEqual(self.column("fct_s")[0], 11 * PACKET_S + 2e-6, delta=1e-12)

    def test_bulk_keeps_to_the_links_at_both_ends(self) -> None:
        size = 20_000_000
        for transport, wire in (CELL, 1), (NDP, 1500 / PAYLOAD):
            for pairs in [(0, 9), (0, 20), (0, 1)], [(9, 0), (20, 0), (1, 0)]:
                summary = self.finish(*OPERA, transport, self.flows(*((*p, size, 0) for p in pairs)))
                busy = 3 * size * wire * BYTE_S
                self.assertGreater(max(self.column("fct_s")), busy)
                self.assertLess(max(self.column("fct_s")), 1.2 * busy)
                self.assertEqual(summary["cells_dropped"], 0)

    def test_short_flows_go_ahead_of_bulk(self) -> None:
        # They share the bulk flows' sender, then their receiver.
        short = [(*pair, 560, 1e-4 * i) for i in range(10, 40) for pair in [(0, 20), (15, 30)]]
        flows = self.flows((0, 30, 10_000_000, 0), (9, 30, 10_000_000, 0), *short)
        for transport in CELL, NDP:
            self.finish(*OPERA, transport, flows)
            # On each of five links at most: one packet ahead, its own time, and the delay.
            self.assertLess(max(self.column("fct_s")[2:]), 5 * (2 * PACKET_S + 500e-9))

    def test_load_paces_the_hosts(self) -> None:
        for words in [CELL], [NDP], [NDP, "--urgent-size=1"]:
            flows = ["--pattern=shift", "--shift=3", "--size=900kB", "--load=0.1"]
            self.finish(*OPERA, *words, *flows)
            paced = 900_000 * BYTE_S / 0.1
            self.assertGreater(min(self.column("fct_s")), paced, words)
            self.assertLess(max(self.column("fct_s")), 1.05 * paced + 3 * CYCLE_S, words)

    def test_a_full_queue_to_a_host_drops_cells(self) -> None:
        incast = [CELL, "--nodes=4", "--hosts-per-node=2", "--host-rate=1Gbps", "--pattern=incast"]
        summary = self.simulate(*incast, "--size=14560", "--packet-buffer=2", "--report=false")
        self.assertGreater(summary["packets_dropped"], 0)
        lost = summary["bytes_offered"] - summary["bytes_delivered"]
        self.assertEqual(lost, 1456 * summary["packets_dropped"])

    def test_threads_change_nothing(self) -> None:
        words = [CELL, "--preset=ebs", "--nodes=16", "--hosts-per-node=2", "--duration=50us"]
        self.finish(*words)
        alone = self.rows("results/flows.csv")
        self.finish(*words, "--threads=3", "--ns3::OrnCircuitChannel::MinNodesPerThread=2")
        self.assertEqual(self.rows("results/flows.csv"), alone)


if __name__ == "__main__":
    unittest.main()
