# SPDX-License-Identifier: GPL-2.0-only
"""Agreement with the Shale simulator, as closely as README.md and doc/validation.rst state.

The expected values are that simulator's, on the same flow lists.
"""

import subprocess
import sys
import unittest
from typing import Any

from support import ROOT, ProgramTest

PLAIN = ("--routing=spray",)
CONTROLLED = ("--routing=shortest-queue", "--flow-control=hop-by-hop")


class ShaleTest(ProgramTest):
    def replay(self, kind: list[str], *words: str) -> dict[str, Any]:
        script = str(ROOT / "doc/validation_lists.py")
        flows = subprocess.check_output([sys.executable, script, *kind], text=True)
        path = self.write("flows.csv", flows)
        return self.simulate("--transport=cell", "--report=false", f"--flows={path}", *words)

    def queues_agree(self, run: dict[str, Any], queue: int, node: int) -> None:
        self.assertAlmostEqual(run["queue_cells_max"], queue, delta=0.1 * queue)
        self.assertAlmostEqual(run["node_buffer_cells_max"], node, delta=0.1 * node)

    def test_saturated_permutations(self) -> None:
        for nodes, slots, mode, throughput, queue, node in (
            (256, 50_000, PLAIN, 0.2590, 36, 105),
            (256, 50_000, CONTROLLED, 0.2480, 10, 41),
            (1024, 20_000, PLAIN, 0.2520, 27, 158),
            (1024, 20_000, CONTROLLED, 0.2429, 11, 66),
        ):
            with self.subTest(nodes=nodes, mode=mode):
                run = self.replay(["permutation", str(nodes)], f"--slots={slots}", *mode)
                self.assertAlmostEqual(run["throughput"], throughput, delta=0.001 * throughput)
                self.queues_agree(run, queue, node)

    def test_incast(self) -> None:
        run = self.replay(["incast"], "--nodes=256", *CONTROLLED)
        self.assertEqual(run["flows_finished"], 64)
        # The receiver takes one of the 64 * 2000 cells in a slot.
        self.assertGreaterEqual(run["slots"], 64 * 2000)
        self.assertLessEqual(run["slots"], 1.02 * 129_424)
        self.queues_agree(run, 29, 39)


if __name__ == "__main__":
    unittest.main()
