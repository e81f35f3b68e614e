# SPDX-License-Identifier: GPL-2.0-only
"""Named systems in a sweep, pooled percentiles, and sweeps in `orn report`."""

import math
import random
import shutil
import statistics
import unittest

from support import ROOT, ProgramTest

POISSON = ["--cdf=sizes.txt", "--duration=30us"]
CASES = [
    "--case=EBS: --nodes=9 --transport=cell",
    "--case=Big cells, 2:1 : --transport=cell --cell=216 --order=1 --uplinks=2",
    "--case=Switch: --network=packet --transport=udp",
]
NAMES = ["EBS", "Big cells, 2:1", "Switch"]


class CasesTest(ProgramTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("sizes.txt", "100 0\n2000 0.8\n8000 1\n")

    def curves(self, path: str) -> dict[str, list[list[float]]]:
        """The labelled sets of a plot's data."""
        sets = (self.dir / path).read_text().split("# index ")[1:]
        return {
            lines[0].split(": ", 1)[1]: [list(map(float, row.split())) for row in lines[1:] if row]
            for lines in (each.splitlines() for each in sets)
            if ": " in lines[0]
        }

    def test_cases_run_the_same_flows_and_share_one_ideal(self) -> None:
        limits = ["--short-flows=1500", "--long-flows=3kB", "--tail=90"]
        done = self.call("sweep", *CASES, *POISSON, *limits, "--vary=load=0.1,0.2", "--runs=2")
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertNotIn("same flows", done.stderr)
        runs = self.rows("sweep/sweep.csv")
        self.assertEqual([run["case"] for run in runs[::4]], NAMES)
        pools: dict[str, list[dict[str, str]]] = {name: [] for name in NAMES}
        for run in runs:
            if run["load"] == "0.2":
                pools[run["case"]] += self.rows(f"sweep/{run['directory']}/flows.csv")
        for column in ["src", "dst", "bytes", "start_s"]:
            self.assertEqual(len({tuple(f[column] for f in pool) for pool in pools.values()}), 1)
        ideals = [[float(flow["ideal_s"]) for flow in same] for same in zip(*pools.values())]
        self.assertTrue(all(len(set(each)) > 1 for each in ideals))
        times, slowdowns = (self.curves(f"sweep/{n}.dat") for n in ["short-fct-p90", "long-slowdown-p50"])
        for name, pool in pools.items():
            short = [float(flow["fct_s"]) for flow in pool if int(flow["bytes"]) <= 1500]
            tail = statistics.quantiles(short, n=10, method="inclusive")[-1]
            self.assertEqual([x for x, _ in times[name]], [0.1, 0.2])
            self.assertAlmostEqual(times[name][1][1] / tail, 1)
            median = statistics.median(
                float(flow["fct_s"]) / min(ideal)
                for flow, ideal in zip(pool, ideals)
                if int(flow["bytes"]) >= 3000
            )
            self.assertAlmostEqual(slowdowns[name][1][1] / median, 1)

        self.orn("report", "sweep", *limits)
        self.assertEqual(self.rows("report/percentiles.csv"), self.rows("sweep/percentiles.csv"))
        # Runs share an ideal too: of two with the same times, neither has the lower slowdown.
        shutil.copytree(self.dir / "sweep" / runs[0]["directory"], self.dir / "a")
        shutil.copytree(self.dir / "a", self.dir / "b")
        summary = (self.dir / "a/summary.json").read_text()
        self.write("b/summary.json", summary.replace("100Gbps", "200Gbps"))
        flows = self.rows("a/flows.csv")
        halved = [flow | {"ideal_s": str(float(flow["ideal_s"]) / 2)} for flow in flows]
        self.write("b/flows.csv", "".join(",".join(row) + "\n" for row in [flows[0].keys(), *(f.values() for f in halved)]))
        self.orn("report", "a", "b", "--out=both")
        own = [2 * float(row["slowdown_p50"]) for row in self.rows("a/fct-by-size.csv")]
        for curve in self.curves("both/slowdown-p50.dat").values():
            for (_, drawn), expected in zip(curve, own, strict=True):
                self.assertAlmostEqual(drawn / expected, 1)

    def test_other_flows_are_pointed_out(self) -> None:
        words = ["sweep", "--transport=cell", "--size=1kB", "--case=a: --nodes=4"]
        self.assertIn("same flows", self.call(*words, "--case=b: --nodes=9").stderr)
        self.assertIn("same flows", (self.dir / "sweep/report.html").read_text())

    def test_sweeps_are_overlaid(self) -> None:
        words = ["sweep", "--nodes=9", "--transport=cell", POISSON[0], "--duration=200us"]
        self.orn(*words, "--vary=load=0.1,0.2", "--out=a")
        self.orn(*words, "--vary=load=0.15,0.6", "--out=b", "--rate=50Gbps")
        self.orn("report", "a", "b", "--label=fast", "--label==slow")
        curves = self.curves("report/carried-load.dat")
        for label, sweep in [("fast", "a"), ("=slow", "b")]:
            for (x, y), run in zip(curves[label], self.rows(f"{sweep}/sweep.csv"), strict=True):
                self.assertEqual(x, float(run["load"]))
                self.assertAlmostEqual(y, float(run["carried_load"]))
        self.assertEqual([x for x, _ in curves["not steady"]], [0.6])
        self.orn("sweep", "--nodes=4", "--transport=cell", "--vary=size=1kB", "--out=c")
        self.refused(["report", "a", "c"], "same option")
        self.refused(["report", "a", "a/runs/load=0.1,run=1"], "either sweeps or runs")

    def store(self, points: list[list[list[float | None]]]) -> list[dict[str, str]]:
        """Reports on a sweep as release 1.0.0 stored it, with these completion times in its runs."""
        table = "load,rng_run,status,error,directory\n"
        for point, runs in enumerate(points):
            for number, times in enumerate(runs):
                place = f"runs/{point}-{number}"
                shutil.copytree(ROOT / "test/data/results-v1", self.dir / "old" / place)
                rows = "".join(f"0,1,100,0,{'' if t is None else t},1\n" for t in times)
                self.write(f"old/{place}/flows.csv", "src,dst,bytes,start_s,fct_s,ideal_s\n" + rows)
                table += f"{point},{number},ok,,{place}\n"
        self.write("old/sweep.csv", table)
        self.orn("report", "old")
        return [row for row in self.rows("report/percentiles.csv") if row["sizes"] == "short"]

    def test_too_few_flows_give_no_percentile(self) -> None:
        enough: list[float | None] = [1.0] * 250
        lost: list[float | None] = [1.0] * 240 + [None] * 10
        rows = self.store([[enough, enough], [enough, enough[1:]], [enough, lost], [enough[:9], []]])
        self.assertEqual([row["fct_s"] for row in rows], ["1", "1", "1", "", "1", "", "", ""])
        self.assertEqual(self.curves("report/short-fct-p99.dat"), {})
        self.assertEqual((self.dir / "report/short-fct-p99.dat").read_text().count("\n0 1\n"), 1)

    def test_intervals_cover_the_truth_although_a_runs_flows_are_alike(self) -> None:
        # Times are log-normal with a median of 1, and half of the variance is common to a run.
        draw = random.Random(1)

        def run() -> list[float | None]:
            common = draw.gauss(0, 1)
            return [math.exp(common + draw.gauss(0, 1)) for _ in range(100)]

        rows = self.store([[run() for _ in range(6)] for _ in range(60)])[::2]
        ends = [(float(row["fct_low_s"]), float(row["fct_high_s"])) for row in rows]
        # At 95%, fewer than 52 of 60 happens once in 350 times; independent flows would give 15.
        self.assertGreaterEqual(sum(low <= 1 <= high for low, high in ends), 52)
        # The mean of six runs' logarithms is known to about 2.57 / sqrt(6).
        width = statistics.median(math.log(high / low) / 2 for low, high in ends)
        self.assertAlmostEqual(width, 2.57 / math.sqrt(6), delta=0.25)

    def test_bad_cases_are_refused(self) -> None:
        for words, cause in [
            (["--case=--preset=shale"], "NAME: "),
            (["--case=a: --order=1", "--case=a: --order=2"], "twice"),
            (["--case=a:", "--case=b: --oder=1"], "--case=b: --oder=1"),
            (["--case=a: --order=1", "--vary=order=1,2"], "varied too"),
            (["--case=a: --out=x"], "whole sweep"),
            (["--case=a: --flows='x"], "quote"),
            (["--case=a: --help"], "no place"),
            (["--tail=0.99"], "--tail=0.99"),
        ]:
            self.refused(["sweep", *words], cause)
        self.assertFalse((self.dir / "sweep").exists())


if __name__ == "__main__":
    unittest.main()
