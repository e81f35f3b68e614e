# SPDX-License-Identifier: GPL-2.0-only
"""The commands schedule, certify and design."""

import json
import shutil
import unittest
from fractions import Fraction
from typing import Any
from xml.etree import ElementTree

from support import ProgramTest

FIGURES = ("throughput", "max_latency", "mean_latency", "mean_hops")


class TheoryTest(ProgramTest):
    def certify(self, *words: str) -> Any:
        return json.loads(self.orn("certify", "--json", *words))

    def design(self, *words: str) -> Any:
        return json.loads(self.orn("design", "--json", *words))


class ScheduleTest(TheoryTest):
    def test_csv_has_a_row_for_each_slot(self) -> None:
        rows = [line.split(",") for line in self.orn("schedule", "--nodes=9", "--csv").split()]
        self.assertEqual([row[0] for row in rows], ["1", "2", "3", "6"])
        self.assertEqual([row[8] for row in rows], ["6", "7", "2", "5"])

    def test_csv_round_trips(self) -> None:
        for uplinks in ("--uplinks=1", "--uplinks=3"):
            root = ("--schedule=primitive-root", "--nodes=11", uplinks)
            text = self.orn("schedule", "--csv", *root)
            own = (f"--schedule=file:{self.write('s.csv', text)}", uplinks)
            self.assertEqual(self.orn("schedule", "--csv", *own), text)
            first, second = self.certify(*root), self.certify(*own)
            self.assertEqual([first[key] for key in FIGURES], [second[key] for key in FIGURES])

    def test_idle_ports_and_spreadsheets(self) -> None:
        self.write("s.csv", "\ufeffMy schedule\r\n1;2;0;\r\n;-1;0;\r\n-;1;1;\r\n")
        text = self.orn("schedule", "--csv", "--schedule=file:s.csv")
        self.assertEqual(text.split(), ["1,2,0", "0,1,0", "0,1,1"])

    def test_bad_files(self) -> None:
        for text, causes in [
            ("1,2,0\n2,2,0\n", ["line 2", "both send to node 2"]),
            ("1,2,0\n2,0\n", ["line 2", "2 columns"]),
            ("1,2,0\n2,0,3\n", ["line 2", "node 3"]),
            ("1,2,0\n2,x,1\n", ["line 2", "'x'"]),
            ("1,0,3,2\n", ["no path from node 0 to node 2"]),
            ("", ["s.csv"]),
        ]:
            self.write("s.csv", text)
            self.refused(["certify", "--schedule=file:s.csv"], "s.csv", *causes)
        self.refused(["certify", "--schedule=file:missing.csv"], "missing.csv")
        self.write("s.csv", "1,2,0\n")
        self.refused(["certify", "--schedule=file:s.csv", "--nodes=4"], "3 nodes, not 4")

    def test_bad_designs(self) -> None:
        for words, cause in [
            ("--schedule=vbs --radix=6", "5 and 7"),
            ("--schedule=vbs --nodes=49 --lookahead=9", "from 1 to 7"),
            ("--schedule=vbs --lookahead=2 --delta=0.1", "only one"),
            ("--schedule=primitive-root --nodes=100", "97 and 101"),
            ("--schedule=primitive-root --order=2", "--order=2: does not apply"),
            ("--lookahead=2", "does not apply to --schedule=ebs"),
            ("--uplinks=8", "at most 7"),
            ("--nodes=1", "from 2"),
            ("--schedule=ns3::OrnVlbRouting", "must be one of"),
        ]:
            self.refused(["schedule", *words.split()], cause)


