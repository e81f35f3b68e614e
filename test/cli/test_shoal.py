# SPDX-License-Identifier: GPL-2.0-only
"""Shoal's feedback has the rates and the bound on queues that follow from its rule."""

import unittest
from typing import Any

from support import ProgramTest

NODES = 33
PAYLOAD = 56
SLOT_S = 5.632e-9
SHOAL = ("--preset=shoal-feedback", f"--nodes={NODES}", "--report=false")
LINKS: tuple[list[str], ...] = ([], ["--uplinks=4"], ["--delay=300ns"])


class ShoalTest(ProgramTest):
    def cells(self, *words: str) -> dict[str, Any]:
        return self.simulate(*SHOAL, *words)

    def test_a_lone_flow_is_never_held(self) -> None:
        # A relay's one cell leaves within a period, so before the source's next turn.
        self.cells("--flows=" + self.write("f.csv", f"src,dst,bytes,start_s\n3,7,{999 * PAYLOAD},0\n"))
        slots = float(self.rows("results/flows.csv")[0]["fct_s"]) / SLOT_S
        self.assertTrue(999 <= round(slots) < 999 + NODES, slots)

    def test_a_permutation_gives_every_flow_about_half(self) -> None:
        self.cells(f"--size={5000 * PAYLOAD}")
        for flow in self.rows("results/flows.csv"):
            # Each link is shared by a node's own cells and another's, and one cell in N - 1 is direct.
            rate = 5000 * SLOT_S / float(flow["fct_s"])
            self.assertAlmostEqual(rate, 0.5, delta=1 / (NODES - 1))

    def test_a_queue_holds_a_cell_for_each_sender_and_one_of_its_own(self) -> None:
        for links in LINKS:
            run = self.cells("--pattern=incast", "--senders=9", "--size=50kB", *links)
            self.assertEqual(run["flows_finished"], 9)
            self.assertLessEqual(run["queue_cells_max"], 9)
            run = self.cells("--pattern=all-to-all", "--size=3kB", *links)
            self.assertEqual(run["flows_finished"], NODES * (NODES - 1))
            self.assertLessEqual(run["queue_cells_max"], NODES - 1)

    def test_the_receiver_of_an_incast_stays_busy(self) -> None:
        self.cells("--pattern=incast", "--senders=9", f"--size={2000 * PAYLOAD}")
        last = max(float(flow["fct_s"]) for flow in self.rows("results/flows.csv"))
        self.assertTrue(0.95 < 9 * 2000 * SLOT_S / last <= 1, last)

    def test_lost_cells_hold_nothing_for_good(self) -> None:
        outage = self.write("o.csv", "node,down_s,up_s\n5,2e-6,9e-6\n")
        for loss in (["--buffer=3"], ["--buffer=2", "--buffer-scope=queue"], [f"--failures={outage}"]):
            run = self.cells("--pattern=all-to-all", f"--size={60 * PAYLOAD}", *loss)
            self.assertGreater(run["cells_dropped"], 0)
            self.assertEqual(run["cells_injected"], NODES * (NODES - 1) * 60)
            self.assertEqual(run["cells_in_fabric"], 0)

    def test_tcp_loses_nothing(self) -> None:
        incast = ("--pattern=incast", "--senders=5", "--size=40kB")
        run = self.simulate(*SHOAL, "--transport=tcp", *incast)
        self.assertEqual(run["flows_finished"], 5)
        self.assertEqual({flow["retransmissions"] for flow in self.rows("results/flows.csv")}, {"0"})

    def test_other_fabrics_are_refused(self) -> None:
        for words, cause in (
            (["--order=2", "--nodes=16"], "round robin"),
            (["--nodes=33", "--uplinks=3"], "uplinks that divide"),
            (["--routing=vlb"], "spray"),
            (["--slot=1us"], "one cell"),
            (["--queue=short-first"], "fifo"),
        ):
            self.refused(["run", "--preset=shoal-feedback", *words], "shoal flow control", cause)


if __name__ == "__main__":
    unittest.main()
