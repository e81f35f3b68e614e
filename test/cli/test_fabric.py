# SPDX-License-Identifier: GPL-2.0-only
"""Every kind of design in `orn run`: it carries what its certificate says, and no more."""

import json
import math
import shutil
import unittest
from fractions import Fraction
from typing import Any

from support import ROOT, ProgramTest

CELLS = ("--transport=cell", "--report=false")
IDLE_PORTS = "1,2,3,0\n2,1,0,3\n3,0,1,2\n0,3,2,1\n"


class ReplayTest(ProgramTest):
    def guarantee(self, *design: str) -> float:
        return float(Fraction(json.loads(self.orn("certify", "--json", *design))["throughput"]))

    def paced(self, load: float, slots: int, *design: str) -> dict[str, Any]:
        return self.simulate(
            *design,
            *CELLS,
            "--timing=strict",
            "--pattern=worst-case",
            "--size=1GB",
            f"--load={load}",
            f"--slots={slots}",
        )

    def replay(self, *design: str) -> None:
        """3% too much must pile up, and 3% less must not."""
        rate = self.guarantee(*design)
        below, above = (self.paced(share * rate, 60_000, *design) for share in (0.97, 1.03))
        self.assertAlmostEqual(below["guaranteed_throughput"], rate)
        self.assertAlmostEqual(below["throughput"] / rate, 0.97, delta=0.015)
        self.assertLess(below["cells_in_fabric"], 0.015 * below["cells_injected"])
        self.assertGreater(above["cells_in_fabric"], 2.5 * below["cells_in_fabric"])
        self.assertLess(above["throughput"] / rate, 1.028)

    def test_ebs(self) -> None:
        self.replay("--nodes=16")

    def test_vbs(self) -> None:
        self.replay("--nodes=25", "--schedule=vbs")

    def test_any_number_of_nodes(self) -> None:
        self.replay("--nodes=14")
        self.replay("--nodes=14", "--schedule=vbs")

    def test_primitive_root(self) -> None:
        self.replay("--nodes=13", "--schedule=primitive-root")

    def test_priced_hops(self) -> None:
        self.replay("--nodes=16", "--schedule=primitive-root", "--hop-price=3")
        self.replay("--nodes=12", "--schedule=shifts", "--hop-price=2")

    def test_uplinks_that_do_not_divide_a_phase(self) -> None:
        self.replay("--nodes=16", "--uplinks=2")

    def test_schedule_file_with_idle_ports(self) -> None:
        self.replay("--schedule=file:" + self.write("idle.csv", IDLE_PORTS))

    def test_optimal_routing(self) -> None:
        schedule = ("--nodes=5", "--schedule=primitive-root")
        done = self.call("certify", *schedule, "--optimize", "--save-routing=best.csv")
        if "GLPK" in done.stderr:
            self.skipTest("built without GLPK")
        self.replay(*schedule, "--routing=file:best.csv")

    def test_backlog_grows_with_time_only_above_the_guarantee(self) -> None:
        for load, grows in ((0.97 / 3, False), (1.03 / 3, True)):
            early, late = (self.paced(load, slots, "--nodes=16") for slots in (30_000, 120_000))
            growth = late["cells_in_fabric"] / early["cells_in_fabric"]
            self.assertTrue(growth > 3 if grows else growth < 1.5, (load, growth))

    def test_direct_routing_fails_where_vlb_does_not(self) -> None:
        load = 0.95 / 3
        vlb = self.paced(load, 20_000, "--nodes=16")
        direct = self.paced(load, 20_000, "--nodes=16", "--routing=direct")
        self.assertAlmostEqual(vlb["throughput"], load, delta=0.005)
        self.assertGreater(direct["cells_in_fabric"], 0.2 * direct["cells_injected"])

    def test_options_that_design_prints_run_with_its_guarantee(self) -> None:
        for goal in ("0.15", "0.29", "0.4"):
            chosen = json.loads(self.orn("design", "--nodes=100", f"--throughput={goal}", "--json"))
            run = self.simulate(*chosen["options"].split(), *CELLS, "--size=52", "--timing=strict")
            self.assertEqual(run["flows_finished"], 100)
            self.assertAlmostEqual(run["guaranteed_throughput"], Fraction(chosen["throughput"]))
            self.assertEqual(run["latency_bound_slots"], chosen["max_latency"])


