# SPDX-License-Identifier: GPL-2.0-only
"""What cannot run is refused before the work begins, and a long run is not silent."""

import os
import resource
import signal
import subprocess
import time
import unittest
from collections.abc import Callable
from pathlib import Path

from support import ORN, ProgramTest

CELLS = ["--transport=cell", "--size=1kB"]
ENDLESS = ["--nodes=4", "--transport=cell", "--size=1000TB"]


class EarlyTest(ProgramTest):
    def refused_within(self, megabytes: int, words: list[str], *causes: str) -> None:
        """A refusal that came only after the work would run out of this memory first."""

        def limit() -> None:
            resource.setrlimit(resource.RLIMIT_AS, (megabytes * 10**6,) * 2)

        done = subprocess.run(
            [ORN, *words],
            cwd=self.dir,
            capture_output=True,
            text=True,
            preexec_fn=limit,
            check=False,
        )
        self.assertEqual(done.returncode, 2, done.stderr)
        for cause in causes:
            self.assertIn(cause, done.stderr)

    def start(self, *words: str) -> subprocess.Popen[str]:
        process = subprocess.Popen([ORN, *words], cwd=self.dir, stderr=subprocess.PIPE, text=True)
        self.addCleanup(process.communicate)
        self.addCleanup(process.kill)
        return process

    def until(self, condition: Callable[[], object]) -> None:
        deadline = time.monotonic() + 60
        while not condition():
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.02)

    def test_arithmetic_comes_before_the_nodes(self) -> None:
        self.refused_within(500, ["run", "--nodes=2000000", *CELLS], "queues")
        large = ["run", "--nodes=1048576", "--order=5", *CELLS]
        for words, cause in [
            (["--routing=spray", "--timing=strict"], "strict timing"),
            (["--urgent-order=1"], "queues"),
            (["--failures=none.csv"], "none.csv"),
            (["--mtu=9"], "--mtu=9"),
            (["--network=packet"], "--transport=cell"),
            (["--RngRun=1"], "1048576 nodes need at least"),
        ]:
            self.refused_within(500, [*large, *words], cause)
        self.refused_within(500, ["run", "--nodes=11000", "--trace-flows=11000"], "no TCP flow")

    def test_memory_is_estimated_first(self) -> None:
        pairs = ["--nodes=9000", "--pattern=all-to-all"]
        causes = ["80991000 flows need at least", "may have 1.0 GB", "fewer --nodes"]
        self.refused_within(1000, ["run", *pairs, *CELLS], *causes)
        self.refused_within(1000, ["flows", *pairs], *causes)
        self.refused_within(1000, ["run", "--nodes=40000"], "IP stacks", "--transport=cell")
        self.write("sizes", "1000 1\n")
        arrivals = ["run", "--cdf=sizes", "--load=1", "--duration=100ms"]
        self.refused_within(1000, arrivals, "flows need at least", "lower --duration")

    def test_flows_that_never_started(self) -> None:
        self.write("late.csv", "src,dst,bytes,start_s\n0,1,900,2\n1,2,900,3\n")
        run = ["run", "--flows=late.csv", "--transport=cell", "--report=false"]
        said = self.call(*run, "--stop=1ms").stderr
        self.assertIn("none of the 2 flows had started when the run stopped at 1ms", said)
        self.assertIn("the first starts at 2s", said)
        self.assertIn("1 of the 2 flows had not started", self.call(*run, "--stop=2.5s").stderr)
        self.assertNotIn("started", self.call(*run, "--stop=4s").stderr)

    def test_a_long_run_holds_its_directory_and_logs_progress(self) -> None:
        first = self.start("run", *ENDLESS, "--tcp=bbr")
        assert first.stderr is not None
        # The warning comes as the simulation begins. The wait for a line then takes no processor.
        self.assertIn("--tcp=bbr", first.stderr.readline())
        time.sleep(0.2)
        first.send_signal(signal.SIGSTOP)
        self.refused(["run", "--nodes=4", *CELLS], "--out=results: another process")
        time.sleep(5)
        first.send_signal(signal.SIGCONT)
        self.assertRegex(first.stderr.readline(), r"^progress: \d+%, [\d.]+ ms simulated")
        first.kill()
        first.wait()
        self.simulate("--nodes=4", *CELLS, "--report=false")

    def test_runs_die_with_their_sweep(self) -> None:
        sweep = self.start("sweep", *ENDLESS)
        self.until(lambda: list(self.dir.glob("sweep/runs/*")))
        self.refused(["sweep", "--nodes=4", *CELLS], "another process")

        def state(process: Path) -> list[str]:
            try:
                return (process / "stat").read_text().rsplit(")", 1)[1].split()[:2]
            except OSError:
                return ["Z", ""]

        def children() -> list[Path]:
            processes = Path("/proc").glob("[0-9]*")
            return [each for each in processes if state(each)[1] == str(sweep.pid)]

        self.until(children)
        [child] = children()
        sweep.kill()
        try:
            self.until(lambda: state(child)[0] == "Z")
        except AssertionError:
            os.kill(int(child.name), signal.SIGKILL)
            raise


if __name__ == "__main__":
    unittest.main()
