"""TCP and its rivals in `orn run`: on fabrics, racks, packet switches and hybrid networks."""

import unittest

from support import ProgramTest


class TransportTest(ProgramTest):
    def classes(self) -> dict[str, dict[str, str]]:
        return {row["class"]: row for row in self.rows("results/classes.csv")}

    def flows(self, *words: str) -> list[dict[str, str]]:
        """Runs flows that must all finish, and no sooner than physics allows."""
        summary = self.simulate("--report=false", *words)
        self.assertEqual(summary["flows_finished"], summary["flows"])
        rows = self.rows("results/flows.csv")
        for row in rows:
            self.assertGreaterEqual(float(row["fct_s"]), float(row["ideal_s"]))
        return rows

    def test_long_flows_come_near_the_guarantee(self) -> None:
        summary = self.simulate("--nodes=64", "--size=1GB", "--stop=500us")
        # The guarantee, of 52 B in every 5.632 ns, of which a packet is 1460 B in 29 cells.
        bound = summary["guaranteed_throughput"] * 1460 / 29 / 5.632e-9 * 500e-6 * 64
        # Required, not derived: handshakes, slow start and acknowledgements may cost 15%.
        self.assertGreater(summary["bytes_delivered"], 0.85 * bound)
        self.assertEqual(self.classes()["all"]["retransmissions"], "0")

    def test_no_variant_sends_anything_twice(self) -> None:
        refusal = self.call("run", "--tcp=none").stderr
        variants = refusal.strip().split("there are ")[1].split(", ")
        self.assertLessEqual({"newreno", "cubic", "dctcp", "bbr", "retcp"}, set(variants))
        rows = [f"{i},{(i + 6) % 25},200000,0,{variants[i % len(variants)]}" for i in range(25)]
        path = self.write("flows.csv", "\n".join(["src,dst,bytes,start_s,tcp", *rows]))
        for control in ("none", "hop-by-hop"):
            done = self.flows(f"--flows={path}", "--routing=spray", f"--flow-control={control}")
            self.assertEqual({row["tcp"] for row in done}, set(variants))
            for row in done:
                self.assertEqual((row["retransmissions"], row["reordered"]), ("0", "0"), row)
        self.flows(f"--flows={path}", "--routing=spray", "--resequence=false", "--cell=1512")
        self.assertGreater(int(self.classes()["all"]["retransmissions"]), 0)

    def test_equal_flows_into_one_receiver_are_fair(self) -> None:
        self.flows("--nodes=16", "--pattern=incast", "--size=1MB", "--cell=256")
        # Rates within a factor k of each other have an index of at least 4k / (k + 1)^2; k = 1.5.
        self.assertGreater(float(self.classes()["all"]["jain_index"]), 4 * 1.5 / 2.5**2)

    def test_racks_follow_the_host_links(self) -> None:
        path = self.write("flows.csv", "src,dst,bytes,start_s\n0,2,146000,0\n3,10,146000,0\n")
        racks = ["--hosts-per-node=3", "--host-rate=1Gbps", "--host-delay=2us"]
        for network in ("fabric", "packet", "hybrid"):
            for row in self.flows(f"--flows={path}", f"--network={network}", *racks):
                self.assertAlmostEqual(float(row["ideal_s"]), 146000 * 8e-9 + 4e-6, delta=1e-8)
                # 100 frames of 1502 B, and less than a first window of 10 for all else.
                self.assertTrue(100 < float(row["fct_s"]) / (1502 * 8e-9) < 110, row)
        self.assertEqual(self.simulate(f"--flows={path}", *racks)["nodes"], 4)
        for row in self.flows("--nodes=4", "--size=146000", "--load=0.25", *racks):
            self.assertTrue(100 < float(row["fct_s"]) / (4 * 1502 * 8e-9) < 110, row)
        sizes = self.write("sizes.txt", "999 0\n1001 1\n")
        poisson = [f"--cdf={sizes}", "--load=0.1", "--duration=10ms", "--transport=udp"]
        mean = 12 * 0.1 * 125e6 * 10e-3 / 1000
        count = len(self.flows("--nodes=4", *poisson, *racks))
        self.assertAlmostEqual(count, mean, delta=4 * mean**0.5)

    def test_the_packet_switch_stores_and_forwards(self) -> None:
        path = self.write("flows.csv", "src,dst,bytes,start_s\n0,1,14720,0\n")
        switch = ["--network=packet", "--rate=8Gbps", "--packet-delay=1us"]
        (row,) = self.flows(f"--flows={path}", "--transport=udp", *switch)
        # Ten frames of 1502 B at a byte a nanosecond, the last of them twice, and two links.
        self.assertAlmostEqual(float(row["fct_s"]), 11 * 1502e-9 + 2e-6, delta=1e-10)
        incast = ["--nodes=5", "--pattern=incast", "--size=500kB", "--packet-buffer=100", *switch]
        self.flows(*incast)
        self.assertGreater(int(self.classes()["all"]["retransmissions"]), 0)
        self.flows(*incast, "--tcp=dctcp", "--packet-ecn=10")
        self.assertEqual(self.classes()["all"]["retransmissions"], "0")

    def test_steering_by_size(self) -> None:
        path = self.write("flows.csv", "src,dst,bytes,start_s\n0,3,5000,0\n1,0,50000,0\n")
        hybrid = ["--network=hybrid", "--steering=size", "--steering-size=10kB"]
        small, large = self.flows(f"--flows={path}", *hybrid)
        # Both pairs have their circuit in the third slot, after its guard.
        self.assertLess(float(small["fct_s"]), 420e-6)
        self.assertGreater(float(large["fct_s"]), 420e-6)

    def test_a_circuit_does_not_reorder_what_the_switch_still_carries(self) -> None:
        hybrid = ["--network=hybrid", "--nodes=4", "--size=2MB"]
        self.flows(*hybrid)
        self.assertEqual(self.classes()["all"]["retransmissions"], "0")
        self.flows(*hybrid, "--resequence=false")
        self.assertGreater(int(self.classes()["all"]["retransmissions"]), 0)
        # A packet that the switch drops is not waited for, which would take 100 ms.
        for row in self.flows(*hybrid, "--pattern=incast", "--packet-buffer=30"):
            self.assertLess(float(row["fct_s"]), 0.1)

    def test_udp_goes_on_through_a_queue_that_overflows(self) -> None:
        hybrid = ["--network=hybrid", "--nodes=4", "--packet-buffer=2", "--transport=udp"]
        summary = self.simulate(*hybrid, "--size=1TB", "--stop=600us")
        # Each of four nodes has its circuit for 180 us: 1488 cells of 1512 B, less the first.
        self.assertGreater(summary["bytes_delivered"], 4 * 1487 * 1472)

    def test_transports_mix_and_are_reported_apart(self) -> None:
        kinds = ["tcp,newreno", "tcp,dctcp", "tcp,bbr", "tcp,", "udp,", "cell,"]
        rows = [f"{i + 1},0,{100000 + i},0,{kind}" for i, kind in enumerate(kinds)]
        path = self.write("flows.csv", "\n".join(["src,dst,bytes,start_s,transport,tcp", *rows]))
        self.flows(f"--flows={path}", "--nodes=9")
        names = ["tcp/newreno", "tcp/dctcp", "tcp/bbr", "tcp/cubic", "udp", "cell"]
        for i, name in enumerate(names):
            row = self.classes()[name]
            self.assertEqual(int(row["bytes_delivered"]), 100000 + i)
            self.assertEqual(row["rtt_mean_s"] != "", name.startswith("tcp"))

    def test_a_transport_is_named_by_alias_or_type(self) -> None:
        rows = "src,dst,bytes,start_s,transport\n0,1,14720,0,\n2,3,14720,0,ns3::OrnUdpTransport\n"
        path = self.write("flows.csv", rows)
        for row in self.flows(f"--flows={path}", "--transport=ns3::OrnUdpTransport[Rate=8Mbps]"):
            self.assertEqual(row["transport"], "udp")
            # The last of ten datagrams leaves after nine, at a byte a microsecond.
            self.assertTrue(9 < float(row["fct_s"]) / 1472e-6 < 10, row)
        self.assertEqual(set(self.classes()), {"all", "udp"})
        self.write("flows.csv", rows + "0,1,1,0,quic\n")
        known = "cell, ndp, tcp, udp"
        self.refused(["run", f"--flows={path}"], "flows.csv, line 4", "'quic'", known)

    def test_bbr_recovers_when_its_rivals_have_gone(self) -> None:
        rows = [f"{i + 1},0,5000000,0,{name}" for i, name in enumerate(["cubic", "cubic", "bbr"])]
        path = self.write("flows.csv", "\n".join(["src,dst,bytes,start_s,tcp", *rows]))
        # The three one after the other, at the guarantee of 1/3, with 1460 B in 29 cells.
        serial = 3 * 5e6 / 1460 * 29 * 5.632e-9 * 3
        self.assertLess(float(self.flows(f"--flows={path}", "--nodes=16")[2]["fct_s"]), serial)

    def test_retcp_follows_its_circuit(self) -> None:
        path = self.write("flows.csv", "src,dst,bytes,start_s\n0,3,1000000,0\n")
        hybrid = ["--network=hybrid", "--tcp=retcp", "--announce=50us", "--trace-flows=0"]
        self.flows(f"--flows={path}", "--delay=2us", *hybrid)
        windows = [
            (float(row["time_s"]), int(row["cwnd_bytes"]))
            for row in self.rows("results/windows.csv")
        ]
        jumps = [b[0] for a, b in zip(windows, windows[1:]) if b[1] >= 2 * a[1] > 0]
        self.assertEqual(len(jumps), 1)
        # Between the announcement and the third slot, in which node 0 reaches node 3.
        self.assertTrue(350e-6 <= jumps[0] < 400e-6, jumps)

    def test_ports_that_skip_the_guard_count_as_capacity(self) -> None:
        opera = ["--preset=opera", "--nodes=12", "--transport=cell", "--slots=24"]
        summary = self.simulate(*opera, "--pattern=all-to-all", "--size=1GB")
        # Of six uplinks, five send 83 cells in a slot and the one that reconfigures 75.
        self.assertAlmostEqual(summary["throughput"], summary["cells_delivered"] / (12 * 24 * 490))

    def test_refusals(self) -> None:
        path = self.write("flows.csv", "src,dst,bytes,start_s\n0,8,1,0\n")
        for words, cause in {
            "--hosts-per-node=0": "--hosts-per-node=0",
            f"--hosts-per-node=2 --nodes=4 --flows={path}": "--nodes=5",
            "--host-rate=1Gbps": "--hosts-per-node",
            "--transport=quic": "--transport=quic: must be one of cell, ndp, tcp, udp",
            "--transport=udp[Rate=fast]": "Rate cannot be 'fast'",
            "--network=ring": "hybrid",
            "--network=packet --buffer=10": "a fabric",
            "--network=packet --packet-rate=1bps": "at least 1kbps",
            "--network=hybrid --routing=vlb": "direct routing",
            "--network=hybrid --slot=20.2us": "holds a packet",
            "--network=hybrid --steering-size=1kB": "--steering=size",
            "--steering=size": "--network=hybrid",
            "--nodes=1000000 --order=3 --hosts-per-node=2": "at most",
        }.items():
            self.refused(["run", *words.split()], cause)


if __name__ == "__main__":
    unittest.main()
