# SPDX-License-Identifier: GPL-2.0-only
"""`orn flows`: converting flow lists and generating workloads."""

import csv
import io
import subprocess
import unittest
from decimal import Decimal

from support import ORN, ROOT, ProgramTest

SAMPLES = ROOT / "test" / "data"
PUBLIC = ROOT.parent / "shared" / "data"
SAMPLE_FLOWS = """id,src,dst,bytes,start_s
0,0,5,1500,0.000000000000
1,3,1,2000000,0.000002500000
2,7,2,64,0.001250000000
3,4,6,5000000000,1.500000000000
"""
PAYLOAD_RATE = 52 / 5.632e-9


class FlowsTest(ProgramTest):
    def flows(self, *words: str) -> list[dict[str, str]]:
        return list(csv.DictReader(io.StringIO(self.orn("flows", *words))))

    def pairs(self, *words: str) -> list[tuple[int, int]]:
        return [(int(row["src"]), int(row["dst"])) for row in self.flows(*words)]

    def test_every_format_gives_the_same_flows_and_is_named(self) -> None:
        for name, taken, unit in [
            ("native.csv", "csv", "s"),
            ("shale.csv", "shale", "s"),
            ("hpcc.txt", "hpcc", "s"),
            ("hpcc-no-port.txt", "hpcc", "s"),
            ("hpcc-stop.txt", "hpcc", "s"),
            ("parsimon.txt", "parsimon", "s"),
            ("opera.txt", "opera", "ns"),
            ("htsim.cm", "htsim", "ps"),
            ("basic-sim.csv", "basic-sim", "ns"),
        ]:
            with self.subTest(name):
                path = self.write("list", (SAMPLES / "flows" / name).read_text())
                done = self.call("flows", f"--flows={path}")
                self.assertEqual(done.stdout, SAMPLE_FLOWS)
                self.assertIn(f"format {taken}, sizes in bytes, start times in {unit};", done.stderr)
                self.assertEqual(
                    self.orn("flows", f"--flows={path}", f"--flow-format={taken}"), SAMPLE_FLOWS
                )

    def test_pipes_are_read(self) -> None:
        for path in ["-", "/dev/stdin"]:
            done = subprocess.run(
                [ORN, "flows", f"--flows={path}"],
                input=SAMPLE_FLOWS.encode("utf-16"),
                capture_output=True,
                check=True,
            )
            self.assertEqual(done.stdout.decode(), SAMPLE_FLOWS)

    def test_options_settle_what_a_file_leaves_open(self) -> None:
        path = self.write("m.cm", "Nodes 4\nConnections 1\n1->2 start 7 size 0\n")
        (row,) = self.flows(f"--flows={path}", "--flow-time-unit=us", "--size=2kB")
        self.assertEqual((row["bytes"], Decimal(row["start_s"])), ("2000", Decimal("7e-6")))

    def test_results_are_a_flow_list(self) -> None:
        path = self.write(
            "flows.csv",
            "id,src,dst,bytes,start_s,fct_s,bytes_delivered,transport,tcp,ideal_s\n"
            "4,0,1,9,1e-06,,0,tcp,bbr,1e-7\n9,1,0,9,0.5,0.25,9,cell,,1e-7\n",
        )
        self.assertEqual(
            self.orn("flows", f"--flows={path}"),
            "id,src,dst,bytes,start_s,transport,tcp\n"
            "4,0,1,9,0.000001000000,tcp,bbr\n9,1,0,9,0.500000000000,cell,\n",
        )

    def test_poisson_load_follows_the_link_and_reads_back(self) -> None:
        cdf = "--cdf=" + self.write("sizes", "1000 0\n3000 1\n")
        for link, rate in [
            (["--rate=100Gbps"], PAYLOAD_RATE),
            (["--guard=0", "--rate=200Gbps"], 25e9 * 52 / 64),
            (["--uplinks=2", "--order=1"], 2 * PAYLOAD_RATE),
        ]:
            words = [cdf, "--nodes=9", "--load=0.25", "--duration=1ms", *link]
            offered = sum(int(row["bytes"]) for row in self.flows(*words))
            # At least 10,000 flows, so 0.01 is four standard deviations.
            self.assertAlmostEqual(offered / (9 * rate * 1e-3), 0.25, delta=0.01)
        text = self.orn("flows", *words)
        self.assertEqual(self.orn("flows", f"--flows={self.write('again', text)}"), text)

    def test_forms_of_a_distribution_draw_the_same_flows(self) -> None:
        drawn = {
            self.orn("flows", f"--cdf={path}", "--load=0.1", "--duration=1ms")
            for path in (SAMPLES / "sizes").iterdir()
        }
        self.assertEqual(len(drawn), 1)

    def test_the_run_number_decides(self) -> None:
        poisson = [f"--cdf={SAMPLES}/sizes/packets.txt", "--load=0.1", "--duration=1ms"]
        for words in [["--nodes=64"], ["--pattern=incast", "--senders=8"], poisson]:
            first = self.flows("--RngRun=2", *words)
            self.assertEqual(self.flows("--RngRun=2", *words), first)
            self.assertNotEqual(self.flows("--RngRun=3", *words), first)

    def test_patterns(self) -> None:
        self.assertEqual([row["bytes"] for row in self.flows()], ["1000000"] * 64)
        self.assertEqual(
            self.pairs("--pattern=shift", "--shift=2", "--nodes=3"), [(0, 2), (1, 0), (2, 1)]
        )
        self.assertEqual(self.pairs("--pattern=incast", "--nodes=3"), [(1, 0), (2, 0)])
        hot = self.pairs("--pattern=hot-spot", "--hot-share=0.5", "--nodes=10")
        self.assertEqual([dst for _, dst in hot].count(0), 5)
        worst = self.pairs("--pattern=worst-case", "--nodes=9", "--routing=direct")
        self.assertEqual(sorted(dst for _, dst in worst), list(range(9)))

    def test_output_reads_back_for_every_pattern(self) -> None:
        for pattern in ["permutation", "all-to-all", "incast", "hot-spot", "shift"]:
            text = self.orn("flows", f"--pattern={pattern}", "--nodes=7")
            self.assertEqual(self.orn("flows", f"--flows={self.write('again', text)}"), text)

    def test_refusals(self) -> None:
        flows = f"--flows={SAMPLES}/flows/native.csv"
        cdf = f"--cdf={SAMPLES}/sizes/packets.txt"
        for words, *causes in [
            (["--flows=absent"], "absent: cannot open"),
            (["--flows=."], "is a directory"),
            ([f"--flows={ORN}"], "line 1", "binary"),
            ([flows, "--nodes=6"], "native.csv, line 4: node 7", "--nodes=8"),
            ([flows, "--flow-format=pcap"], "must be one of auto, csv"),
            ([flows, "--flow-format=hpcc"], "line 2", "number of flows"),
            ([flows, cdf], "choose one workload"),
            ([flows, "--pattern=shift"], "choose one workload"),
            ([flows, "--load=0.1"], "--load=0.1: applies only"),
            ([flows, "--size=9"], "--size=9: applies only"),
            ([cdf, "--size=9"], "gives the sizes"),
            ([cdf, "--load=0.1"], "needs --load and --duration"),
            ([cdf, "--load=30", "--duration=1ms"], "30% is 0.3"),
            ([cdf, "--load=0.1", "--duration=1ps"], "no flow arrives"),
            ([cdf, "--load=0.1", "--duration=10000"], "--duration=10000", "past the limit"),
            (["--duration=1ms"], "applies only to --cdf"),
            (["--senders=3"], "applies only to --pattern=incast"),
            (["--pattern=incast", "--senders=64"], "must be from 1 to 63"),
            (["--pattern=shift", "--shift=0"], "must be from 1 to 63"),
            (["--pattern=shift", "--load=0.1"], "a flow list cannot hold"),
            (["--pattern=ring"], "must be one of permutation"),
            (["--size=0"], "at least 1 byte"),
        ]:
            with self.subTest(words):
                self.refused(["flows", *words], *map(str, causes))

    @unittest.skipUnless(PUBLIC.is_dir(), "the public workload files are absent")
    def test_public_files(self) -> None:
        for name, count, first in [
            ("flows_1percLLload_1sec_648hosts.htsim", 4361, "0,238,606,27563,0.000058056000"),
            ("perm_32n_32c_2MB.cm", 32, "1,19,0,2000000,0.000000000000"),
            ("tcp_flow_schedule.csv", 88, "0,30,34,6674153,0.059758735000"),
            ("hpcc_flow.txt", 2, "0,2,1,200000000,2.000000000000"),
        ]:
            lines = self.orn("flows", f"--flows={PUBLIC / name}").splitlines()
            self.assertEqual((len(lines) - 1, lines[1]), (count, first))
        for name, unit in [
            ("CDF_aditya.txt", 1460),
            ("CDF_datamining.txt", 1460),
            ("fs_pfabric_web_search_cdf.txt", 1),
            ("FB_Hadoop_Inter_Rack_FlowCDF.csv", 1),
        ]:
            lines = (PUBLIC / name).read_text().replace(",", " ").splitlines()
            rows = [(float(line.split()[0]) * unit, float(line.split()[-1])) for line in lines]
            mean = sum((a[0] + b[0]) / 2 * (b[1] - a[1]) for a, b in zip(rows, rows[1:]))
            done = self.call("flows", f"--cdf={PUBLIC / name}", "--load=0.1", "--duration=10ms")
            self.assertIn(f"mean {round(mean)} bytes;", done.stderr)


if __name__ == "__main__":
    unittest.main()
