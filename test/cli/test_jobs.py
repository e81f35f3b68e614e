# SPDX-License-Identifier: GPL-2.0-only
"""Jobs: what the collectives send, when operations start, and what the results say of them."""

import csv
import random
import unittest
from collections import Counter, defaultdict, deque
from collections.abc import Hashable
from decimal import Decimal
from typing import Any

from support import ProgramTest

Row = dict[str, str]
PIECE = 600
ALGORITHMS = ["ring", "halving-doubling", "direct", "schedule"]
# Two nodes, each of which sends the other 100 bytes in every slot of 100 ns.
PAIR = "--nodes=2 --routing=direct --rate=8Gbps --cell=100 --header=0 --guard=0ns".split()
PAIR += ["--transport=cell"]


def picoseconds(text: str) -> int:
    return int(Decimal(text) * 10**12)


class Knowledge:
    """What a job's transfers can tell whom. A host passes on only what it has waited for."""

    def __init__(self, rows: list[Row]) -> None:
        by_id = {row["id"]: row for row in rows}
        earlier: dict[str, set[str]] = {}
        for key in sorted(by_id, key=int):
            direct = by_id[key]["after"].split()
            earlier[key] = set(direct).union(*(earlier[other] for other in direct))
        self.transfers = {key: row for key, row in by_id.items() if row["bytes"] != "0"}
        self.earlier = {key: earlier[key] & self.transfers.keys() for key in self.transfers}

    def most_bytes(self, sources: dict[int, int], sinks: dict[int, int]) -> int:
        """The maximum flow: how many bytes of the sources can reach the sinks, by any coding."""
        room: dict[Hashable, Counter[Hashable]] = defaultdict(Counter)
        plenty = 10**12
        for host, size in sources.items():
            room["source"]["has", host] = size
            room["has", host]["gets", host] = plenty
        for host, size in sinks.items():
            room["gets", host]["sink"] = size
        for key, row in self.transfers.items():
            room["has", int(row["src"])]["sent", key] = plenty
            room["sent", key]["arrived", key] = int(row["bytes"])
            room["arrived", key]["gets", int(row["dst"])] = plenty
            for other in self.earlier[key]:
                if self.transfers[other]["dst"] == row["src"]:
                    room["arrived", other]["sent", key] = plenty
        total = 0
        while True:
            before: dict[Hashable, Hashable] = {"source": None}
            waiting: deque[Hashable] = deque(["source"])
            while waiting and "sink" not in before:
                at = waiting.popleft()
                for to, free in room[at].items():
                    if free > 0 and to not in before:
                        before[to] = at
                        waiting.append(to)
            if "sink" not in before:
                return total
            path: list[tuple[Hashable, Hashable]] = [(before["sink"], "sink")]
            while path[-1][0] != "source":
                path.append((before[path[-1][0]], path[-1][0]))
            more = min(room[a][b] for a, b in path)
            total += more
            for a, b in path:
                room[a][b] -= more
                room[b][a] += more


class JobTest(ProgramTest):
    def listed(self, *words: str) -> list[Row]:
        return list(csv.DictReader(self.orn("flows", *words).splitlines()))

    def run_job(self, *words: str, out: str = "results") -> dict[str, Any]:
        return self.simulate("--report=false", *words, out=out)


