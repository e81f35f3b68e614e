# SPDX-License-Identifier: GPL-2.0-only
"""The presets ebs and vbs keep short flows quick, links full and queues bounded."""

import unittest

from support import ProgramTest

DESIGNS = (["--preset=ebs"], ["--preset=ebs", "--order=3"], ["--preset=vbs"])
PLAIN = ["--flow-control=none", "--queue=fifo"]


class EndToEndTest(ProgramTest):
    def short_flows(self, *words: str) -> list[dict[str, str]]:
        run = self.simulate(*words, "--report=false")
        self.assertEqual(run["flows_finished"], run["flows"])
        flows = [flow for flow in self.rows("results/flows.csv") if int(flow["bytes"]) <= 10_000]
        return sorted(flows, key=lambda flow: float(flow["fct_s"]))

    def test_short_flows_take_little_longer_than_alone(self) -> None:
        for design in DESIGNS:
            for transport, limits in (("cell", (1.25, 1.5)), ("tcp", (1.5, 2.5))):
                words = [*design, f"--transport={transport}"]
                loaded = self.short_flows(*words, "--load=0.16", "--duration=250us")
                rows = (f"{f['src']},{f['dst']},{f['bytes']},{f['start_s']}\n" for f in loaded)
                path = self.write("short.csv", "src,dst,bytes,start_s\n" + "".join(rows))
                alone = self.short_flows(*words, *PLAIN, f"--flows={path}")
                for share, limit in zip((0.5, 0.99), limits):
                    index = int(share * len(alone))
                    ratio = float(loaded[index]["fct_s"]) / float(alone[index]["fct_s"])
                    self.assertLess(ratio, limit, (words, share))

    def test_a_saturated_permutation_carries_most_of_the_guarantee(self) -> None:
        for design in DESIGNS:
            words = ["--transport=cell", "--size=1GB", "--slots=20000", "--timing=strict"]
            run = self.simulate(*design, *words, "--report=false")
            self.assertGreater(run["throughput"], 0.9 * run["guaranteed_throughput"], design)
            self.assertGreater(run["control_cells"], 0)

    def test_an_incast_fills_its_receiver_and_no_relay(self) -> None:
        for design in DESIGNS:
            words = [*design, "--transport=cell", "--pattern=incast", "--report=false"]
            words += ["--senders=16", "--size=500kB"]
            run = self.simulate(*words)
            self.assertGreater(run["cells_delivered"] / run["slots"], 0.9, design)
            # The sources' first windows and two of the receiver's, of 154,000 cells in all.
            control = "--flow-control=end-to-end[Window=300|FirstWindow=10|FreeSize=0]"
            run = self.simulate(*words, control)
            self.assertLess(run["node_buffer_cells_max"], 16 * 10 + 2 * 300, design)

    def test_udp_gains_too(self) -> None:
        words = ["--preset=ebs", "--transport=udp", "--load=0.16", "--duration=150us"]
        controlled, plain = self.short_flows(*words), self.short_flows(*words, *PLAIN)
        self.assertLess(5 * float(controlled[-1]["fct_s"]), float(plain[-1]["fct_s"]))

    def test_udp_keeps_a_receiver_busy_with_endless_flows(self) -> None:
        words = ["--preset=ebs", "--transport=udp", "--pattern=incast", "--senders=4"]
        run = self.simulate(*words, "--size=1TB", "--slots=30000", "--report=false")
        self.assertGreater(run["cells_delivered"] / run["slots"], 0.9)
        self.assertEqual(run["packets_dropped"], 0)

    def test_a_hybrid_keeps_its_queue_limit(self) -> None:
        hybrid = ["--network=hybrid", "--steering=size", "--steering-size=1", "--packet-buffer=8"]
        words = ["--preset=ebs", "--nodes=16", "--transport=udp", "--udp-rate=100Gbps"]
        run = self.simulate(*words, *hybrid, "--size=200kB", "--report=false")
        self.assertGreater(run["packets_dropped"], 0)

    def test_a_run_stopped_at_the_end_of_its_interval_is_measured(self) -> None:
        words = ["--preset=ebs", "--nodes=16", "--transport=cell", "--size=1GB", "--report=false"]
        run = self.simulate(*words, "--stop=100us", "--measure=50us:100us")
        self.assertGreater(run["carried_load"], 0.9 * run["guaranteed_throughput"])

    def test_the_table_explains_queues_but_not_fibres(self) -> None:
        options = "--flow-control=end-to-end --queue=short-first"
        words = ["run", "--transport=cell", "--report=false"]
        self.assertIn(options, self.orn(*words))
        self.assertNotIn(options, self.orn(*words, "--preset=ebs", "--size=100kB"))
        self.assertNotIn(options, self.orn(*words, "--size=100", "--delay=5us"))


if __name__ == "__main__":
    unittest.main()
