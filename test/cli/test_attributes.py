# SPDX-License-Identifier: GPL-2.0-only
"""An attribute gives what its option gives. The option is stronger, and a preset weaker."""

import json
import unittest
from typing import Any

from support import ProgramTest

CHANNEL = "--ns3::OrnCircuitChannel::"
DEVICE = "--ns3::OrnNetDevice::"
SWITCH = "--ns3::OrnPacketSwitch::"
TCP = ["--nodes=9", "--size=30kB"]
CELLS = [*TCP, "--transport=cell"]
INCAST = [*TCP, "--network=packet", "--pattern=incast", "--tcp=dctcp"]
VBS = ["--schedule=vbs", "--nodes=25", "--size=2kB", "--transport=cell"]

# A run, an option, and the attribute that stands for it.
SAME = [
    (CELLS, "--rate=25Gbps", CHANNEL + "DataRate=25Gb/s"),
    (CELLS, "--cell=128", CHANNEL + "CellSize=128"),
    (CELLS, "--header=4", CHANNEL + "HeaderSize=4"),
    (CELLS, "--guard=2ns", CHANNEL + "GuardTime=2ns"),
    (CELLS, "--slot=50ns", CHANNEL + "SlotTime=50ns"),
    (CELLS, "--delay=1us", CHANNEL + "Delay=1us"),
    (CELLS, "--timing=strict", CHANNEL + "Timing=strict"),
    (CELLS, "--flow-control=hop-by-hop", CHANNEL + "FlowControl=hop-by-hop"),
    ([*CELLS, "--flow-control=hop-by-hop"], "--tokens=4", CHANNEL + "TokenBudget=4"),
    (CELLS, "--ecn=2", CHANNEL + "EcnThreshold=2"),
    ([*CELLS, "--failures=down.csv"], "--detection=100ns", CHANNEL + "DetectionDelay=100ns"),
    (CELLS, "--order=1", "--ns3::OrnEbsSchedule::Order=1"),
    (CELLS, "--uplinks=2", "--ns3::OrnSchedule::Uplinks=2"),
    (VBS, "--lookahead=3", "--ns3::OrnVbsSchedule::Lookahead=3"),
    (TCP, "--mtu=9000", DEVICE + "Mtu=9000"),
    (TCP, "--resequence=false", DEVICE + "Resequencing=false"),
    (INCAST, "--mtu=9000", SWITCH + "Mtu=9000"),
    (INCAST, "--packet-rate=1Gbps", SWITCH + "DataRate=1Gbps"),
    (INCAST, "--packet-delay=3us", SWITCH + "Delay=3us"),
    ([*TCP, "--transport=udp"], "--udp-rate=1Gbps", "--ns3::OrnUdpTransport::Rate=1Gbps"),
    (TCP, "--tcp=ns3::TcpBbr", "--ns3::TcpL4Protocol::SocketType=ns3::TcpBbr"),
    ([*CELLS, "--preset=shale"], "--cell=128", CHANNEL + "CellSize=128"),
    ([*CELLS, "--preset=shale"], "--flow-control=none", CHANNEL + "FlowControl=none"),
    ([*CELLS, "--preset=shale"], "--order=1", "--ns3::OrnEbsSchedule::Order=1"),
    ([*CELLS, "--preset=hypercube"], "--order=2", "--ns3::OrnEbsSchedule::Order=2"),
    ([*TCP, "--network=hybrid"], "--guard=5us", CHANNEL + "GuardTime=5us"),
]

# Here the option says more than the attribute, so only the flows fare the same.
PART = [
    (CELLS, "--buffer=8", CHANNEL + "NodeBuffer=8"),
    (CELLS, "--load=0.01", CHANNEL + "SourceLoad=0.01"),
    ([*CELLS, "--urgent-order=1"], "--interleave=1:3", CHANNEL + "UrgentSlots=3"),
    (INCAST, "--packet-buffer=5", SWITCH + "Buffer=5"),
    ([*CELLS, "--preset=shale"], "--order=1", "--schedule=ebs[Order=1]"),
]


