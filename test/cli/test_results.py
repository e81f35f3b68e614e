# SPDX-License-Identifier: GPL-2.0-only
"""The files that `orn run` writes: their figures, and what happens to other files."""

import itertools
import json
import os
import random
import re
import resource
import signal
import statistics
import subprocess
import time
import unittest
from decimal import Decimal

from support import ORN, ROOT, ProgramTest

SMALL = ["--nodes=4", "--transport=cell", "--pattern=permutation", "--size=1000"]
QUICK = [*SMALL, "--report=false"]


class FiguresTest(ProgramTest):
    def mixed_flows(self) -> str:
        draw = random.Random(1)
        lines = ["src,dst,bytes,start_s,transport,tcp"]
        for i in range(90):
            src, dst = draw.sample(range(9), 2)
            kind = ["tcp,cubic", "tcp,newreno", "cell,"][i % 3]
            lines.append(f"{src},{dst},{int(10 ** draw.uniform(2, 5))},{i}e-6,{kind}")
        lines += ["0,1,3000,1e-4,cell,", "0,1,3001,1e-4,cell,", "2,3,100000000,290e-6,cell,"]
        return "--flows=" + self.write("mixed.csv", "\n".join(lines))

    def check_group(self, row: dict[str, str], flows: list[dict[str, str]]) -> None:
        """Compares a row of means and percentiles with Python's own."""
        finished = [flow for flow in flows if flow["fct_s"]]
        self.assertEqual(int(row["flows"]), len(flows))
        self.assertEqual(int(row["flows_finished"]), len(finished))
        times = [float(flow["fct_s"]) for flow in finished]
        ratios = [float(flow["fct_s"]) / float(flow["ideal_s"]) for flow in finished]
        for pattern, values in [("fct_{}_s", times), ("slowdown_{}", ratios)]:
            if len(values) < 2:
                self.assertEqual(row[pattern.format("p99")] == "", not values)
                continue
            cuts = statistics.quantiles(values, n=1000, method="inclusive")
            wanted = {"p50": cuts[499], "p99": cuts[989], "p999": cuts[998]}
            for name, value in {"mean": statistics.mean(values), **wanted}.items():
                self.assertAlmostEqual(float(row[pattern.format(name)]) / value, 1, places=9)

    def test_tables_follow_from_the_flows(self) -> None:
        summary = self.simulate(self.mixed_flows(), "--stop=300us")
        flows = self.rows("results/flows.csv")
        self.assertEqual(summary["flows"], 93)
        self.assertEqual([flow["bytes"] for flow in flows if not flow["fct_s"]], ["100000000"])
        page = (self.dir / "results/report.html").read_text()
        self.assertIn("1 of 93 flows did not finish", page)

        def members(name: str) -> list[dict[str, str]]:
            return [f for f in flows if name in ("all", f"{f['transport']}/{f['tcp']}".strip("/"))]

        classes = self.rows("results/classes.csv")
        self.assertEqual([c["class"] for c in classes], ["all", "cell", "tcp/cubic", "tcp/newreno"])
        for name in ["fct_p50_s", "fct_p99_s", "flows_finished", "bytes_delivered"]:
            self.assertEqual(summary[name], float(classes[0][name]))
        for row in classes:
            group = members(row["class"])
            self.check_group(row, group)
            starts = [float(flow["start_s"]) for flow in group]
            spans = [float(f["fct_s"] or 300e-6 - float(f["start_s"])) for f in group]
            bits = [8 * int(flow["bytes_delivered"]) for flow in group]
            rates = [b / span for b, span in zip(bits, spans, strict=True)]
            end = max(start + span for start, span in zip(starts, spans, strict=True))
            for name, value in {
                "goodput_bps": sum(bits) / (end - min(starts)),
                "flow_goodput_mean_bps": statistics.mean(rates),
                "jain_index": sum(rates) ** 2 / len(rates) / sum(rate**2 for rate in rates),
            }.items():
                self.assertAlmostEqual(float(row[name]) / value, 1, places=3, msg=name)
            for name in ["retransmissions", "timeouts", "reordered"]:
                self.assertEqual(int(row[name]), sum(int(flow[name]) for flow in group))
            rtts = [float(flow["rtt_mean_s"]) for flow in group if flow["rtt_mean_s"]]
            self.assertEqual(bool(rtts), row["class"] != "cell")
            self.assertAlmostEqual(
                float(row["rtt_mean_s"] or 0), statistics.mean(rtts or [0]), places=14
            )

        edges = [0] + [digit * 10**power for power in range(10) for digit in (1, 3)]
        above = {str(high): low for low, high in itertools.pairwise(edges)}
        bins = self.rows("results/fct-by-size.csv")
        self.assertEqual(sum(int(row["flows"]) for row in bins), 2 * 93)
        for row in bins:
            sizes = range(above[row["bytes_max"]] + 1, int(row["bytes_max"]) + 1)
            self.check_group(row, [f for f in members(row["class"]) if int(f["bytes"]) in sizes])
        for row in self.rows("results/fct-cdf.csv"):
            group = members(row["class"])
            done = sum(float(flow["fct_s"] or "inf") <= float(row["fct_s"]) for flow in group)
            self.assertAlmostEqual(float(row["fraction"]), done / len(group))
        cells = sum(int(row["cells"]) for row in self.rows("results/latency.csv"))
        self.assertEqual(cells, summary["cells_delivered"])

    def test_flows_csv_is_an_exact_flow_list(self) -> None:
        starts = ["0", "0.000000000001", "0.00000025", "10", "86400.000000000001"]
        text = "src,dst,bytes,start_s\n" + "".join(f"0,3,520,{start}\n" for start in starts)
        self.simulate("--transport=cell", "--flows=" + self.write("in.csv", text))
        rows = self.rows("results/flows.csv")
        self.assertEqual(
            list(rows[0])[:7], ["id", "src", "dst", "bytes", "start_s", "fct_s", "bytes_delivered"]
        )
        self.assertEqual([Decimal(row["start_s"]) for row in rows], [Decimal(s) for s in starts])
        self.simulate("--flows=results/flows.csv")
        self.assertEqual(self.rows("results/flows.csv"), rows)

    def test_circuits_are_those_of_the_schedule(self) -> None:
        self.simulate(*QUICK, "--nodes=9", "--order=2")
        # In slot 2p + k - 1, EBS of base 3 adds k to digit p.
        wanted = set()
        for src, p, k in itertools.product(range(9), range(2), (1, 2)):
            digit = src // 3**p % 3
            wanted.add((src, src + ((digit + k) % 3 - digit) * 3**p, 2 * p + k - 1))
        rows = self.rows("results/circuits.csv")
        self.assertEqual({(int(r["src"]), int(r["dst"]), int(r["slot"])) for r in rows}, wanted)

    def test_the_schedules_defaults_are_recorded(self) -> None:
        summary = self.simulate(*QUICK)
        self.assertEqual((summary["order"], summary["uplinks"]), (2, 1))

    def test_an_unreadable_attribute_is_named(self) -> None:
        word = "--ns3::TcpSocket::SegmentSize=big"
        self.refused(["run", word], word)

    def test_no_flow_finishes(self) -> None:
        summary = self.simulate(*SMALL, "--size=1GB", "--slots=50")
        self.assertEqual((summary["flows_finished"], summary["fct_p50_s"]), (0, None))
        page = (self.dir / "results/report.html").read_text()
        self.assertIn('<figure id="unfinished">\n<svg', page)
        self.assertNotIn('id="fct"', page)

    def test_any_file_name_gives_valid_json(self) -> None:
        name = self.write('a"\\\t\né\udcff.csv', "src,dst,bytes,start_s\n0,3,1,0\n")
        words = [ORN, "run", f"--flows={name}"]
        subprocess.run(words, cwd=self.dir, capture_output=True, check=True)
        summary = json.loads((self.dir / "results/summary.json").read_text())
        self.assertEqual(summary["flows_file"], name.replace("\udcff", "\ufffd"))
        self.orn("report", "results")
        self.assertEqual(self.rows("report/runs.csv")[0]["flows_file"], summary["flows_file"])

    def test_every_field_and_column_is_documented(self) -> None:
        self.orn("run", self.mixed_flows(), "--stop=20us", "--trace-flows=0")
        self.orn("sweep", *SMALL, "--runs=2")
        self.orn("report", "results")
        self.orn("run", "--nodes=4", "--pattern=broadcast", "--size=4kB", "--report=false", "--out=job")
        pages = ("results", "hot-spots", "jobs")
        manual = "".join((ROOT / f"doc/{page}.rst").read_text() for page in pages)
        names = set(json.loads((self.dir / "results/summary.json").read_text()))
        self.assertTrue((self.dir / "results/windows.csv").exists())
        for table in self.dir.glob("*/*.csv"):
            names |= {table.name, *table.read_text().split("\n")[0].split(",")}
        options = set(re.findall(r"__(\w+):", self.orn("run", "--help").replace("-", "_")))
        known = options | set(re.findall(r"``([^`]+)``", manual))
        self.assertEqual({name.removesuffix("_ci95") for name in names} - known, set())