class CollectiveTest(JobTest):
    def check_collective(self, kind: str, algorithm: str, n: int, *words: str) -> None:
        size = n * PIECE
        given = PIECE if kind == "all-to-all" else size
        rows = self.listed(f"--pattern={kind}", f"--algorithm={algorithm}", f"--size={given}", *words)
        job = Knowledge(rows)
        pieces = dict.fromkeys(range(n), PIECE)
        for host in {0, n // 2, n - 1}:
            if kind in ("all-gather", "all-to-all"):
                self.assertEqual(job.most_bytes(pieces, {host: size}), size)
            if kind in ("reduce-scatter", "all-to-all"):
                self.assertEqual(job.most_bytes({host: size}, pieces), size)
            if kind in ("all-reduce", "broadcast"):
                source = 0 if kind == "broadcast" else (host + 1) % n
                self.assertEqual(job.most_bytes({source: size}, {host: size}), size)
        sent: Counter[str] = Counter()
        for row in rows:
            sent[row["src"]] += int(row["bytes"])
        passes = 2 if kind == "all-reduce" else 1
        if algorithm == "tree":
            self.assertEqual(sent.total(), passes * (n - 1) * size)
        elif kind != "broadcast" and (kind != "all-to-all" or algorithm in ("ring", "direct")):
            self.assertEqual(list(sent.values()), [passes * (n - 1) * PIECE] * n)

    def test_every_contribution_can_reach_whom_it_must_in_the_fewest_bytes(self) -> None:
        for kind in ("all-reduce", "all-gather", "reduce-scatter", "broadcast", "all-to-all"):
            for algorithm in ALGORITHMS + ["tree"] * (kind in ("all-reduce", "broadcast")):
                for n in (4, 7):
                    with self.subTest(kind=kind, algorithm=algorithm, n=n):
                        self.check_collective(kind, algorithm, n, f"--nodes={n}")
            with self.subTest(kind=kind, racks=True):
                self.check_collective(kind, "schedule", 10, "--nodes=5", "--hosts-per-node=2")

    def test_a_ring_loses_no_byte_of_an_uneven_size(self) -> None:
        rows = self.listed("--pattern=all-reduce", "--nodes=7", "--size=1000")
        self.assertEqual(sum(int(row["bytes"]) for row in rows), 2 * 6 * 1000)

    def test_following_the_schedule_takes_one_hop_and_fills_the_links(self) -> None:
        words = ["--pattern=all-reduce", "--algorithm=schedule", "--transport=cell"]
        for design in (
            "--nodes=23 --order=3",
            "--nodes=16 --group-size=8",
            "--nodes=16 --group-size=4 --group-stride=4",
            "--nodes=7 --order=1 --group-size=3",
        ):
            run = self.run_job(*words, "--size=2kB", *design.split())
            self.assertEqual(run["mean_hops"], 1, design)
        run = self.run_job(*words, "--nodes=9", "--size=468kB")
        payload_rate = 52 * 8 / run["slot_s"]
        self.assertAlmostEqual(run["bus_bandwidth_bps"] / payload_rate, 0.995, delta=0.005)
        # With radices 4 and 3, lanes of 4/7 and 3/7 put 1/7 of the size on a link in the outer steps,
        # and 1/21 and 1/28 in the inner. The lane that is 1/42 ahead then halves the other's rate.
        run = self.run_job(*words, "--nodes=12", f"--size={52 * 84 * 100}")
        periods = 8400 * (2 / 7 + 2 / 21 + 1 / 42)
        self.assertAlmostEqual(run["slots"] / 5 / periods, 1, delta=0.005)
        self.refused(["run", *words, "--nodes=16", "--group-size=3"], "single hops")
        self.refused(["run", *words, "--schedule=vbs", "--nodes=49"], "EBS or a round robin")

    def test_a_ring_of_two_takes_the_time_of_its_cells(self) -> None:
        run = self.run_job(*PAIR, "--pattern=all-reduce", "--size=2kB", "--repeat=3", "--compute=5us")
        expected = {
            "job_s": 3 * 2e-6 + 2 * 5e-6,
            "job_ideal_s": 16e-6,
            "critical_computing_s": 10e-6,
            "critical_communicating_s": 6e-6,
            "collective_mean_s": 2e-6,
            "bus_bandwidth_bps": 8e9,
        }
        for name, value in expected.items():
            self.assertAlmostEqual(run[name] / value, 1, msg=name)
        times = [float(row["start_s"]) for row in self.rows("results/collectives.csv")]
        self.assertEqual(times, [0, 7e-6, 14e-6])
        for host in self.rows("results/job-hosts.csv"):
            self.assertEqual([float(host[name]) for name in ("computing_s", "exposed_s")], [1e-5, 6e-6])
        timeline = self.rows("results/job-timeline.csv")
        spans = [(float(row["to_s"]) - float(row["from_s"]), row) for row in timeline]
        for name, total in (("computing", 20e-6), ("communicating", 12e-6), ("critical", 16e-6)):
            self.assertAlmostEqual(sum(span * float(row[name]) for span, row in spans) / total, 1)

    def test_bus_bandwidth_is_that_of_nccl(self) -> None:
        for kind, size, factor in (
            ("all-reduce", 1000, 2 * 4 / 5),
            ("all-gather", 1000, 4 / 5),
            ("reduce-scatter", 1000, 4 / 5),
            ("broadcast", 1000, 1),
            ("all-to-all", 5000, 4 / 5),
        ):
            words = [f"--pattern={kind}", "--algorithm=ring", "--size=1000", "--transport=cell"]
            run = self.run_job("--nodes=5", *words)
            self.assertAlmostEqual(run["bus_bandwidth_bps"] * run["job_s"] / 8 / size, factor)

    def test_a_written_job_is_the_same_run_on_any_number_of_threads(self) -> None:
        job = ["--nodes=9", "--workload=a: --pattern=all-reduce --algorithm=direct --size=9kB"]
        job[-1] += " --repeat=2 --compute=1us --start=1us,2us"
        job += ["--workload=b: --pattern=shift --size=20kB --start=1us"]
        self.write("job.csv", self.orn("flows", *job))
        self.assertEqual(self.orn("flows", "--flows=job.csv"), (self.dir / "job.csv").read_text())
        threads = ["--threads=3", "--ns3::OrnCircuitChannel::MinNodesPerThread=1"]
        self.run_job(*job, "--transport=cell", out="made")
        self.run_job("--flows=job.csv", "--transport=cell", *threads, out="read")
        for name in ("flows.csv", "operations.csv", "collectives.csv"):
            made, read = (self.rows(f"{out}/{name}") for out in ("made", "read"))
            self.assertCountEqual(map(str, made), map(str, read), name)

    def test_refusals(self) -> None:
        for words, cause in (
            ("--algorithm=ring", "only to a collective"),
            ("--pattern=all-gather --algorithm=tree", "halving-doubling"),
            ("--pattern=all-reduce --compute=1us", "--repeat"),
            ("--pattern=all-reduce --group-size=65", "--group-size"),
            ("--pattern=all-reduce --nodes=65536", "limit"),
            ("--pattern=all-reduce --cdf=heavy-tailed", "--workload"),
        ):
            self.refused(["flows", *words.split()], cause)


class GraphTest(JobTest):
    def test_each_operation_starts_when_its_waits_are_over(self) -> None:
        draw = random.Random(5)
        waits: list[list[tuple[int, str]]] = []
        lines = []
        delays = [draw.choice([0, 0, 300]) for _ in range(40)]
        for key, delay in enumerate(delays):
            waits.append([])
            for other in draw.sample(range(key), min(key, draw.randrange(4))):
                counts = [f":{k + 1}" for k in range(len(waits[other]))]
                waits[key].append((other, draw.choice(["", "", ":start", *counts])))
            work = draw.choice(["0,200ns", "0,0", "3000,", "500,", "0,"])
            after = " ".join(f"{other}{until}" for other, until in waits[key])
            lines.append(f"{key},{draw.randrange(4)},{draw.randrange(4)},{work},{delay},{after}\n")
        draw.shuffle(lines)
        self.write("job.csv", "id,src,dst,bytes,compute_s,start_ns,after\n" + "".join(lines))
        for network in (
            "--transport=cell --delay=100ns",
            "--transport=udp --network=packet",
            "--transport=tcp --hosts-per-node=2",
            "--transport=ndp --hosts-per-node=2",
            "--network=hybrid --slot=4us --guard=1us",
        ):
            run = self.run_job("--flows=job.csv", *network.split())
            done = {int(row["id"]): row for row in self.rows("results/operations.csv")}
            over: list[list[int]] = []
            for key, delay in enumerate(delays):
                over.append([])
                for other, until in waits[key]:
                    if until in ("", ":start"):
                        over[key].append(picoseconds(done[other]["start_s" if until else "end_s"]))
                    else:
                        over[key].append(sorted(over[other])[int(until[1:]) - 1])
                start = max(over[key], default=0) + delay * 1000
                self.assertEqual(picoseconds(done[key]["start_s"]), start, network)
            for flow in self.rows("results/flows.csv"):
                start, time = picoseconds(flow["start_s"]), picoseconds(flow["fct_s"])
                own = done[int(flow["id"])]
                self.assertEqual([picoseconds(own[t]) for t in ("start_s", "end_s")], [start, start + time])
            self.assertGreaterEqual(run["job_s"], run["job_ideal_s"])

    def test_a_stream_runs_one_computation_at_a_time(self) -> None:
        rows = ["a,0,,,3us,7,", "b,0,,,2us,7,", "c,0,,,4us,,", "d,0,1,1000,,,b", "e,1,,,1us,7,d"]
        self.write("job.csv", "\n".join(["id,src,dst,bytes,compute_s,stream,after", *rows]))
        run = self.run_job(*PAIR, "--flows=job.csv")
        names = ("job_s", "job_ideal_s", "critical_computing_s", "critical_communicating_s")
        self.assertEqual([run[name] for name in names], [7e-6, 4e-6, 6e-6, 1e-6])

    def test_an_interval_counts_the_flows_that_really_start_in_it(self) -> None:
        words = ["--pattern=all-reduce", "--size=2kB", "--repeat=3", "--compute=5us"]
        run = self.run_job(*PAIR, *words, "--measure=6us:10us")
        self.assertEqual(run["flows"], 4)
        self.assertAlmostEqual(run["offered_load"], 0.5)
        self.assertAlmostEqual(run["carried_load"], 0.5)
        run = self.run_job(*PAIR, *words, "--stop=5us")
        self.assertEqual([run["stop_reason"], run["job_s"]], ["time limit", None])
        self.assertEqual([row["start_s"] for row in self.rows("results/flows.csv")[4:]], [""] * 8)

    def test_a_job_that_cannot_finish_says_so(self) -> None:
        self.write("down.csv", "node,peer,down_s,up_s\n2,,0,\n")
        words = ["--nodes=4", "--pattern=all-reduce", "--size=4kB", "--transport=cell"]
        done = self.call("run", *words, "--failures=down.csv", "--report=false")
        self.assertIn("the job cannot finish: flow 1 from host 1 to 2", done.stderr)
        self.assertIn("UNFINISHED", done.stdout)

    def test_a_sweep_compares_jobs(self) -> None:
        words = ["--nodes=4", "--pattern=all-reduce", "--size=4kB", "--transport=cell"]
        self.assertIn("bus bandwidth", self.orn("sweep", *words, "--vary=algorithm=ring,tree"))

    def test_refusals(self) -> None:
        for rows, cause in (
            ("1,0,1,9,2\n2,1,0,9,1", "flow 1 (line 2) waits for flow 2 (line 3), which waits"),
            ("1,0,1,9,1", "waits for itself"),
            ("1,0,1,9,\n2,1,0,9,3", "line 3: after: no row has the id 3"),
            ("1,0,1,9,\n1,0,1,9,\n2,1,0,9,1", "lines 2 and 3 both have the id 1"),
            ("1,0,1,9,\n2,1,0,9,1\n3,1,0,9,2:2", "can count only 1"),
            ("1,0,1,9,\n2,1,0,9,-1", "line 3"),
        ):
            self.write("job.csv", "id,src,dst,bytes,after\n" + rows)
            self.refused(["flows", "--flows=job.csv"], "job.csv", cause)
        self.write("job.csv", "src,dst,bytes,after\n0,1,9,\n1,0,9,0")
        self.refused(["flows", "--flows=job.csv"], "line 3", "no column id")


if __name__ == "__main__":
    unittest.main()
