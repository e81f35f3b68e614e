# SPDX-License-Identifier: GPL-2.0-only
"""Where ns-3's TCP misleads at these speeds, and what `orn run` does about it."""

import math
import unittest

from support import ProgramTest

MSS = 1460


class TcpTest(ProgramTest):
    def flows(self, *words: str) -> list[dict[str, str]]:
        summary = self.simulate("--report=false", *words)
        self.assertEqual(summary["flows_finished"], summary["flows"])
        return self.rows("results/flows.csv")

    def listed(self, *flows: tuple[int, int, int]) -> str:
        rows = "".join(f"{src},{dst},{size},0\n" for src, dst, size in flows)
        return "--flows=" + self.write("flows.csv", "src,dst,bytes,start_s\n" + rows)

    def time(self, *words: str) -> float:
        return float(self.flows(*words)[0]["fct_s"])

    def windows(self) -> list[tuple[float, int]]:
        rows = self.rows("results/windows.csv")
        return [(float(row["time_s"]), int(row["cwnd_bytes"])) for row in rows]

    def test_dctcp_is_fair_at_its_least_window(self) -> None:
        incast = ["--nodes=16", "--pattern=incast", "--size=500kB", "--tcp=dctcp", "--ecn=100"]
        indices = []
        for stock in ("false", "true"):
            self.flows(*incast, f"--stock-tcp={stock}")
            indices.append(float(self.rows("results/classes.csv")[0]["jain_index"]))
        # Rates within a factor k of each other have an index of at least 4k / (k + 1)^2; k = 1.25.
        self.assertGreater(indices[0], 4 * 1.25 / 2.25**2)
        self.assertLess(indices[1], 4 * 1.25 / 2.25**2)

    def test_bbr_does_not_pause_after_its_first_window(self) -> None:
        bbr = ["--nodes=16", "--tcp=bbr"]
        ten = self.time(*bbr, self.listed((0, 5, 10 * MSS)))
        eleven = self.listed((0, 5, 11 * MSS))
        self.assertLess(self.time(*bbr, eleven), 1.5 * ten)
        # ns-3 paces at 2.89 windows of ten segments in a millisecond.
        for stock in ("--stock-tcp", "--transport=tcp[Stock=true]"):
            self.assertGreater(self.time(*bbr, eleven, stock), 1e-3 / 2.89 / 10)

    def test_cubic_regrows_as_reno_would(self) -> None:
        # A burst of the rivals overflows the queue once; then the first flow is alone.
        rivals = self.listed((0, 3, 6_000_000), (1, 3, 100_000), (2, 3, 100_000))
        switch = ["--network=packet", "--packet-buffer=10", "--delay=10us", "--min-rto=100us"]
        self.flows(rivals, *switch, "--trace-flows=0")
        late = [each for each in self.windows() if each[0] > self.windows()[-1][0] - 500e-6]
        rounds = (late[-1][0] - late[0][0]) / 20e-6
        # RFC 8312: 3 (1 - beta) / (1 + beta) segments in a round trip, which is here near 20 us.
        self.assertGreater((late[-1][1] - late[0][1]) / MSS / rounds, 0.8 * 3 * 0.3 / 1.7)

    def test_urgent_flows_react_to_marks(self) -> None:
        incast = ["--nodes=16", "--pattern=incast", "--size=200kB", "--ecn=100"]
        urgent = ["--urgent-order=2", "--urgent-size=10MB"]
        for words in (
            [*incast, *urgent, "--tcp=dctcp"],
            [*incast, *urgent, "--tcp=newreno", "--ns3::TcpSocketBase::UseEcn=On"],
        ):
            queues = [
                self.simulate("--report=false", *words, f"--stock-tcp={stock}")["queue_cells_max"]
                for stock in ("false", "true")
            ]
            self.assertLess(queues[0], queues[1] / 2, words)
        opera = ["--preset=opera", "--nodes=12", "--hosts-per-node=1", "--packet-ecn=20"]
        two = self.listed((1, 0, 2_000_000), (2, 0, 2_000_000))
        for row in self.flows(*opera, two, "--tcp=dctcp"):
            # A packet takes 1.2 us, and queues hover at the threshold.
            self.assertLess(float(row["rtt_mean_s"]), 4 * 20 * 1.2e-6)

    def test_every_timeout_counts(self) -> None:
        flow = self.listed((0, 5, 200_000))
        for down, up in ((10e-6, 1.0), (10e-6, 0.02), (0.0, 0.1)):
            outage = self.write("outage.csv", f"node,peer,down_s,up_s\n5,,{down},{up}\n")
            (row,) = self.flows("--nodes=16", flow, f"--failures={outage}")
            # The timer doubles from 5 ms, so it expires for the k-th time at 5 (2^k - 1) ms.
            self.assertEqual(int(row["timeouts"]), math.ceil(math.log2(up / 5e-3 + 1)))

    def test_fibres_count_as_the_same_delay_would(self) -> None:
        flows = self.listed((0, 2, 100), (1, 3, 1_000_000))
        fibres = self.write("fibres.csv", "node,delay_s\n0,50us\n1,50us\n2,50us\n3,50us\n")
        hybrid = ["--network=hybrid", "--packet-delay=70us", "--packet-buffer=1000"]
        for network in (["--network=fabric"], ["--hosts-per-node=1"], hybrid):
            self.assertEqual(
                self.flows("--nodes=4", flows, *network, f"--node-delays={fibres}"),
                self.flows("--nodes=4", flows, *network, "--delay=100us"),
            )
        fibres = self.write("fibres.csv", "node,delay_s\n0,1us\n1,40us\n2,2us\n")
        near = self.flows("--nodes=4", flows, f"--node-delays={fibres}")[0]
        self.assertAlmostEqual(float(near["ideal_s"]), 3e-6 + 2 * 5.12e-9, delta=1e-12)

    def test_a_window_fits_its_own_path(self) -> None:
        racks = ["--preset=opera", "--nodes=12", "--hosts-per-node=4", "--mtu=9000"]
        # Two flows fill the queue to host 0, from its own rack or over urgent paths.
        for a, b in ((1, 2), (4, 8)):
            rows = f"src,dst,bytes,start_s\n{a},0,14000000,0\n{b},0,14000000,0\n3,0,1,0.01\n"
            words = [*racks, "--flows=" + self.write("flows.csv", rows)]
            fitted, stock = self.flows(*words), self.flows(*words, "--stock-tcp")
            # With windows of any size, 10 ms of one sender's packets are ahead of the last flow.
            self.assertGreater(float(stock[2]["fct_s"]), 0.01)
            self.assertLess(float(fitted[2]["fct_s"]), 0.005)
            self.assertLess(float(fitted[0]["fct_s"]), 1.02 * 28e6 * 8 / 10e9)

    def test_the_shortcuts_change_no_result(self) -> None:
        sizes = self.write("sizes.txt", "1 0\n3000 0.5\n300000 1\n")
        poisson = ["--nodes=9", f"--cdf={sizes}", "--load=0.3", "--duration=100us"]
        crowd = self.listed(*((0, 1 + i % 2, 1 + 3 * i) for i in range(1200)))
        for words in (
            [*poisson, "--tcp-buffer=20kB"],
            [*poisson, "--buffer=200", "--min-rto=100us"],
            [*poisson, "--ecn=20", "--ns3::TcpSocketBase::UseEcn=On"],
            [*poisson, "--routing=spray", "--resequence=false", "--ns3::TcpSocketBase::Sack=false"],
            [*poisson, "--ns3::TcpSocketState::EnablePacing=true"],
            [*poisson, "--buffer=200", "--min-rto=100us", "--tcp=ns3::OrnTcpBbr"],
            ["--nodes=4", crowd],
        ):
            words += [] if "Bbr" in words[-1] else ["--tcp=newreno"]
            self.assertEqual(self.flows(*words), self.flows(*words, "--stock-tcp"), words)

    def test_variants_that_count_milliseconds_are_warned_of(self) -> None:
        for variant, warned in (("illinois", True), ("ledbat", True), ("vegas", False)):
            done = self.call("run", "--nodes=4", "--size=1kB", f"--tcp={variant}")
            self.assertEqual((done.returncode, "whole milliseconds" in done.stderr), (0, warned))


if __name__ == "__main__":
    unittest.main()
