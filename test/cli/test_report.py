# SPDX-License-Identifier: GPL-2.0-only
"""`orn report`, on a stored result of format version 1."""

import json
import re
import shutil
import unittest
from html.parser import HTMLParser
from xml.etree import ElementTree

from support import ROOT, ProgramTest

SVG = "{http://www.w3.org/2000/svg}"


class Page(HTMLParser):
    """A page's tags, attributes and texts, as a browser would see them."""

    def __init__(self, html: str) -> None:
        super().__init__()
        self.tags: list[str] = []
        self.attributes: list[tuple[str, str]] = []
        self.texts: list[str] = []
        self.feed(html)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.tags.append(tag)
        self.attributes += [(name, value or "") for name, value in attrs]

    def handle_data(self, data: str) -> None:
        self.texts.append(data)


class ReportTest(ProgramTest):
    def setUp(self) -> None:
        super().setUp()
        shutil.copytree(ROOT / "test/data/results-v1", self.dir / "old")
        self.summary = json.loads((self.dir / "old/summary.json").read_text())

    def page(self, path: str = "report/report.html") -> Page:
        return Page((self.dir / path).read_text())

    def texts(self, figure: str) -> list[str]:
        """The texts of a plot, which must be well-formed XML."""
        tree = ElementTree.parse(self.dir / "report" / f"{figure}.svg")
        return ["".join(text.itertext()).strip() for text in tree.iter(f"{SVG}text")]

    def test_version_1_opens_as_a_self_contained_page(self) -> None:
        self.orn("report", "old")
        page = self.page()
        plots = ["fct", "slowdown", "class-fct-p99", "windows", "throughput", "latency", "schedule"]
        ids = [value for name, value in page.attributes if name == "id"]
        self.assertLessEqual({*plots, "queue-node"}, set(ids))
        self.assertEqual(len(ids), len(set(ids)))
        self.assertEqual(page.tags.count("svg"), page.tags.count("figure"))
        for name, value in page.attributes:
            if name.endswith(("href", "src")):
                self.assertTrue(value.startswith("data:") or value[1:] in ids, value)
        for percentile in ["median", "99th percentile", "99.9th percentile"]:
            self.assertIn(percentile, self.texts("fct"))
        self.assertIn("guarantee", self.texts("throughput"))
        self.assertIn("bound without queues", self.texts("latency"))
        for table in ["classes.csv", "fct-by-size.csv", "timeline.csv", "windows.csv"]:
            stored = [{"run": "old", **row} for row in self.rows(f"old/{table}")]
            self.assertEqual(self.rows(f"report/{table}"), stored)

    def test_a_point_lies_where_the_ticks_say(self) -> None:
        self.write(
            "old/fct-by-size.csv",
            "class,bytes_max,bytes_mean,fct_p50_s\nall,1000,1000,1e-6\nall,100000,100000,1e-3\n",
        )
        self.orn("report", "old")
        svg = (self.dir / "report/fct.svg").read_text()
        number = r"([\d.]+)"
        ticks = {
            text: (float(x), float(y))
            for x, y, text in re.findall(
                rf"translate\({number},{number}\)\"[^>]*>\s*<text><tspan[^>]*>([^<]*)<", svg
            )
        }
        marks = re.findall(rf"<use [^>]*translate\({number},{number}\)", svg)
        for (x, y), size, time in zip(marks, ["1 kB", "100 kB"], ["1 µs", "1 ms"], strict=False):
            self.assertAlmostEqual(float(x), ticks[size][0], delta=1)
            # A label's baseline is a little below its tick.
            self.assertAlmostEqual(float(y), ticks[time][1] - 4.5, delta=2)
        self.assertEqual(len(marks), 3, "two points, and one in the legend")

    def test_an_interval_past_zero_keeps_its_top(self) -> None:
        self.write(
            "old/fct-by-size.csv",
            "class,bytes_max,bytes_mean,fct_p50_s,fct_p50_s_ci95\nall,1,1,1,9\nall,10,10,10,0\n",
        )
        self.orn("report", "old")
        svg = (self.dir / "report/fct.svg").read_text()
        (x, _), (_, top) = re.findall(r"<use [^>]*translate\(([\d.]+),([\d.]+)\)", svg)[:2]
        # The first point's bar ends at 1 + 9, level with the second point.
        self.assertIn(f"L{x},{top}", svg)

    def test_labels_stay_text(self) -> None:
        labels = ["=1+1", '`touch x` "a", \'b\'', "<script>&amp;</svg>", "a_b^{c} @d \\n |0| é"]
        for label in labels:
            shutil.copytree(self.dir / "old", self.dir / label)
        self.orn("report", *labels)
        page = self.page()
        self.assertNotIn("script", page.tags)
        self.assertFalse((self.dir / "x").exists())
        self.assertLessEqual(set(labels), set(page.texts))
        self.assertLessEqual(set(labels), set(self.texts("fct-p99")))
        self.assertEqual([r["run"] for r in self.rows("report/runs.csv")], ["'=1+1", *labels[1:]])

    def test_labels_may_be_given(self) -> None:
        self.orn("report", "old", "old", "--label=before", "--label=" + "é" * 200)
        self.assertIn("before", self.texts("throughput"))
        self.assertTrue(any(re.fullmatch("é+…é+", text) for text in self.texts("throughput")))
        self.refused(["report", "old", "old", "--label=one"], "--label", "2 directories")

    def test_json_as_another_tool_saves_it(self) -> None:
        self.summary["design"] = 'é😀\t"/\\'
        self.write("old/summary.json", json.dumps(self.summary, sort_keys=True))
        self.orn("report", "old")
        row = self.rows("report/runs.csv")[0]
        self.assertEqual(row["design"], self.summary["design"])
        self.assertEqual(float(row["throughput"]), self.summary["throughput"])

    def test_the_page_alone(self) -> None:
        for _ in range(2):
            self.orn("report", "old", "--out=page.html")
        self.assertIn("svg", self.page("page.html").tags)
        self.refused(["report", "old", "--out=" + self.write("mine.html", "<p>")], "did not write")
        self.assertEqual((self.dir / "mine.html").read_text(), "<p>")

    def test_a_run_is_not_overwritten(self) -> None:
        self.refused(["report", "old", "--out=old"], "did not write")
        self.simulate("--nodes=4", "--transport=cell", "--pattern=permutation", "--size=1000")
        self.refused(["report", "results", "--out=results"], "results of 'orn run'")

    def test_bad_results_are_refused(self) -> None:
        self.refused(["report"], "DIR")
        self.refused(["report", "nowhere"], "nowhere", "summary.json")
        self.write("old/timeline.csv", "time_s,throughput\n1,0.5\n2,fast\n")
        self.refused(["report", "old"], "timeline.csv", "line 3", "fast")
        (self.dir / "old/classes.csv").unlink()
        self.refused(["report", "old"], "classes.csv")
        for text, cause in [
            (json.dumps(self.summary | {"format_version": 2}), "format_version 2"),
            ("{}", "no valid format_version"),
            ("", "line 1"),
            ('{"format_version": 1,\n"design": "cut', "line 2"),
            ('{"format_version": 1, "a": "\\u12', "4 hex digits"),
            ('{"format_version": 1, "a": [1]}', "flat JSON"),
            ('{"format_version": 1} {', "end of input"),
        ]:
            self.write("old/summary.json", text)
            self.refused(["report", "old"], "summary.json", cause)
        self.assertFalse((self.dir / "report").exists())


if __name__ == "__main__":
    unittest.main()
