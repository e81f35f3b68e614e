# SPDX-License-Identifier: GPL-2.0-only
"""Two-way matchings, and the topology files of opera-sim and UCMP."""

import json
import unittest
from collections import deque

from support import ROOT, ProgramTest

OPERA = ["--schedule=opera", "--two-way"]
SAMPLES = ROOT / "test/data/topologies"
PLAIN, TIMED, BARE = (
    f"--schedule=file:{SAMPLES / name}.txt" for name in ("ucmp-plain", "ucmp-timed", "opera-sim")
)
SMALL_OPERA = ["--preset=opera-ndp", "--nodes=16", "--uplinks=4"]
SMALL_UCMP = ["--preset=ucmp", "--nodes=12", "--uplinks=3"]
FILE = "--schedule=file:topology.txt"


def numbers(text: str) -> list[list[int]]:
    return [[int(word) for word in line.replace(",", " ").split()] for line in text.splitlines()]


class TwoWayTest(ProgramTest):
    def test_matchings_are_two_way_and_join_every_pair_equally_often(self) -> None:
        for nodes, uplinks in ((4, 3), (9, 3), (12, 4), (30, 6)):
            words = [*OPERA, f"--nodes={nodes}", f"--uplinks={uplinks}"]
            rows = numbers(self.orn("schedule", *words, "--csv"))
            pairs = [(node, row[node]) for row in rows for node in range(nodes)]
            self.assertTrue(all(row[row[node]] == node for row in rows for node in range(nodes)))
            self.assertEqual(len(set(pairs)), nodes**2)
            if nodes % uplinks == 0:
                self.assertEqual(len(pairs), nodes**2 * uplinks)

    def test_a_switch_is_dark_only_while_it_reconfigures(self) -> None:
        words = ["--preset=opera", "--two-way", "--nodes=36", "--slot=60.5us", "--transport=cell"]
        run = self.simulate(*words, "--pattern=all-to-all", "--size=1GB", "--slots=36")
        # A circuit lasts 6 slots of 50 cell times, less 8 in 10 us.
        self.assertAlmostEqual(run["cells_delivered"] / (36 * 35), 6 * 50 - 8, delta=1)

    def test_another_schedule_does_not_record_the_presets_matchings(self) -> None:
        words = ["--size=1kB", "--report=false"]
        self.assertEqual(self.simulate(*SMALL_UCMP, *words)["two_way"], "true")
        run = self.simulate(*SMALL_UCMP, *words, "--schedule=ebs", "--order=1")
        self.assertEqual((run.get("two_way"), run.get("staggered")), (None, None))


class ReadTest(ProgramTest):
    def test_a_file_gives_its_racks_and_timing_and_options_override_them(self) -> None:
        words = ["--size=2kB", "--report=false"]
        for file, hosts, slot, preset, routing in [
            (BARE, 8, 60.5e-6, "opera-ndp", "opera"),
            (TIMED, 3, 21e-6, "ucmp", "listed"),
        ]:
            # On two uplinks, those that stay up join no expander.
            own = ["--routing=rotorlb"] if file == BARE else []
            run = self.simulate(file, *words, *own)
            self.assertEqual((run["flows_finished"], run["preset"]), (hosts, preset))
            self.assertAlmostEqual(run["slot_s"], slot, delta=1e-15)
            self.assertEqual(run["routing"], "rotorlb" if own else routing)
        run = self.simulate(TIMED, *words, "--slot=5us", "--hosts-per-node=4", "--routing=hoho")
        self.assertEqual((run["flows_finished"], run["slot_s"], run["routing"]), (12, 5e-6, "hoho"))
        self.refused(["run", PLAIN, "--uplinks=1"], "--uplinks=1", "for 2 uplinks")
        self.refused(["run", PLAIN, "--nodes=5"], "for 4 nodes")

    def test_a_placeholder_for_the_slice_is_replaced_aloud(self) -> None:
        done = self.call("paths", PLAIN, "--json")
        self.assertEqual(json.loads(done.stdout)["slot_s"], 50e-6)
        self.assertIn("they last 50us here", done.stderr)
        self.assertEqual(self.call("paths", PLAIN, "--slot=2us").stderr, "")

    def test_matchings(self) -> None:
        rows = numbers(self.orn("schedule", "--csv", PLAIN))
        one, two, three = [1, 0, 3, 2], [2, 3, 0, 1], [3, 2, 1, 0]
        self.assertEqual(rows, [one, two, two, three, three, one])
        # A table of four nodes begins with as many numbers.
        self.write("topology.txt", "3 2 1 0\n1 2 3 0\n")
        self.assertEqual(numbers(self.orn("schedule", "--csv", FILE)), [three, [1, 2, 3, 0]])

    def test_a_flow_takes_the_path_that_is_listed_for_its_size(self) -> None:
        # From rack 1 in slice 0: by rack 0 in slices 0 and 1, or directly in slice 2.
        for size, hops in ((99_999, 2), (100_000, 1)):
            flows = self.write("flows.csv", f"src,dst,bytes,start_s\n1,2,{size},0\n")
            run = self.simulate(TIMED, f"--flows={flows}", "--transport=cell", "--report=false")
            self.assertEqual(run["mean_hops"], hops)

    def test_opera_takes_listed_paths_that_are_not_shortest(self) -> None:
        lines = self.orn("schedule", *SMALL_OPERA, "--format=opera-sim").split("\n")
        rows = numbers("\n".join(lines[2:50]))
        # In slot 0 uplink 1 is about to change. These paths take the three others in turn.
        ends = {}
        for ports in ((0, 2, 3, 0), (2, 3, 0, 2), (3, 0, 2, 3)):
            racks = [0]
            for port in ports:
                racks.append(rows[0][racks[-1] * 4 + port])
            if len(set(racks)) == 5:
                ends[racks[-1]] = " ".join(str(4 + port) for port in ports)
        for dst, ports_text in ends.items():
            at = next(i for i in range(50, len(lines)) if lines[i].startswith(f"0 {dst} "))
            shortest = len(lines[at].split()) - 2
            self.write("topology.txt", "\n".join([*lines[:at], f"0 {dst} {ports_text}", *lines[at + 1 :]]))
            flows = self.write("flows.csv", f"src,dst,bytes,start_s\n0,{dst},1000,0\n")
            words = [FILE, f"--flows={flows}", "--hosts-per-node=1", "--report=false"]
            for transport in ("ndp", "udp"):
                run = self.simulate(*words, f"--transport={transport}")
                self.assertEqual(run["mean_hops"], 4)
            run = self.simulate(*words, "--ns3::OrnOperaRouting::ListedPaths=false")
            self.assertEqual(run["mean_hops"], shortest)
        self.assertTrue(ends)

    def test_a_fault_is_refused_by_its_line(self) -> None:
        for name, line, text, cause in [
            ("ucmp-plain", 1, "9 2 2 4", "8 hosts, not 9"),
            ("ucmp-plain", 2, "3 0 0", "connected for some time"),
            ("ucmp-plain", 3, "1 2 0 3 3 0 2", "each of 8 uplinks"),
            ("ucmp-plain", 3, "1 2 0 3 3 0 2 4", "column 8"),
            ("ucmp-plain", 3, "1 2 0 3 1 0 2 1", "both reach rack 1"),
            ("ucmp-plain", 6, "0 1 2", "must open"),
            ("ucmp-plain", 7, "0 1 3", "ends at rack 2"),
            ("ucmp-plain", 8, "0 2 4", "ports 2 to 3"),
            ("ucmp-plain", 19, "0", "opened again"),
            ("ucmp-timed", 8, "0 1", "as many slices"),
            ("opera-sim", 5, "1 -1 0 -1 3 -1 2 1", "on every rack"),
            ("opera-sim", 6, "3 2 2 3 1 0 0 1", "uplink 0 differs"),
        ]:
            lines = (SAMPLES / f"{name}.txt").read_text().split("\n")
            self.write("topology.txt", "\n".join([*lines[: line - 1], text, *lines[line:]]))
            self.refused(["schedule", FILE], f"topology.txt, line {line}:", cause)
        lines = (SAMPLES / "ucmp-plain.txt").read_text().split("\n")
        for kept, cause in [(4, "ends before"), (17, "no path from rack 3"), (18, "of slice 1")]:
            self.write("topology.txt", "\n".join(lines[:kept]))
            self.refused(["run", FILE], "topology.txt, line", cause)


