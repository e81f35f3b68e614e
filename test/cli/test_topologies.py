# SPDX-License-Identifier: GPL-2.0-only
"""Two-way matchings, and the topology files of opera-sim and UCMP."""

import unittest

from support import ProgramTest

OPERA = ["--schedule=opera", "--two-way"]


def numbers(text: str) -> list[list[int]]:
    return [[int(word) for word in line.replace(",", " ").split()] for line in text.splitlines()]


class TwoWayTest(ProgramTest):
    def test_matchings_are_two_way_and_join_every_pair_equally_often(self) -> None:
        for nodes, uplinks in ((4, 3), (9, 3), (12, 4), (30, 6)):
            words = [*OPERA, f"--nodes={nodes}", f"--uplinks={uplinks}"]
            rows = numbers(self.orn("schedule", *words, "--csv"))
            pairs = [(node, row[node]) for row in rows for node in range(nodes)]
            self.assertTrue(all(row[row[node]] == node for row in rows for node in range(nodes)))
            self.assertEqual(len(set(pairs)), nodes**2)
            if nodes % uplinks == 0:
                self.assertEqual(len(pairs), nodes**2 * uplinks)

    def test_a_switch_is_dark_only_while_it_reconfigures(self) -> None:
        words = ["--preset=opera", "--two-way", "--nodes=36", "--slot=60.5us", "--transport=cell"]
        run = self.simulate(*words, "--pattern=all-to-all", "--size=1GB", "--slots=36")
        # A circuit lasts 6 slots of 50 cell times, less 8 in 10 us.
        self.assertAlmostEqual(run["cells_delivered"] / (36 * 35), 6 * 50 - 8, delta=1)


if __name__ == "__main__":
    unittest.main()