class RunTest(ProgramTest):
    def test_tcp_finishes_a_poisson_workload_no_faster_than_the_line_rate(self) -> None:
        shutil.copy(ROOT / "test/data/sizes/packets.txt", self.dir)
        for design in (("--nodes=64",), ("--nodes=49", "--schedule=vbs")):
            drawn = self.orn(
                "flows", design[0], "--cdf=packets.txt", "--load=0.15", "--duration=150us"
            )
            run = self.simulate(*design, "--report=false", "--flows=" + self.write("f.csv", drawn))
            self.assertEqual(run["flows_finished"], len(drawn.splitlines()) - 1)
            self.assertGreater(run["flows"], 20)
            for flow in self.rows("results/flows.csv"):
                self.assertEqual(flow["bytes_delivered"], flow["bytes"])
                cells = math.ceil(int(flow["bytes"]) / 52)
                self.assertGreater(float(flow["fct_s"]), cells * 5.632e-9)

    def test_a_run_number_repeats_and_another_differs(self) -> None:
        flows = self.write("f.csv", "src,dst,bytes,start_s\n0,8,50000,0\n1,8,50000,0\n")
        for transport in ("tcp", "cell"):
            times = []
            for number in (3, 3, 4):
                words = (f"--flows={flows}", f"--transport={transport}", f"--RngRun={number}")
                self.simulate(*words, "--report=false")
                times.append([flow["fct_s"] for flow in self.rows("results/flows.csv")])
            self.assertEqual(times[0], times[1])
            self.assertNotEqual(times[0], times[2])


class RefusalTest(ProgramTest):
    def test_designs_and_links_name_values_that_work(self) -> None:
        for words, *causes in (
            ("--schedule=primitive-root --nodes=15", "13", "16"),
            ("--schedule=vbs --radix=9", "7", "11"),
            ("--header=64", "--header", "63", "65"),
            ("--slot=1ns", "--slot", "5.632ns"),
            ("--nodes=16 --uplinks=4", "at most 3"),
            ("--routing=rotorlb", "order 1"),
            ("--routing=opera", "Opera's schedule"),
            ("--routing=spray --timing=strict", "source routing"),
            ("--preset=rotornet --flow-control=hop-by-hop", "RotorLB"),
        ):
            self.refused(["run", *words.split()], *causes)

    def test_files(self) -> None:
        header = "src,dst,bytes,start_s\n"
        self.refused(["run", "--flows=absent.csv"], "absent.csv")
        self.refused(["run", "--flows=" + self.write("f.csv", header + "0,1,x,0\n")], "line 2")
        far = self.write("far.csv", header + "0,20,1,0\n")
        self.refused(["run", "--nodes=16", f"--flows={far}"], "line 2", "--nodes=21")
        self.refused(["run", f"--out={far}/results"], far)

    def test_bad_values_name_their_option(self) -> None:
        for words in (
            "--preset=helios",
            "--timing=lazy",
            "--flow-control=pause",
            "--flow-control=hop-by-hop --tokens=0",
            "--buffer=0",
            "--buffer=1e30",
            "--buffer=8 --buffer-scope=port",
            "--ecn=-1",
            "--mtu=65536",
            "--load=1e-10",
            "--load=nan",
            "--threads=0",
            "--delay=1000s",
            "--urgent-order=0",
            "--urgent-order=3 --interleave=3",
            "--urgent-order=3 --interleave=0:1",
            "--urgent-order=3 --interleave=1:65536",
            "--preset=opera --urgent-order=2",
            "--preset=rotornet --urgent-order=2",
        ):
            self.refused(["run", *words.split()], words.split()[-1])

    def test_options_without_effect(self) -> None:
        for word, needed in (
            ("--tokens=2", "--flow-control"),
            ("--buffer-scope=queue", "--buffer"),
            ("--detection=1us", "--failures"),
            ("--interleave=3:1", "--urgent-order"),
            ("--urgent-size=1kB", "--urgent-order"),
        ):
            self.refused(["run", word], word, f"only with {needed}")


if __name__ == "__main__":
    unittest.main()