class DirectoryTest(ProgramTest):
    def files(self, directory: str = "results") -> dict[str, bytes]:
        return {path.name: path.read_bytes() for path in (self.dir / directory).iterdir()}

    def test_a_repeat_differs_only_in_its_wall_time(self) -> None:
        def repeat() -> dict[str, bytes]:
            self.orn("run", *SMALL)
            files = self.files()
            return files | {"summary.json": re.sub(rb'"wall_s": .*', b"", files["summary.json"])}

        self.assertEqual(repeat(), repeat())

    def test_only_its_own_files_are_replaced(self) -> None:
        self.orn("run", *SMALL)
        self.write("results/notes.txt", "mine")
        self.assertEqual(self.simulate(*QUICK, "--size=2000")["bytes_offered"], 8000)
        self.assertNotIn("report.html", self.files())
        self.assertEqual(self.files()["notes.txt"], b"mine")

    def test_a_users_file_is_never_overwritten(self) -> None:
        self.write("flows.csv", "src,dst,bytes,start_s\n0,3,1000,0\n")
        before = self.files(".")
        self.refused(["run", "--flows=flows.csv", "--out=."], "flows.csv", "did not write")
        self.assertEqual(self.files("."), before)

        self.orn("run", *QUICK)
        for name in ["flows.csv", "summary.json"]:
            original = self.files()[name].decode()
            self.write(f"results/{name}", original.replace("1000", "1001"))
            before = self.files()
            self.refused(["run", *QUICK], name, "changed since")
            self.assertEqual(self.files(), before)
            self.write(f"results/{name}", original)

        (self.dir / "results/report.html").symlink_to("../flows.csv")
        self.refused(["run", *SMALL], "report.html")

    def test_a_bad_directory_is_refused_before_the_run(self) -> None:
        self.write("file", "")
        self.refused(["run", *SMALL, "--size=1000TB", "--out=file/results"], "--out=file/results")
        self.refused(["run", *SMALL, "--flows=none", "--out=a/b"], "--flows")
        self.refused(["run", *SMALL, "--rate=fast", "--out=a/b"], "--rate=fast")
        self.assertEqual(list(self.files(".")), ["file"])

    def test_a_full_disk_keeps_the_old_results(self) -> None:
        self.orn("run", *SMALL)
        before = self.files()
        # These stop the check of the directory, a table and the page.
        for limit in [0, 400, 30000]:

            def restrict(most: int = limit) -> None:
                resource.setrlimit(resource.RLIMIT_FSIZE, (most, most))

            done = subprocess.run(
                [ORN, "run", *SMALL, "--size=2000"],
                cwd=self.dir,
                capture_output=True,
                preexec_fn=restrict,
                check=False,
            )
            self.assertEqual(done.returncode, 2, done.stderr)
            self.assertIn(b"cannot write", done.stderr)
            self.assertEqual(self.files(), before)

    def test_an_interrupted_run_leaves_partial_results(self) -> None:
        words = [ORN, "run", *SMALL, "--size=1000TB"]
        pipe = subprocess.PIPE
        with subprocess.Popen(words, cwd=self.dir, stdout=pipe, stderr=pipe, text=True) as run:
            self.addCleanup(run.kill)
            while not (self.dir / "results").exists() and run.poll() is None:
                time.sleep(0.02)
            time.sleep(0.5)
            run.send_signal(signal.SIGINT)
            self.assertIn("PARTIAL", run.communicate(timeout=60)[0])
        self.assertIs(json.loads(self.files()["summary.json"])["partial"], True)
        self.assertIn(b"Partial results", self.files()["report.html"])
        self.assertEqual([row["fct_s"] for row in self.rows("results/flows.csv")], [""] * 4)

    def test_without_gnuplot_the_page_says_so(self) -> None:
        words = [ORN, "run", *SMALL]
        bare = {**os.environ, "PATH": str(self.dir)}
        done = subprocess.run(words, cwd=self.dir, env=bare, capture_output=True, check=True)
        for text in [done.stderr, self.files()["report.html"]]:
            self.assertIn(b"gnuplot-nox", text)
        self.assertIn(b"4 of 4 finished", self.files()["report.html"])


if __name__ == "__main__":
    unittest.main()