class WriteTest(ProgramTest):
    def test_opera_sims_file(self) -> None:
        text = self.orn("schedule", *SMALL_OPERA, "--slot=60.5us", "--format=opera-sim")
        self.assertFalse(text.endswith("\n"), "opera-sim cannot read an empty last line")
        racks, timing, *rest = numbers(text)
        self.assertEqual((racks, timing), ([64, 4, 4, 16], [48, 48800000, 1700000, 10000000]))
        rows, paths = rest[:48], rest[48:]
        for number in range(48):
            lasting = rows[number // 3 * 3 + 2]
            self.assertEqual(lasting[(number // 3 + 1) % 4 :: 4], [-1] * 16)
            opening, *listed = paths[number * 241 : (number + 1) * 241]
            self.assertEqual(opening, [number])
            for src, dst, *ports in listed if number % 5 == 0 else []:
                distances, queue = {src: 0}, deque([src])
                while dst not in distances:
                    rack = queue.popleft()
                    for peer in set(lasting[rack * 4 : rack * 4 + 4]) - {-1, *distances}:
                        distances[peer] = distances[rack] + 1
                        queue.append(peer)
                self.assertEqual(len(ports), distances[dst])

    def test_what_is_written_is_read_back(self) -> None:
        for design, kind in [
            (SMALL_OPERA, "opera-sim"),
            ([*SMALL_UCMP, "--routing=hoho"], "ucmp"),
            (SMALL_UCMP, "ucmp"),
        ]:
            text = self.orn("schedule", *design, f"--format={kind}")
            self.write("topology.txt", text)
            self.assertEqual(self.orn("schedule", FILE, f"--format={kind}"), text)
            self.assertEqual(self.orn("schedule", FILE, "--csv"), self.orn("schedule", *design[:3], "--csv"))
        # UCMP's paths change at sizes such as this, at which a hop costs one slot.
        for size in (1, 1_249_999, 1_250_000, 10**9):
            listed, priced = (
                json.loads(self.orn("paths", "--json", f"--size={size}", *words))
                for words in ([FILE], SMALL_UCMP)
            )
            for field in ("mean_hops", "mean_wait"):
                self.assertEqual(listed[field], priced[field])

    def test_what_a_format_cannot_hold_is_refused(self) -> None:
        for words, cause in [
            (["--preset=opera", "--format=opera-sim"], "--two-way"),
            ([*SMALL_OPERA, "--format=ucmp"], "take turns"),
            ([*SMALL_OPERA, "--format=opera-sim", "--routing=hoho"], "Opera's routing"),
            ([*SMALL_OPERA, "--format=opera-sim", "--slot=11.5us"], "beyond its guard"),
            (["--slot=1us"], "only with --format"),
        ]:
            self.refused(["schedule", *words], cause)
            self.assertEqual(self.call("schedule", *words).stdout, "")


if __name__ == "__main__":
    unittest.main()
