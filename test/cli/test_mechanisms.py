# SPDX-License-Identifier: GPL-2.0-only
"""Flow control, buffers, delays, failures and traffic classes in `orn run`."""

import random
import unittest
from typing import Any

from support import ProgramTest

CELLS = ("--transport=cell", "--report=false")
TOKENS = ("--routing=shortest-queue", "--flow-control=hop-by-hop")
SLOT_S = 5.632e-9


class MechanismTest(ProgramTest):
    def flows(self, *flows: tuple[int, int, int, float]) -> str:
        rows = "".join(",".join(map(str, flow)) + "\n" for flow in flows)
        return "--flows=" + self.write("flows.csv", "src,dst,bytes,start_s\n" + rows)

    def times(self) -> list[float]:
        return [float(flow["fct_s"] or "inf") for flow in self.rows("results/flows.csv")]

    def finish(self, *words: str) -> dict[str, Any]:
        run = self.simulate("--report=false", *words)
        self.assertEqual(run["flows_finished"], run["flows"], words)
        return run


class FlowControlTest(MechanismTest):
    INCAST = ("--pattern=incast", "--transport=cell")

    def test_incast_loses_nothing_and_buffers_do_not_grow_with_its_size(self) -> None:
        # A token is for one neighbour, destination and number of hops to go, so the cells that a
        # node holds for one destination are at most its neighbours times the longest path.
        for most, design in (
            (14 * 4, ("--nodes=64", "--routing=spray")),
            (10 * 6, ("--nodes=70", "--order=3", "--routing=shortest-queue")),
            (42 * 4, ("--nodes=49", "--schedule=vbs", "--routing=spray")),
            (42 * 4, ("--nodes=49", "--schedule=vbs", "--routing=vlb", "--delay=100ns")),
        ):
            words = (*self.INCAST, *design, "--size=50kB")
            free = self.finish(*words)
            held = self.finish(*words, "--flow-control=hop-by-hop", "--buffer=2000")
            self.assertEqual(held["cells_dropped"], 0)
            self.assertLessEqual(held["queue_cells_max"], most)
            self.assertGreater(free["queue_cells_max"], most)

    def test_tokens_take_real_time_to_return(self) -> None:
        # Each of the source's 4 links carries one cell per token and round trip.
        words = (self.flows((0, 4, 52_000, 0)), "--nodes=9", "--delay=1us", *TOKENS, *CELLS)
        self.finish(*words)
        one = self.times()[0]
        self.finish(*words, "--tokens=4")
        self.assertGreater(one, 1000 / 4 * 2e-6)
        self.assertAlmostEqual(one / self.times()[0], 4, delta=0.5)


class BufferTest(MechanismTest):
    INCAST = ("--nodes=16", "--pattern=incast")

    def test_tcp_recovers_from_lost_cells(self) -> None:
        for words, field, limit in (
            (("--buffer=200",), "node_buffer_cells_max", 200),
            (("--buffer=32", "--buffer-scope=queue"), "queue_cells_max", 32),
        ):
            run = self.finish(*self.INCAST, "--size=200kB", *words)
            self.assertEqual(run[field], limit)
            self.assertGreater(run["cells_dropped"], 0)
            self.assertEqual(run["bytes_delivered"], 15 * 200_000)

    def test_marks_let_dctcp_keep_queues_short(self) -> None:
        blind = self.finish(*self.INCAST, "--tcp=dctcp")
        marked = self.finish(*self.INCAST, "--tcp=dctcp", "--ecn=32")
        self.assertEqual(blind["cells_marked"], 0)
        self.assertGreater(marked["cells_marked"], 0)
        # If queues stay at the threshold, a hop waits for 32 turns of a link, one in 6 slots.
        most = marked["mean_hops"] * 32 * 6
        self.assertLess(marked["latency_slots_mean"], most)
        self.assertGreater(blind["latency_slots_mean"], most)


class DelayTest(MechanismTest):
    def test_a_hop_takes_the_common_delay_and_both_fibres(self) -> None:
        table = self.write("delays.csv", "node,delay_s\n1,2e-6\n2,5us\n")
        flows = self.flows((0, 1, 52, 0), (0, 3, 52, 0), (1, 2, 52, 0), (2, 3, 52, 0))
        design = ("--nodes=4", "--order=1", "--routing=direct", "--delay=1us")
        self.finish(flows, *design, *CELLS, f"--node-delays={table}")
        for time, expected in zip(self.times(), (3e-6, 1e-6, 8e-6, 6e-6)):
            # A cell waits at most a period of 3 slots for its link.
            self.assertGreater(time, expected)
            self.assertLess(time, expected + 6 * SLOT_S)

    def test_bad_tables(self) -> None:
        for rows, cause in (("9,1us", "node"), ("1,5", "at most 1s"), ("1,0\n1,0", "twice")):
            table = self.write("delays.csv", f"node,delay_s\n{rows}\n")
            self.refused(["run", "--nodes=9", f"--node-delays={table}"], "delays.csv, line", cause)


