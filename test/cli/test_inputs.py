# SPDX-License-Identifier: GPL-2.0-only
"""Users' files, through the program: what is read, and what is said about it."""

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
                "0,0,1,100,0.000000000000,tcp,bbr",
                "70,2,0,400,0.000000000000,,",
                "2,8,0,300,0.000001000000,tcp,vegas",
                "1,1,2,200,0.000002000000,,",
            ],
        )
        summary = self.simulate("--report=false", *lists)
        self.assertEqual((summary["nodes"], summary["flows_finished"]), (9, 4))
        self.refused(["run", "--nodes=4", *lists], "b.csv, line 2: node 8 is out of range")
        self.refused(["flows", "--flows=-", "--flows=-"], "only once")


if __name__ == "__main__":
    unittest.main()
