# SPDX-License-Identifier: GPL-2.0-only
"""Seeded schedules, delays and failures mean the same in every dialect."""

import random
import unittest

from support import ProgramTest

UNITS = {"": 1e-9, "s": 1e-9, "us": 1e-3, "ns": 1, "ps": 1000}


class FabricFileTest(ProgramTest):
    def save(self, draw: random.Random, rows: list[list[str]], separators: str) -> str:
        separator, end = draw.choice(separators), draw.choice(["\n", "\r\n"])
        text = end.join(separator.join(row) for row in rows) + draw.choice(["", end])
        (self.dir / "table").write_bytes(text.encode(draw.choice(["utf-8", "utf-8-sig"])))
        return "table"

    def test_schedules_read_back(self) -> None:
        for seed in range(30):
            draw = random.Random(seed)
            nodes = draw.randint(3, 12)
            # A ring joins all pairs, whatever the other matchings are.
            matchings = [draw.sample(range(nodes), nodes) for _ in range(draw.randint(1, 6))]
            matchings.append([(node + 1) % nodes for node in range(nodes)])
            idle = draw.choice(["-", "-1", None])
            rows = [
                [idle if idle and peer == node else str(peer) for node, peer in enumerate(row)]
                for row in matchings
            ]
            path = self.save(draw, rows, ",;\t ")
            lines = self.orn("schedule", f"--schedule=file:{path}", "--csv").split()
            self.assertEqual([[int(x) for x in line.split(",")] for line in lines], matchings, seed)

    def test_delays_and_failures_take_effect_as_written(self) -> None:
        """One cell crosses one link, which is up again after a while."""
        words = ["--nodes=2", "--order=1", "--routing=direct", "--transport=cell", "--slot=10ns"]
        for seed in range(12):
            draw = random.Random(seed)
            unit = draw.choice(list(UNITS))

            def time(ns: int, unit: str = unit) -> str:
                return f"{ns * UNITS[unit]:.12g}{unit}"

            fibres = [10 * draw.randint(1, 500) for _ in range(2)]
            rows = [["node", "delay_s"], *([str(i), time(ns)] for i, ns in enumerate(fibres))]
            delays = f"--node-delays={self.save(draw, rows, ',;')}"
            run = self.simulate(*words, "--size=1", "--report=false", delays)
            self.assertAlmostEqual(run["fct_p50_s"] * 1e9, 10 + sum(fibres), 3, seed)

            up = 10 * draw.randint(1, 99)
            rows = [["node", "peer", "down_s", "up_s"], ["0", "1", time(0), time(up)]]
            failures = f"--failures={self.save(draw, rows, ',;')}"
            run = self.simulate(*words, "--size=5200", "--report=false", failures, "--detection=0")
            self.assertEqual(run["cells_dropped"], 2 * up // 10, seed)


if __name__ == "__main__":
    unittest.main()