class FailureTest(MechanismTest):
    def failures(self, rows: str) -> str:
        return "--failures=" + self.write("failures.csv", "node,peer,down_s,up_s\n" + rows)

    def twentieth_down(self, nodes: int, size: int, time: str) -> tuple[str, str, str]:
        """A permutation of the nodes that stay up, and the failure of the others."""
        order = random.Random(1).sample(range(nodes), nodes)
        down, live = order[: nodes // 20], order[nodes // 20 :]
        return (
            f"--nodes={nodes}",
            self.flows(*((a, b, size, 0) for a, b in zip(live, live[1:] + live[:1]))),
            self.failures("".join(f"{node},,{time},\n" for node in down)),
        )

    def test_failures_known_from_the_start_lose_nothing(self) -> None:
        words = self.twentieth_down(1024, 5200, "0")
        for routing in (("--routing=vlb",), ("--routing=spray",), TOKENS):
            self.assertEqual(self.finish(*words, *routing, *CELLS)["cells_dropped"], 0)

    def test_most_of_the_throughput_is_kept(self) -> None:
        *words, failures = self.twentieth_down(256, 10**9, "0")
        whole = self.simulate(*words, *TOKENS, *CELLS, "--slots=5000")
        hurt = self.simulate(*words, *TOKENS, *CELLS, "--slots=5000", failures)
        # The paths, of at most three relays, that miss all 12 dead nodes.
        self.assertGreater(hurt["throughput"] / whole["throughput"], (244 / 256) ** 3)
        self.assertLess(hurt["throughput"], whole["throughput"])

    def test_tcp_finishes_after_failures_in_mid_run(self) -> None:
        run = self.finish(*self.twentieth_down(1024, 6000, "2us"), "--routing=spray")
        self.assertGreater(run["cells_dropped"], 0)
        self.assertGreater(run["cells_detoured"], 0)

    def test_every_kind_of_fabric_goes_round_failures(self) -> None:
        words = self.twentieth_down(64, 10_000, "1us")
        for fabric in "--schedule=vbs --preset=rotornet --preset=opera --urgent-order=3".split():
            self.finish(*words, fabric)

    def test_cells_are_lost_until_a_failure_is_detected(self) -> None:
        # Node 0 sends to node 1 in every third slot, and the link fails after slot 30.
        design = ("--nodes=4", "--order=1", "--routing=direct", self.flows((0, 1, 52_000, 0)))
        failure = self.failures(f"1,0,{30 * 5632}ps,\n")
        for slots in (30, 300):
            run = self.simulate(*design, *CELLS, failure, f"--detection={slots * 5632}ps")
            self.assertEqual(run["cells_dropped"], slots // 3)
            self.assertEqual(run["cells_delivered"], 1000 - slots // 3)

    def test_a_flow_waits_for_a_node_that_returns(self) -> None:
        self.finish("--nodes=9", self.flows((0, 4, 10_000, 0)), self.failures("4,,0,20ms\n"))
        self.assertGreater(self.times()[0], 0.02)

    def test_flows_that_cannot_finish_end_the_run_with_a_message(self) -> None:
        flows = self.flows((0, 4, 50_000, 0), (4, 1, 50_000, 0), (2, 3, 50_000, 0))
        dead, cut_off = "4,,0,\n", "".join(f"4,{peer},0,\n" for peer in (1, 3, 5, 7))
        for rows in (dead, cut_off):
            for words in (("--transport=tcp",), ("--transport=udp",), (*TOKENS, *CELLS)):
                done = self.call("run", "--nodes=9", flows, self.failures(rows), *words)
                self.assertIn("2 of 3 flows cannot finish", done.stderr)

    def test_bad_tables(self) -> None:
        for rows, cause in (
            ("9,,0,", "node"),
            ("1,1,0,", "itself"),
            ("1,,2us,1us", "end after"),
            ("1,,-1,", "down_s"),
        ):
            self.refused(["run", "--nodes=9", self.failures(rows)], "failures.csv, line 2", cause)
        misspelt = self.write("misspelt.csv", "node,peer,down_s,upp_s\n1,,0,1us\n")
        self.refused(["run", f"--failures={misspelt}"], "misspelt.csv", "column 4")


class ClassTest(MechanismTest):
    def test_each_class_gets_its_schedule_and_its_share_of_the_slots(self) -> None:
        words = ("--nodes=16", "--routing=spray", "--size=1GB", "--slots=20000", *CELLS)
        for order, size, share in ((1, "1kB", 3 / 4), (2, "2GB", 1 / 4)):
            alone = self.simulate(*words, f"--order={order}")
            mixed = self.simulate(
                *words, "--order=1", "--urgent-order=2", "--interleave=3:1", f"--urgent-size={size}"
            )
            self.assertAlmostEqual(mixed["throughput"] / alone["throughput"], share, delta=0.01)
            self.assertAlmostEqual(mixed["mean_hops"], alone["mean_hops"], delta=0.02)

    def test_a_short_flow_passes_an_incast(self) -> None:
        short = (1, 0, 1000, 20e-6)
        self.finish(self.flows(short), "--nodes=16", "--transport=cell", "--urgent-order=4")
        (alone,) = self.times()
        flows = self.flows(*((src, 0, 200_000, 0) for src in range(2, 16)), short)
        for transport in ("--transport=tcp", "--transport=cell"):
            self.finish(flows, "--nodes=16", transport)
            behind = self.times()[-1]
            self.finish(flows, "--nodes=16", transport, "--urgent-order=4")
            self.assertLess(self.times()[-1], behind)
        # The urgent class has its own slots and queues, so raw cells do not notice the incast.
        self.assertEqual(self.times()[-1], alone)


if __name__ == "__main__":
    unittest.main()
