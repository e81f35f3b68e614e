# SPDX-License-Identifier: GPL-2.0-only
"""Users' files, through the program: what is read, and what is said about it."""

import json
import unittest

from support import ProgramTest


class SeveralListsTest(ProgramTest):
    def test_lists_run_together(self) -> None:
        self.write("a.csv", "src,dst,bytes,start_s,tcp\n0,1,100,0,bbr\n1,2,200,2e-6,\n")
        self.write("b.csv", "src,dst,bytes,start_s,tcp\n8,0,300,1e-6,vegas\n")
        self.write("c.csv", "id,src,dst,bytes,start_s\n70,2,0,400,0\n")
        lists = ["--flows=a.csv", "--flows=b.csv", "--flows=c.csv"]
        done = self.call("flows", *lists)
        self.assertIn("b.csv: its ids are raised by 2", done.stderr)
        self.assertEqual(
            done.stdout.splitlines()[1:],
            [
                "0,0,1,100,0.000000000000,tcp,bbr,a.csv",
                "70,2,0,400,0.000000000000,,,c.csv",
                "2,8,0,300,0.000001000000,tcp,vegas,b.csv",
                "1,1,2,200,0.000002000000,,,a.csv",
            ],
        )
        summary = self.simulate("--report=false", *lists)
        self.assertEqual((summary["nodes"], summary["flows_finished"]), (9, 4))
        self.refused(["run", "--nodes=4", *lists], "b.csv, line 2: node 8 is out of range")
        self.refused(["flows", "--flows=-", "--flows=-"], "only once")


class ReadingTest(ProgramTest):
    def test_steps(self) -> None:
        self.write("sizes", "20 0.75\n400 1\n")
        self.write("with-mean", "115\n20 0.75\n400 1\n")

        def drawn(*words: str) -> set[str]:
            rows = self.orn("flows", "--nodes=4", "--load=0.5", "--duration=2us", *words).split()
            return {row.split(",")[3] for row in rows[1:]}

        self.assertEqual(drawn("--cdf=sizes", "--cdf-steps"), {"20", "400"})
        self.assertEqual(drawn("--cdf=with-mean"), {"20", "400"})
        self.assertEqual(drawn("--cdf=with-mean", "--cdf-steps=false"), drawn("--cdf=sizes"))
        self.assertGreater(len(drawn("--cdf=sizes")), 50)
        in_kb = ["--cdf=sizes", "--cdf-steps", "--cdf-unit=kB", "--duration=1ms"]
        self.assertEqual(drawn(*in_kb), {"20000", "400000"})
        # A doubt is told even if no flow comes of it.
        self.write("ns2", "9000 1 0\n30000000 1 1\n")
        self.refused(["flows", "--cdf=ns2", "--load=0.1", "--duration=1us"], "--cdf-unit=bytes")

    def test_a_list_of_two_hosts_runs(self) -> None:
        run = ["--flows=" + self.write("two.txt", "1 0 3000 0\n"), "--report=false"]
        for words, nodes in [("", 2), ("--preset=shale", 2), ("--preset=opera", 108)]:
            summary = self.simulate(*run, *words.split())
            self.assertEqual((summary["nodes"], summary["flows_finished"]), (nodes, 1))
        self.refused(["run", *run, "--nodes=2", "--order=2"], "--order=2")

    def test_demands(self) -> None:
        # On a round robin of n nodes a pair has one slot in n - 1, and the largest demand is 1/4.
        self.write("labels.csv", ",0,1,2\n0,0,0.25,0\n1,0.125,0,0\n2,0,0,0\n")
        self.write("pairs.csv", "src,dst,share\n0,1,0.25\n1,2,0.125\n")
        certify = ["certify", "--order=1", "--routing=direct", "--json"]
        for words, nodes, scale in [
            (["--demand=labels.csv"], 3, "2"),
            (["--demand=pairs.csv"], 3, "2"),
            (["--demand=pairs.csv", "--nodes=5"], 5, "1"),
        ]:
            found = json.loads(self.orn(*certify, *words))
            self.assertEqual((found["nodes"], found["scale"]), (nodes, scale))

    def test_schedules_from_pandas(self) -> None:
        self.write("labels.csv", ",0,1,2\n0,1,2,0\n1,2,0,1\n")
        rows = self.orn("schedule", "--schedule=file:labels.csv", "--csv").splitlines()
        self.assertEqual([row for row in rows if row[0] != "#"], ["1,2,0", "2,0,1"])
        self.write("header.csv", "0,1,2\n1,2,0\n2,0,1\n")
        said = self.call("schedule", "--schedule=file:header.csv").stderr
        self.assertIn("if it only numbers the columns", said)

    def test_units_of_failures_and_delays(self) -> None:
        def flows(option: str, text: str) -> list[dict[str, str]]:
            run = ["--nodes=4", "--transport=cell", "--size=9kB", "--report=false"]
            self.simulate(*run, f"--{option}=" + self.write("table.csv", text))
            return self.rows("results/flows.csv")

        for option, named, seconds, none in [
            ("node-delays", "node,Delay (ns)\n1,700\n", "node,delay_s\n1,7e-7\n", "node,delay_s\n"),
            ("failures", "node,down_ns\n1,90\n", "node,down_s\n1,9e-8\n", "node,down_s\n"),
        ]:
            self.assertEqual(flows(option, named), flows(option, seconds))
            self.assertNotEqual(flows(option, named), flows(option, none))


if __name__ == "__main__":
    unittest.main()
