# SPDX-License-Identifier: GPL-2.0-only
"""Urgent packets go ahead of bulk on hosts' links."""

import unittest

from support import ProgramTest

RACKS = ("--preset=opera", "--nodes=16", "--hosts-per-node=4", "--urgent-size=100kB", "--report=false")
PACKET_S = 1502 * 8 / 10e9


class RackPriorityTest(ProgramTest):
    def time_short_flows(self, bulk: list[tuple[int, int]], *words: str) -> list[float]:
        """Short flows from host 0 to host 1, in one rack, beside 600 kB between other pairs."""
        rows = [f"{src},{dst},600000,0" for src, dst in bulk]
        rows += [f"0,1,500,{start}e-6" for start in range(100, 500, 37)]
        flows = self.write("f.csv", "src,dst,bytes,start_s\n" + "\n".join(rows) + "\n")
        run = self.simulate(*RACKS, f"--flows={flows}", *words)
        self.assertEqual(run["flows_finished"], len(rows))
        return [float(f["fct_s"]) for f in self.rows("results/flows.csv") if f["bytes"] == "500"]

    def test_a_short_flow_waits_only_for_packets_that_are_on_their_way(self) -> None:
        # TCP crosses three times. A port has one packet on the wire; a host's device holds two more.
        for words, crossings in (
            (["--transport=udp"], 1),
            (["--transport=tcp"], 3),
            (["--tcp=dctcp", "--packet-ecn=20"], 3),
        ):
            alone = max(self.time_short_flows([], *words))
            downlink = self.time_short_flows([(2, 1), (3, 1)], *words)
            self.assertLessEqual(max(downlink), alone + crossings * PACKET_S, words)
            uplink = self.time_short_flows([(0, 2), (0, 3)] * 4, *words)
            self.assertLessEqual(max(uplink), alone + crossings * 3 * PACKET_S, words)

    def test_bulk_does_not_take_the_room_of_short_flows(self) -> None:
        rows = "2,1,600000,0\n3,1,600000,0\n" + "".join(f"0,1,500,{t}e-6\n" for t in range(99, 400, 7))
        flows = self.write("f.csv", "src,dst,bytes,start_s\n" + rows)
        run = self.simulate(*RACKS, f"--flows={flows}", "--transport=udp", "--packet-buffer=5")
        self.assertGreater(run["packets_dropped"], 0)
        short = [flow for flow in self.rows("results/flows.csv") if flow["bytes"] == "500"]
        self.assertTrue(all(flow["fct_s"] for flow in short))


if __name__ == "__main__":
    unittest.main()
