# SPDX-License-Identifier: GPL-2.0-only
"""Each plot as a PDF, with the script and the data that draw it."""

import re
import shutil
import subprocess
import unittest

from support import ROOT, ProgramTest


class PrintTest(ProgramTest):
    def setUp(self) -> None:
        super().setUp()
        shutil.copytree(ROOT / "test/data/results-v1", self.dir / "old")
        self.report = self.dir / "report"

    def gnuplot(self, script: str) -> None:
        subprocess.run(["gnuplot", "-d", script], cwd=self.report, check=True)

    def test_the_script_redraws_each_pdf(self) -> None:
        self.orn("report", "old")
        plots = list(self.report.glob("*.svg"))
        self.assertGreater(len(plots), 7)
        for plot in plots:
            pdf = plot.with_suffix(".pdf")
            before = pdf.read_bytes()
            pdf.unlink()
            self.gnuplot(plot.stem + ".gp")
            undated = re.sub(rb"/CreationDate \(.*?\)", lambda m: b" " * len(m[0]), pdf.read_bytes())
            self.assertEqual(undated, before, plot.stem)
            self.assertIn("size 3.33in", plot.with_suffix(".gp").read_text())

    def test_curves_differ_without_colour(self) -> None:
        self.orn("report", *["old"] * 5, *(f"--label={label}" for label in "abcde"))
        dashes = re.findall(r" dt (\S+)", (self.report / "throughput.gp").read_text())
        self.assertEqual((len(dashes), len(set(dashes))), (6, 6), "five runs and the guarantee")

    def test_labels_stay_text(self) -> None:
        labels = ["`touch x`", "\";system('touch x');\"", "a_b^{c} @d \\1 '7 5%"]
        self.orn("report", *["old"] * 3, *(f"--label={label}" for label in labels))
        script = (self.report / "throughput.gp").read_text()
        (self.report / "print.gp").write_text(
            'set print "labels"\n'
            + "".join(f"print {text}\n" for text in re.findall(r' title (".*")', script)[1:4])
        )
        self.gnuplot("throughput.gp")
        self.gnuplot("print.gp")
        self.assertEqual((self.report / "labels").read_text().splitlines(), labels)
        self.assertEqual(list(self.dir.rglob("x")), [])


if __name__ == "__main__":
    unittest.main()
