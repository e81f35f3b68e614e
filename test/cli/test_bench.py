# SPDX-License-Identifier: GPL-2.0-only
"""The benchmark's arithmetic and refusals. How fast anything is, is not tested."""

import re
import unittest

from support import ProgramTest


class BenchTest(ProgramTest):
    def test_each_line_is_a_ratio_of_its_figures(self) -> None:
        output = self.orn("bench", "--only=certify", "--repeat=1")
        lines = re.findall(r"(\S+) / (\d\S*) +\w+ *= (\S+)", output)
        self.assertEqual(len(lines), 10)
        for first, second, ratio in lines:
            self.assertGreater(float(first), 0)
            self.assertAlmostEqual(float(first) / float(second) / float(ratio), 1, delta=0.01)

    def test_the_bare_loop_simulates_what_the_engine_does(self) -> None:
        for radix, order in ((16, 2), (4, 3)):
            bare = float(self.orn("bench", f"--bare={radix},{order},10000"))
            design = [f"--nodes={radix**order}", f"--order={order}", "--routing=spray"]
            run = self.simulate(*design, "--transport=cell", "--size=1GB", "--slots=10000")
            self.assertAlmostEqual(bare / run["throughput"], 1, delta=0.02)

    def test_a_failing_peer_is_reported(self) -> None:
        (self.dir / self.write("peer", "#!/bin/sh\necho broken >&2\nexit 3\n")).chmod(0o755)
        self.refused(["bench", "--only=shale", "--shale=./peer"], "status 3", "broken")

    def test_opera_sim_gets_its_files_and_its_flows_are_counted(self) -> None:
        # It finishes each flow twice, if it is given a topology of 648 hosts.
        peer = """#!/bin/sh\nhead -1 "$2" | grep -q '^648 6 6 108$' && sed 's/^/FCT /;p' "$4"\n"""
        (self.dir / self.write("peer", peer)).chmod(0o755)
        self.write("flows.csv", "src,dst,bytes,start_s\n0,647,900,0\n5,9,900,0.1\n5,9,900,0.3\n")
        words = ["--only=opera-sim", "--opera-sim=./peer", "--opera-flows=flows.csv", "--repeat=1"]
        self.assertRegex(self.orn("bench", *words), r"flows finished +4 / 2 ")

    def test_refusals(self) -> None:
        self.refused(["bench", "--only=everything"], "--only=everything", "certify")
        self.refused(["bench", "--bare=6,2,100"], "power of two")
        self.refused(["bench", "--only=shale"], "needs --shale")
        self.refused(["bench", "--bare-loop=absent"], "--bare-loop=absent")


if __name__ == "__main__":
    unittest.main()