class CertifyTest(TheoryTest):
    def test_figures(self) -> None:
        found = self.certify("--nodes=9", "--schedule=ns3::OrnEbsSchedule")
        # With n = 3 and h = 2, paths have 2h(n-1)/n hops and take up to 2h(n-1) slots. A semi-path's
        # first 0 to 3 slots reach 1, 2, 3 or 4, and 6 nodes, so it lasts m = 4 - 12.5/9 slots; the
        # second starts 4 slots late unless it is empty: m + 4 * 8/9 + m/9.
        self.assertEqual([found[key] for key in FIGURES], ["3/8", 8, "523/81", "8/3"])
        self.assertEqual(found["lower_bound"], 4)  # three slots reach only eight nodes
        self.assertEqual(sorted(found["permutation"]), list(range(9)))
        # Of 49 differences, 2 * 6 are hop-efficient and save one of the 2 * 6 * 7 hops.
        self.assertIn("49/144", self.orn("certify", "--schedule=vbs", "--radix=7", "--lookahead=2"))

    def test_demand(self) -> None:
        # On a round robin of 3 nodes a pair has one slot in 2, so 1/5 can grow by 5/2,
        # and node 0 then sends 3/10 * 5/2.
        self.write("d.csv", "0,0.1,1/5\n0,0,0\n0,0,0\n")
        found = self.certify("--order=1", "--routing=direct", "--demand=d.csv")
        self.assertEqual((found["scale"], found["throughput"]), ("5/2", "3/4"))
        self.assertEqual((found["link_src"], found["link_dst"], found["link_slot"]), (0, 2, 1))
        self.refused(["certify", "--nodes=4", "--demand=d.csv"], "d.csv", "3 nodes, not 4")
        for text, cause in [
            ("0,1\n-1,0\n", "line 2"),
            ("0,1\n1\n", "line 2"),
            ("0,1\nnan,0\n", "line 2"),
            ("0,0\n0,0\n", "no link"),
        ]:
            self.write("d.csv", text)
            self.refused(["certify", "--order=1", "--demand=d.csv"], "d.csv", cause)

    def test_routing_file(self) -> None:
        words = ["--nodes=2", "--order=1", "--routing=file:r.csv"]
        header = "src,dst,slot,weight,steps\n"
        self.write("r.csv", header + "0,1,0,3,0\n0,1,0,1,0 1 4\n1,0,0,1,0\n")
        found = self.certify(*words)
        # A quarter of 0 to 1 takes three hops and five slots, which loads each link with 5/4. The
        # means are over four pairs: (3/4 + 5/4 + 1) / 4 slots and (3/4 + 3/4 + 1) / 4 hops.
        self.assertEqual([found[key] for key in FIGURES], ["4/5", 5, "3/4", "5/8"])
        for rows, cause in [
            ("0,1,0,1,0 1\n", "line 2"),
            ("0,2,0,1,0\n", "nodes 0 to 1"),
            ("0,1,0,0,0\n", "weight"),
            ("0,1,0,1,0\n", "from node 1 to node 0"),
        ]:
            self.write("r.csv", header + rows)
            self.refused(["certify", *words], "r.csv", cause)

    def test_optimum_is_saved(self) -> None:
        words = ["--nodes=9", "--optimize", "--save-routing=r.csv", "--save-dual=y.csv"]
        done = self.call("certify", "--json", *words)
        if "GLPK" in done.stderr:
            self.skipTest("built without GLPK")
        best = json.loads(done.stdout)
        self.assertEqual(best["throughput"], best["dual_bound"])
        self.assertGreaterEqual(Fraction(best["throughput"]), Fraction(3, 8))
        again = self.certify("--nodes=9", "--routing=file:r.csv")
        self.assertEqual([again[key] for key in FIGURES], [best[key] for key in FIGURES])
        self.assertTrue(all(int(row["cost"]) > 0 for row in self.rows("y.csv")))
        saved = (self.dir / "r.csv").read_text()
        self.refused(["certify", *words, "--max-latency=2"], "longer latency")
        self.assertEqual((self.dir / "r.csv").read_text(), saved)

    def test_refusals(self) -> None:
        self.refused(["certify", "--optimize", "--nodes=1000"], "limit")
        self.refused(["certify", "--max-latency=5"], "needs --optimize")
        self.refused(["certify", "--routing=shortest-queue"], "not oblivious")
        self.refused(["certify", "--routing=spray", "--nodes=65536"], "too large")


class DesignTest(TheoryTest):
    def test_printed_options_certify(self) -> None:
        for words in ("--nodes=49", "--nodes=131", "--nodes=200 --uplinks=3", "--nodes=1331"):
            rows = self.design(*words.split())
            shifts = [row for row in rows if row["schedule"] == "shifts"]
            # Each row of shifts repeats the search, so a few stand for all.
            for design in [row for row in rows if row not in shifts] + shifts[::8]:
                found = self.certify(*design["options"].split())
                for key in ("nodes", "throughput", "max_latency", "lower_bound"):
                    self.assertEqual(design[key], found[key], design["options"])

    def test_goals(self) -> None:
        def choose(*words: str) -> Any:
            return self.design("--families=ebs,vbs", *words)

        ebs = "--nodes=4096 --schedule=ebs --order=2"
        # Its latency is 2 * 2 * 63 slots of 5.632 ns: 1.4193 us.
        self.assertEqual(choose("--nodes=4096", "--throughput=1/4")["options"], ebs)
        self.assertEqual(choose("--nodes=4096", "--latency=252slots")["options"], ebs)
        self.assertEqual(choose("--nodes=4096", "--latency=1.42us")["options"], ebs)
        self.assertNotEqual(choose("--nodes=4096", "--latency=1.419us")["options"], ebs)
        # 1 / (4 - 4/31 - 2 * 30 Q / 961) first passes 0.27 at Q = 3.
        self.assertEqual(choose("--nodes=961", "--throughput=0.27")["lookahead"], 3)

    def test_missed_goals(self) -> None:
        # Six nodes allow 1/2 + 1/10, and the hypercube of 64 takes 2 * 6 slots.
        done = self.call("design", "--nodes=6", "--throughput=0.7")
        self.assertEqual(done.returncode, 1)
        self.assertIn("misses the throughput by 0.1", done.stdout)
        done = self.call("design", "--nodes=64", "--latency=10ns", "--slot=1ns", "--json")
        self.assertEqual((done.returncode, json.loads(done.stdout)["latency_missed_by"]), (1, 2))
        self.refused(["design", "--throughput=0"], "--throughput")
        self.refused(["design", "--latency=soon"], "--latency")

    @unittest.skipUnless(shutil.which("gnuplot"), "needs gnuplot")
    def test_plot(self) -> None:
        self.orn("design", "--nodes=1e9", "--plot=f.svg")
        text = "".join(ElementTree.parse(self.dir / "f.svg").getroot().itertext())
        for label in ("L*", "proven lower bound", "EBS", "VBS"):
            self.assertIn(label, text)
        self.refused(["design", "--plot=nowhere/f.svg"], "nowhere")


if __name__ == "__main__":
    unittest.main()
