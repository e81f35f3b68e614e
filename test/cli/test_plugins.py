# SPDX-License-Identifier: GPL-2.0-only
"""--plugin, with the plug-ins of examples/external. CTest names their directory in $ORN_PLUGINS."""

import json
import os
import re
import shlex
import shutil
import unittest
from pathlib import Path

from support import ROOT, ProgramTest

PLUGINS = Path(os.environ["ORN_PLUGINS"])
DESIGN = "--plugin=design-plugin.so"
BINARY = ["--nodes=16", "--schedule=digits", "--ns3::DigitSchedule::Base=2", DESIGN]
# The command, and the lines after it that start with an option.
TRY = re.compile(r"^// Try: orn (sweep .*(?:\n// +--.*)*)", re.MULTILINE)
# The names that a file gives its classes.
NAMES = re.compile(r'(?:OrnAlias \w+|TypeId)\(\s*"([^"]+)"')
MEASURED = ("slots", "cells_delivered", "mean_hops", "latency_slots_mean", "queue_cells_max")


class PluginTest(ProgramTest):
    def setUp(self) -> None:
        super().setUp()
        for plugin in PLUGINS.glob("*-plugin.so"):
            (self.dir / plugin.name).symlink_to(plugin)

    def test_each_plugin_works_as_its_comment_says(self) -> None:
        sources = sorted((ROOT / "examples/external").glob("*-plugin.cc"))
        self.assertTrue(sources)
        for source in sources:
            with self.subTest(source.name):
                found = TRY.search(source.read_text())
                assert found, "it has no line '// Try: orn sweep ...'"
                words = [*shlex.split(found[1].replace("\n//", " ")), f"--out={source.stem}"]
                self.orn(*words)
                runs = self.rows(f"{source.stem}/sweep.csv")
                self.assertTrue(runs)
                for run in runs:
                    self.assertEqual(run["plugin"], f"{source.stem}.so")
                    self.assertGreater(int(run["flows_finished"]), 0)
                # The command really needs the plug-in.
                without = [word for word in words if not word.startswith("--plugin=")]
                self.assertNotEqual(self.call(*without).returncode, 0)
                self.expect_other_results(runs, without, NAMES.findall(source.read_text()))
                self.assertLess(len(source.read_text().splitlines()), 100)

    def expect_other_results(
        self, runs: list[dict[str, str]], words: list[str], names: list[str]
    ) -> None:
        """Some run with the named classes differs from all runs with built-in ones."""
        named = re.compile(r"(?<![\w-])(" + "|".join(map(re.escape, names)) + r")(?![\w-])")
        shutil.rmtree(self.dir / "usual", ignore_errors=True)
        self.orn(*(word for word in words[:-1] if not named.search(word)), "--out=usual")
        outcomes: dict[bool, set[tuple[str, ...]]] = {False: set(), True: set()}
        for run in runs + self.rows("usual/sweep.csv"):
            own = any(named.search(value) for key, value in run.items() if key != "plugin")
            times = [value for key, value in sorted(run.items()) if key.startswith("fct")]
            outcomes[own].add((*(run[key] for key in MEASURED), *times))
        self.assertTrue(outcomes[True] - outcomes[False], "the plug-in changes no result")

    def test_schedule(self) -> None:
        rows = [",".join(str((node + shift) % 16) for node in range(16)) for shift in (1, 2, 4, 8)]
        self.assertEqual(self.orn("schedule", "--csv", *BINARY).splitlines(), rows)

    def test_certify(self) -> None:
        # Without a relay, a shift by 1 has one slot in four.
        rows = [",".join(str(int(to == (node + 1) % 16)) for to in range(16)) for node in range(16)]
        words = ["--routing=ns3::NearRelayRouting[Relays=1]", "--demand=shift.csv", "--json"]
        self.write("shift.csv", "\n".join(rows))
        self.assertEqual(json.loads(self.orn("certify", *BINARY, *words))["throughput"], "1/4")

    def test_run_and_sweep(self) -> None:
        # A shift by 8 takes one hop, or four by the next node: 1, then 1 + 2 + 4.
        words = [*BINARY, "--pattern=shift", "--shift=8", "--size=10kB", "--transport=cell"]
        summary = self.simulate(*words, DESIGN, "--routing=near-relay[Relays=1]")
        self.assertEqual(summary["mean_hops"], 1)
        words += ["--vary=ns3::NearRelayRouting::Relays=1,2", "--routing=near-relay"]
        self.orn("sweep", *words)
        direct, relayed = (float(run["mean_hops"]) for run in self.rows("sweep/sweep.csv"))
        self.assertEqual(direct, 1)
        # Four standard deviations of the mean of 3,088 cells.
        self.assertAlmostEqual(relayed, 2.5, delta=4 * 1.5 / 3088**0.5)

    def test_help_lists_the_classes(self) -> None:
        self.assertNotIn("near-relay", self.orn("run", "--help"))
        self.assertIn("near-relay", self.orn("run", "--help", DESIGN))

    def test_files_that_do_not_load(self) -> None:
        self.refused(["run", "--plugin=none.so"], "--plugin=none.so", "No such file")
        self.write("text.so", "text\n" * 100)
        self.refused(["certify", "--plugin=text.so"], "--plugin=text.so", "invalid ELF header")
        whole = (PLUGINS / "design-plugin.so").read_bytes()
        (self.dir / "cut.so").write_bytes(whole[:5000])
        self.refused(["schedule", "--plugin=cut.so"], "--plugin=cut.so")
        self.refused(["run", "--plugin"], "--plugin needs a value")
        self.refused(["sweep", "--vary=plugin=design-plugin.so"], "cannot be varied")

    def test_two_classes_of_one_name(self) -> None:
        shutil.copy(PLUGINS / "design-plugin.so", self.dir / "copy.so")
        self.refused(["run", DESIGN, "--plugin=copy.so"], "ns3::DigitSchedule")


if __name__ == "__main__":
    unittest.main()
