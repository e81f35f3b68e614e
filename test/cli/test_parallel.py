# SPDX-License-Identifier: GPL-2.0-only
"""Results are the same on any number of threads and ranks."""

import json
import os
import shlex
import subprocess
import unittest

from support import ORN, ProgramTest

MPIRUN = shlex.split(os.environ.get("ORN_MPIRUN", ""))
SMALL_SHARDS = "--ns3::OrnCircuitChannel::MinNodesPerThread=1"
RUNS = [
    ["--nodes=27", "--size=60kB", "--trace-flows=0,26"],
    ["--nodes=25", "--pattern=incast", "--size=30kB", "--buffer=24", "--tcp=dctcp", "--ecn=2"],
    ["--nodes=49", "--schedule=vbs", "--timing=strict", "--transport=udp", "--size=9kB"],
    ["--nodes=30", "--flow-control=hop-by-hop", "--routing=shortest-queue", "--size=20kB"],
    ["--preset=shoal-feedback", "--nodes=21", "--transport=cell", "--pattern=all-to-all", "--size=900"],
    ["--nodes=256", "--routing=spray", "--transport=cell", "--uplinks=2", "--slots=500"],
    ["--nodes=16", "--size=20kB", "--failures=failures.csv", "--node-delays=delays.csv"],
    ["--nodes=16", "--order=1", "--urgent-order=2", "--size=120kB"],
    ["--preset=ebs", "--transport=cell", "--duration=40us", "--measure=9us:30us"],
    ["--nodes=16", "--flow-control=end-to-end", "--queue=short-first", "--pattern=incast", "--size=90kB"],
    ["--nodes=9", "--hosts-per-node=2", "--packet-buffer=9", "--packet-ecn=3", "--tcp=dctcp", "--size=60kB"],
]


class ParallelTest(ProgramTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("failures.csv", "node,peer,down_s,up_s\n3,,1e-6,4e-6\n2,14,0,\n")
        self.write("delays.csv", "node,delay_s\n1,50e-9\n12,7e-9\n")

    def results(self, words: list[str], ranks: int = 1) -> dict[str, object]:
        start = [*MPIRUN, "-np", str(ranks)] if ranks > 1 else []
        options = [*words, SMALL_SHARDS, "--report=false", f"--ranks={ranks}"]
        options += ["--link-table", "--flow-times"]
        subprocess.run(
            [*start, ORN, "run", *options], cwd=self.dir, check=True, capture_output=True, timeout=600
        )
        out = self.dir / "results"
        files: dict[str, object] = {path.name: path.read_text() for path in out.glob("*.csv")}
        self.assertIn("flows.csv", files)
        summary = json.loads((out / "summary.json").read_text())
        self.assertGreater(summary["cells_delivered"], 0)
        del summary["wall_s"]
        return {**summary, **files}

    def test_threads(self) -> None:
        for words in RUNS:
            with self.subTest(words=words):
                self.assertEqual(self.results([*words, "--threads=2"]), self.results(words))

    @unittest.skipUnless(MPIRUN, "needs an ns-3 with MPI: ./orn test --mpi")
    def test_ranks(self) -> None:
        for index, words in enumerate(RUNS):
            delayed = [*words, "--delay=100ns"]
            with self.subTest(words=words):
                self.assertEqual(self.results(delayed, 2 + index % 3), self.results(delayed))
        both = [*RUNS[3], "--delay=56.32ns"]
        self.assertEqual(self.results([*both, "--threads=2"], 2), self.results(both))

    @unittest.skipUnless(MPIRUN, "needs an ns-3 with MPI: ./orn test --mpi")
    def test_script_with_ipv6_on_both_simulators(self) -> None:
        def received(ranks: int, simulator: str) -> list[str]:
            words = [os.environ["ORN_RANKS_SCRIPT"], f"--SimulatorImplementationType={simulator}"]
            start = [*MPIRUN, "-np", str(ranks)]
            return sorted(subprocess.check_output(start + words, text=True, timeout=120).splitlines())

        alone = received(1, "ns3::DistributedSimulatorImpl")
        self.assertEqual([line.split()[1] for line in alone], ["40"] * 9)
        for simulator in "ns3::DistributedSimulatorImpl", "ns3::NullMessageSimulatorImpl":
            with self.subTest(simulator=simulator):
                self.assertEqual(received(3, simulator), alone)

    @unittest.skipUnless(MPIRUN, "needs an ns-3 with MPI: ./orn test --mpi")
    def test_ranks_need_delay(self) -> None:
        with self.assertRaises(subprocess.CalledProcessError) as refusal:
            self.results([], 2)
        self.assertEqual(refusal.exception.stderr.count(b"lookahead"), 1)


if __name__ == "__main__":
    unittest.main()
