# SPDX-License-Identifier: GPL-2.0-only
"""The tables of nodes, links and flows' times."""

import unittest

from support import ProgramTest

PARTS = ["source_s", "relay_s", "fibre_s", "resequencer_s", "egress_s"]
ALL = ["--link-table", "--flow-times", "--report=false"]
RUNS = [
    "--nodes=16 --size=15kB --delay=50ns",
    "--nodes=16 --size=10kB --flow-control=end-to-end --queue=short-first --pattern=incast",
    "--nodes=25 --schedule=vbs --timing=strict --transport=udp --size=9kB",
    "--nodes=16 --routing=spray --flow-control=hop-by-hop --transport=cell --size=9kB --uplinks=3",
    "--nodes=16 --order=1 --urgent-order=2 --size=10kB --urgent-size=5kB --node-delays=delays.csv",
    "--nodes=9 --hosts-per-node=2 --size=10kB --slot=100ns",
    "--preset=opera --nodes=24 --transport=cell --size=10kB",
]


class HotSpotTest(ProgramTest):
    def numbers(self, name: str, column: str) -> list[float]:
        return [float(row[column]) for row in self.rows(f"results/{name}.csv")]

    def test_parts_add_up_and_watching_changes_nothing(self) -> None:
        self.write("delays.csv", "node,delay_s\n1,50e-9\n12,7e-9\n")
        for words in map(str.split, RUNS):
            with self.subTest(words=words):
                plain = self.simulate(*words, "--hot-spots=false", "--report=false", out="plain")
                run = self.simulate(*words, *ALL)
                self.assertEqual(run | {"wall_s": 0}, plain | {"wall_s": 0})
                for table in (self.dir / "plain").glob("*.csv"):
                    watched = self.dir / "results" / table.name
                    self.assertEqual(table.read_text(), watched.read_text())
                self.assertFalse((self.dir / "plain/nodes.csv").exists())

                sent = sum(self.numbers("nodes", "cells_sent"))
                self.assertEqual(sent, round(run["mean_hops"] * run["cells_delivered"]))
                relayed = sum(self.numbers("nodes", "cells_relayed"))
                self.assertEqual(sent - relayed, run["cells_injected"])
                self.assertEqual(sum(self.numbers("nodes", "cells_received")), run["cells_delivered"])
                control = sum(self.numbers("nodes", "control_cells_sent"))
                self.assertEqual(control > 0, "--flow-control=end-to-end" in words)
                self.assertEqual(sum(self.numbers("links", "cells")), sent + control)
                self.assertLessEqual(max(self.numbers("link-map", "link_utilization_max")), 1)

                crossed = [row for row in self.rows("results/flow-times.csv") if row["relay_s"]]
                self.assertGreater(len(crossed), 0.8 * run["flows"])
                for row in crossed:
                    parts = [float(row[part]) for part in PARTS]
                    self.assertAlmostEqual(sum(parts), float(row["fct_s"]), delta=1e-13)
                    self.assertGreater(parts[2], 0)
                    self.assertEqual(parts[4] > 0, "--hosts-per-node=2" in words)

    def test_the_parts_of_one_cell(self) -> None:
        # Slots of 10 ns. From node 0 to node 8 of 9, the hops are those of slots 1 and 3. With a
        # delay of 20 ns the cell reaches its relay as slot 3 ends, and takes slot 7.
        flows = self.write("one.csv", "src,dst,bytes,start_s\n0,8,1,0\n")
        links = ["--rate=51.2Gbps", "--guard=0", "--delay=20ns", "--routing=direct"]
        self.simulate("--nodes=9", f"--flows={flows}", "--transport=cell", *links, *ALL)
        (row,) = self.rows("results/flow-times.csv")
        self.assertEqual([round(float(row[part]) * 1e9, 3) for part in PARTS], [10, 30, 60, 0, 0])
        used = [r for r in self.rows("results/links.csv") if r["cells"] != "0"]
        self.assertEqual(
            [(r["src"], r["dst"], r["slot"], float(r["utilization"])) for r in used],
            [("0", "2", "1", 1 / 3), ("2", "8", "3", 1 / 2)],
        )
        held = [(r["node"], r["buffer_cells"]) for r in self.rows("results/node-queues.csv")]
        self.assertEqual([cells for node, cells in held if node == "2"], list("00001111000"))

    def test_the_resequencer_has_its_part(self) -> None:
        words = ["--nodes=16", "--transport=udp", "--size=3000", *ALL]
        self.simulate(*words)
        self.assertGreater(sum(self.numbers("flow-times", "resequencer_s")), 0)
        self.simulate(*words, "--resequence=false")
        self.assertLess(max(self.numbers("flow-times", "resequencer_s")), 1e-11)

    def test_a_late_incast_is_found_by_name(self) -> None:
        # Under direct routing all cells for node 0 from the other rows pass nodes 4, 8 and 12.
        senders = "".join(f"{src},0,200000,2\n" for src in (9, 10, 11))
        flows = self.write("late.csv", "src,dst,bytes,start_s\n" + senders)
        words = ["--nodes=16", f"--flows={flows}", "--transport=cell", "--routing=direct"]
        self.assertIn("hot spots", self.orn("run", *words, "--measure=2.00001s:2.00002s"))
        nodes = self.rows("results/nodes.csv")
        self.assertEqual((nodes[8]["busiest_link_dst"], nodes[8]["link_utilization_max"]), ("0", "1"))
        self.assertEqual(nodes[0]["cells_received"], str(3 * -(-200000 // 52)))
        queue = [r for r in self.rows("results/node-queues.csv") if r["node"] == "8"]
        peak = int(nodes[8]["buffer_cells_max"])
        self.assertTrue(0.9 * peak < max(int(r["buffer_cells"]) for r in queue) <= peak)
        self.assertIn("node 8", (self.dir / "results/report.html").read_text())
        self.orn("report", "results", "--out=again")
        self.assertTrue((self.dir / "again/nodes.csv").exists())

    def test_a_users_own_files_are_left_alone(self) -> None:
        self.write("nodes.csv", "name\nalpha\n")
        words = ["run", "--nodes=4", "--size=1kB", "--out=.", "--report=false"]
        self.refused(words, "nodes.csv")
        self.orn(*words, "--hot-spots=false")
        self.orn("report", ".", "--out=page.html")
        self.refused([*words, "--hot-spots=false", "--link-table"], "--link-table")

    def test_a_large_fabric_is_counted_on_request(self) -> None:
        words = ["--nodes=1089", "--transport=cell", "--size=100", "--report=false"]
        self.simulate(*words)
        self.assertFalse((self.dir / "results/nodes.csv").exists())
        self.simulate(*words, "--hot-spots")
        self.assertEqual(len(self.rows("results/nodes.csv")), 1089)


if __name__ == "__main__":
    unittest.main()