class AttributeTest(ProgramTest):
    def outcome(self, *words: str) -> tuple[list[dict[str, str]], dict[str, Any]]:
        summary = self.simulate("--report=false", *words)
        del summary["wall_s"], summary["ns3_options"]
        return self.rows("results/flows.csv"), summary

    def test_attribute_stands_for_its_option(self) -> None:
        self.write("down.csv", "node,peer,down_s,up_s\n0,1,1e-6,1\n")
        for run, option, attribute in SAME:
            with self.subTest(attribute):
                flows, summary = self.outcome(*run, attribute)
                self.assertEqual((flows, summary), self.outcome(*run, option))
                usual, other = self.outcome(*run)
                self.assertNotEqual(
                    (flows, summary["cells_marked"]), (usual, other["cells_marked"])
                )

    def test_attribute_holds_beside_an_option_that_says_more(self) -> None:
        for run, option, attribute in PART:
            with self.subTest(attribute):
                flows = self.outcome(*run, attribute)[0]
                self.assertEqual(flows, self.outcome(*run, option)[0])
                self.assertNotEqual(flows, self.outcome(*run)[0])

    def test_option_is_stronger_and_says_so(self) -> None:
        word = CHANNEL + "CellSize=256"
        done = self.call("run", *CELLS, "--cell=128", word, "--json")
        self.assertIn(f"{word} has no effect, since --cell=128", done.stderr)
        # 128 bytes at 100 Gb/s, and the guard.
        self.assertAlmostEqual(json.loads(done.stdout)["slot_s"] * 1e9, 10.24 + 0.512)
        done = self.call("sweep", *CELLS, "--cell=128", f"--vary={word[2:]},512")
        self.assertIn("CellSize has no effect, since --cell=128", done.stderr)

    def test_sweep_over_an_attribute(self) -> None:
        self.orn("sweep", *CELLS, "--guard=0", f"--vary={CHANNEL[2:]}DataRate=10Gbps,100Gbps")
        slots = [round(float(run["slot_s"]) * 1e12) for run in self.rows("sweep/sweep.csv")]
        self.assertEqual(slots, [51200, 5120])

    def test_policies_by_alias_or_type(self) -> None:
        flows, summary = self.outcome(*CELLS, "--flow-control=hop-by-hop")
        self.assertEqual((summary["flow_control"], summary["queue"]), ("hop-by-hop", "fifo"))
        words = ["--flow-control=ns3::OrnHopByHopFlowControl", "--queue=ns3::OrnFifoOrder"]
        by_type, summary = self.outcome(*CELLS, *words)
        self.assertEqual((by_type, summary["queue"]), (flows, "ns3::OrnFifoOrder"))
        self.refused(["run", "--queue=hop-by-hop"], "--queue=hop-by-hop: must be one of fifo")
        self.refused(["run", CHANNEL + "Queue=lifo"], "Queue=lifo: must be one of fifo")
        self.refused(["run", "--flow-control=none[Size=1]"], "--flow-control=", "Size")
        self.refused(["run", "--flow-control=ns3::OrnNoFlowControl", "--tokens=2"], "--tokens")
        self.refused(["run", "--network=packet", "--queue=fifo"], "applies only with a fabric")

    def test_other_commands(self) -> None:
        by_radix = self.orn("schedule", "--schedule=vbs", "--ns3::OrnVbsSchedule::Radix=5")
        self.assertIn("25 nodes", by_radix)
        self.write("sizes", "100 0\n900 1\n")
        draw = ["flows", "--cdf=sizes", "--load=0.5", "--duration=1us", "--nodes=9"]
        for option, attribute in [
            ("--rate=10Gbps", CHANNEL + "DataRate=10Gbps"),
            ("--uplinks=2", "--ns3::OrnSchedule::Uplinks=2"),
        ]:
            self.assertEqual(self.orn(*draw, attribute), self.orn(*draw, option))
            self.assertNotEqual(self.orn(*draw, attribute), self.orn(*draw))

    def test_attribute_that_cannot_hold(self) -> None:
        done = self.call("run", *INCAST, "--ns3::PointToPointChannel::Delay=1us")
        self.assertEqual(done.returncode, 0)
        self.assertIn("has no effect; use --host-delay or --packet-delay", done.stderr)
        self.refused(["run", DEVICE + "Mtu=20"], DEVICE + "Mtu=20: must be from 576")
        self.refused(["run", CHANNEL + "HeaderSize=64"], CHANNEL + "HeaderSize=64: ")
        self.refused(["run", *INCAST, DEVICE + "Mtu=900", SWITCH + "Mtu=800"], "disagree")
        self.refused(["run", "--schedule=ebs[Order=1]", "--order=2"], "--order=2: is also set")


if __name__ == "__main__":
    unittest.main()
