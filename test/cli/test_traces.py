# SPDX-License-Identifier: GPL-2.0-only
"""htsim's triggers, GOAL schedules and Chakra traces, and a job in the report."""

import csv
import gzip
import io
import random
import re
import shutil
import unittest
from collections import Counter
from dataclasses import dataclass

from chakra import Node, collective, trace
from support import ROOT, ProgramTest

QUICK = ["--transport=cell", "--report=false", "--nodes=4"]


@dataclass
class Step:
    rank: int
    verb: str
    deps: list[int]
    size: int  # bytes, which tell the messages apart, or microseconds
    peer: int = 0
    tag: int = 0


def random_program(rng: random.Random) -> list[Step]:
    """Each receive follows its send. A rank's computations form a chain, as do alike messages."""
    steps: list[Step] = []
    last: dict[tuple[int, str, int, int], int] = {}

    def add(rank: int, verb: str, size: int, peer: int = 0, tag: int = 0) -> None:
        own = [i for i, step in enumerate(steps) if step.rank == rank][-5:]
        deps = rng.sample(own, min(len(own), rng.randrange(3)))
        key = (rank, verb, peer, tag)
        deps += [last[key]] if key in last else []
        last[key] = len(steps)
        steps.append(Step(rank, verb, deps, size, peer, tag))

    for size in rng.sample(range(1, 9000), 40):
        src, dst = rng.sample(range(4), 2)
        tag = rng.randrange(2)
        add(rng.randrange(4), "calc", rng.randrange(1, 5))
        add(src, "send", size, dst, tag)
        add(dst, "recv", size, src, tag)
    return steps


def goal(*ranks: str) -> str:
    blocks = [f"rank {i} {{\n{text.replace('; ', chr(10))}\n}}\n" for i, text in enumerate(ranks)]
    return f"num_ranks {len(ranks)}\n" + "".join(blocks)


class TraceTest(ProgramTest):
    def times(self, *words: str) -> dict[int, tuple[float, float]]:
        """The start and the end of each flow in microseconds, by its size."""
        self.simulate(*QUICK, *words)
        times = {}
        for row in self.rows("results/flows.csv"):
            start = float(row["start_s"]) * 1e6
            times[int(row["bytes"])] = (start, start + float(row["fct_s"]) * 1e6)
        return times

    def same(self, first: float, second: float) -> None:
        self.assertAlmostEqual(first, second, delta=1e-4)

    def chakra(self, ranks: list[list[Node]], version: int = 4) -> str:
        for old in self.dir.glob("t.*"):
            old.unlink()
        for rank, nodes in enumerate(ranks):
            (self.dir / f"t.{rank}.et").write_bytes(trace(nodes, version))
        return "--flows=t"

    def sent(self, *words: str) -> Counter[tuple[int, int]]:
        pairs: Counter[tuple[int, int]] = Counter()
        for row in csv.DictReader(io.StringIO(self.orn("flows", *words))):
            pairs[int(row["src"]), int(row["dst"])] += int(row["bytes"])
        return +pairs

    def said(self, *words: str) -> str:
        done = self.call("flows", *words)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stderr


class ProgramsTest(TraceTest):
    """Given how long its messages took, a program says when each of them had to start."""

    def check(self, steps: list[Step], flows: str) -> None:
        times = self.times(flows)
        ends: list[float] = []
        for step in steps:
            ready = max((ends[dep] for dep in step.deps), default=0)
            if step.verb == "send":
                self.same(times[step.size][0], ready)
            calc = step.verb == "calc"
            ends.append(ready + step.size if calc else max(ready, times[step.size][1]))

    def test_goal_in_any_order_of_lines(self) -> None:
        for seed in range(3):
            rng = random.Random(seed)
            steps = random_program(rng)
            lines: list[list[str]] = [[] for _ in range(4)]
            for i, step in enumerate(steps):
                way = "to" if step.verb == "send" else "from"
                message = f"{step.size}b {way} {step.peer} tag {step.tag}"
                what = f"{step.size}000" if step.verb == "calc" else message
                lines[step.rank] += [f"l{i}: {step.verb} {what}"]
                lines[step.rank] += [f"l{i} requires l{dep}" for dep in step.deps]
            text = goal(*("; ".join(rng.sample(own, len(own))) for own in lines)).encode()
            (self.dir / "job").write_bytes(gzip.compress(text) if seed == 0 else text)
            self.check(steps, "--flows=job")

    def test_chakra_in_each_schema(self) -> None:
        for version in range(1, 5):
            steps = random_program(random.Random(version))
            ranks: list[list[Node]] = [[] for _ in range(4)]
            for i, step in enumerate(steps):
                peer = "comm_dst" if step.verb == "send" else "comm_src"
                node = Node(i, step.verb, step.deps)
                node.attributes = {peer: step.peer, "comm_size": step.size, "comm_tag": step.tag}
                calc = step.verb == "calc"
                ranks[step.rank].append(Node(i, "comp", step.deps, step.size) if calc else node)
            with self.subTest(version):
                self.check(steps, self.chakra(ranks, version))


class HtsimTest(TraceTest):
    def test_each_kind_of_trigger(self) -> None:
        sizes = random.Random(1).sample(range(1000, 90000), 3)
        lines = [f"{i}->3 start 0 size {size} recv_done_trigger 1" for i, size in enumerate(sizes)]
        lines += [f"3->{i} id {9 - i} trigger 1 size {i + 1}" for i in range(3)]
        for kind, places in [
            ("oneshot", [0, 0, 0]),
            ("multishot", [0, 1, 2]),
            ("barrier count 2", [1, 1, 1]),
            ("barrier count 3", [2, 2, 2]),
        ]:
            times = self.times("--flows=" + self.write("m", "\n".join([*lines, f"trigger id 1 {kind}"])))
            ends = sorted(times[size][1] for size in sizes)
            for i, place in enumerate(places):
                self.same(times[i + 1][0], ends[place])

    def test_a_serial_all_to_all_takes_the_sum_of_its_steps(self) -> None:
        lines = []
        for host in range(4):
            for step in (1, 2, 3):
                start = "start 0" if step == 1 else f"trigger {4 * host + step - 1}"
                done = 4 * host + step
                lines += [f"{host}->{(host + step) % 4} {start} size 146000 send_done_trigger {done}"]
                lines += [f"trigger id {done} oneshot"]
        words = ["--network=packet", "--rate=100Gbps", "--transport=udp", "--report=false"]
        job = self.simulate("--flows=" + self.write("m", "\n".join(lines)), *words)["job_s"]
        least = 3 * 146000 * 8 / 100e9
        self.assertTrue(least < job < 1.2 * least, job)

    def test_refusals(self) -> None:
        first = "0->1 start 0 size 9 send_done_trigger 1\n1->0 trigger 1 size 9\n"
        for text, *causes in [
            (first, "line 1", "trigger 1 is never defined"),
            (first + "trigger id 1 barrier count 2", "line 2", "(line 3) never fires"),
            (first + "1->2 trigger 1 size 9\ntrigger id 1 multishot", "line 3", "never fires"),
            (first + "trigger id 1 barrier", "line 3", "needs a count"),
            (first + "trigger id 1 oneshot\ntrigger id 1 oneshot", "line 4", "already defined"),
            ("0->1 trigger 1 size 9\ntrigger id 1 oneshot", "line 1", "never fires"),
            ("0->1 trigger 1 start 0 size 9", "both a start and a trigger"),
            ("0->1 trigger 1 size 9 recv_done_trigger 1\ntrigger id 1 oneshot", "cycle", "line 2"),
        ]:
            self.refused(["flows", "--flows=" + self.write("m", text)], *causes)


class GoalTest(TraceTest):
    def job(self, *ranks: str) -> str:
        return "--flows=" + self.write("job", goal(*ranks))

    def test_a_cpu_runs_one_calc_at_a_time(self) -> None:
        text = "a: calc 3000; b: calc 4000 cpu {}; s: send 5b to 1; s requires a; s requires b"
        self.same(self.times(self.job(text.format(0), ""))[5][0], 7)
        self.same(self.times(self.job(text.format(1), ""))[5][0], 4)
        self.same(self.times(self.job(text.format(1), ""), "--flow-time-unit=ps")[5][0], 0.004)

    def test_irequires_waits_for_a_receive_to_be_posted(self) -> None:
        asks = "c: calc 2000; r: recv 7b from 1; s: send 5b to 1; r requires c; s {} r"
        answers = "r: recv 5b from 0; s: send 7b to 0; s requires r"
        times = self.times(self.job(asks.format("irequires"), answers))
        self.same(times[5][0], 2)
        self.same(times[7][0], times[5][1])
        self.refused(["flows", self.job(asks.format("requires"), answers)], "cycle", "'s' of rank 1")

    def test_a_wildcard_takes_the_first_message_that_fits(self) -> None:
        sends = "c: calc {}000; s: send {}b to 0 tag {}; s requires c"
        for pattern, size in [("-1 tag -1", 2), ("-1 tag 8", 3), ("1 tag -1", 1)]:
            flows = self.job(
                f"r: recv 9b from {pattern}; s: send 9b to 1; s requires r",
                *(sends.format(*each) for each in [(90, 1, 8), (30, 2, 7), (60, 3, 8)]),
            )
            times = self.times(flows)
            self.same(times[9][0], times[size][1])

    def test_comments_and_what_is_ignored(self) -> None:
        text = "/* a\n// title */ num_ranks 3 // ranks\nrank 0 { send 8 b to 1 nic 1 }\r\n"
        text += "rank 1 {\n\tx : recv 9b /* all */ from 0 cpu 2\nx: send 4b to 2\n}"
        flows = "--flows=" + self.write("job", text)
        self.assertEqual(self.sent(flows), {(0, 1): 8, (1, 2): 4})
        said = self.said(flows)
        for note in ["the nic", "the cpu", "differ in size", "no receive", "no block", "in ns"]:
            self.assertIn(note, said)

    def test_refusals(self) -> None:
        for text, *causes in [
            (goal("a: recv 1b from 1 tag 3", "send 1b to 0"), "'a' of rank 0 (line 3)", "tag 3"),
            (goal("a: send 1b to 1; a requires b", ""), "line 4", "no operation 'b'"),
            (goal("a: calc 1; a: calc 1; a requires a", ""), "line 5", "several operations"),
            (goal("a: send 1b to 1; a irequires a", ""), "line 3", "waits for itself"),
            (goal("send 1b to 2", ""), "line 3", "rank 2 is not among"),
            (goal("send 1kb to 1", ""), "line 3", "such as 1024b"),
            (goal("calc 9999999999999999999", ""), "line 3", "longer than"),
            (goal("calc 1", ""), "sends nothing"),
            (goal("send 1b to 1", "")[:-3], "line 5", "cut short"),
            (goal("send 1b to 1", "") + "rank 0 {\n}", "line 8", "block at line 2"),
            (goal("send 1b to 1", "") + "/*", "line 8", "never closed"),
            ("rank 0 {\n}", "line 1", "num_ranks"),
            ("\x7f\x10\0\0\0\0\0\0", "txt2bin"),
        ]:
            self.refused(["flows", "--flows=" + self.write("job", text)], "job", *causes)

    def test_damaged_and_endless_gzip(self) -> None:
        whole = gzip.compress(goal("send 1b to 1", "").encode())
        endless = whole + gzip.compress(b"//" + b" " * 2**20 + b"\n") * 4000
        for data, cause in [(whole[:-5], "cut short"), (endless, "times its size")]:
            (self.dir / "job.gz").write_bytes(data)
            self.refused(["flows", "--flows=job.gz"], "job.gz", cause)


class ChakraTest(TraceTest):
    def test_the_bytes_of_each_collective(self) -> None:
        size = 4 * random.Random(2).randrange(100, 9999)
        ring = [(i, (i + 1) % 4) for i in range(4)]
        everyone = [(i, j) for i in range(4) for j in range(4) if i != j]
        for kind, first_version, expected in [
            ("all-reduce", 1, dict.fromkeys(ring, size * 6 // 4)),
            ("all-gather", 1, dict.fromkeys(ring, size * 3)),
            ("reduce-scatter", 1, dict.fromkeys(ring, size * 3 // 4)),
            ("all-to-all", 1, dict.fromkeys(everyone, size // 4)),
            ("broadcast", 3, dict.fromkeys(ring[:3], size)),
            ("gather", 4, {(i, 0): size for i in (1, 2, 3)}),
            ("scatter", 4, {(0, i): size // 4 for i in (1, 2, 3)}),
            ("barrier", 4, dict.fromkeys(ring, 6)),
        ]:
            for version in range(first_version, 5):
                flows = self.chakra([[collective(0, kind, size, [])]] * 4, version)
                self.assertEqual(self.sent(flows), expected, f"{kind} {version}")

    def test_algorithms(self) -> None:
        flows = self.chakra([[collective(0, "all-reduce", 4000, [])]] * 4)
        for algorithm in ["halving-doubling", "tree", "direct", "schedule"]:
            words = ["--nodes=4", f"--algorithm={algorithm}"]
            pattern = self.sent("--pattern=all-reduce", "--size=4000", *words)
            self.assertEqual(self.sent(flows, *words), pattern)
        self.refused(["flows", flows, "--algorithm=schedule"], "needs --nodes")
        self.refused(["flows", "--flows=" + self.write("f", "0 1 9 0"), "--algorithm=tree"], "only")

    def test_groups_by_name_by_declaration_and_by_dimension(self) -> None:
        across = dict.fromkeys([(0, 2), (2, 0), (1, 3), (3, 1)], 800)
        named = [[collective(1, "all-reduce", 800, [], pg_name=str(7 + i % 2))] for i in range(4)]
        along = [[collective(1, "all-reduce", 800, [], involved_dim=[False, True])]] * 4
        for version in (1, 3, 4):
            self.assertEqual(self.sent(self.chakra(named, version)), across)
            self.assertEqual(self.sent(self.chakra(along, version), "--chakra-dims=2x2"), across)
        self.refused(["flows", "--flows=t"], "node 1 of t.0.et", "--chakra-dims")
        text = """['[{{"pg_name": "5", "pg_desc": "x", "ranks": [{0}, {1}], "group_size": 2}}]']"""
        call = collective(1, "all-reduce", 800, [], pg_name="5")
        ranks = [[Node(0, "metadata", inputs=text.format(i % 2, i % 2 + 2)), call] for i in range(4)]
        self.assertEqual(self.sent(self.chakra(ranks)), across)
        self.refused(["flows", self.chakra(ranks[:3])], "t.1.et", "rank 3, whose file is missing")

    def test_a_group_runs_one_collective_at_a_time_as_they_become_ready(self) -> None:
        nodes = [
            collective(0, "all-gather", 7000, [3]),
            collective(1, "all-gather", 90000, []),
            Node(2, "comp", [], 2),
            Node(3, "comp", [], 1, control=[2]),
            Node(4, "coll", [0], 50, {"is_cpu_op": True}),
        ]
        summary = self.simulate(*QUICK, self.chakra([nodes] * 2))
        first, second = (
            [row for row in self.rows("results/flows.csv") if row["bytes"] == size]
            for size in ("90000", "7000")
        )
        ends = [
            max(float(row["start_s"]) + float(row["fct_s"]) for row in each) * 1e6
            for each in (first, second)
        ]
        self.assertGreater(ends[0], 3)
        for row in second:
            self.same(float(row["start_s"]) * 1e6, ends[0])
        self.same(summary["job_s"] * 1e6, ends[1] + 50)

    def test_a_cpu_works_beside_the_gpu(self) -> None:
        for cpu, start in [(False, 7), (True, 4)]:
            nodes = [Node(0, "comp", [], 3), Node(1, "comp", [], 4, {"is_cpu_op": cpu})]
            nodes.append(Node(2, "send", [0], 0, {"comm_dst": 1, "comm_size": 5}, control=[1]))
            self.same(self.times(self.chakra([nodes, []]))[5][0], start)

    def test_what_is_ignored(self) -> None:
        nodes = [Node(i, "comp", [], 1, {"stream": 7 + i}) for i in range(3)]
        nodes += [Node(3, "load", [2], control=[99]), Node(4, "comp", [], 0, {"num_ops": 9})]
        nodes += [collective(5, "all-reduce", 8, [], comm_priority=1)]
        said = self.said(self.chakra([nodes] * 2))
        for note in ["first: 4 here", "remote memory", "ctrl_deps", "num_ops", "comm_priority"]:
            self.assertIn(note, said)

    def test_ways_to_name_the_files(self) -> None:
        data = trace([collective(0, "all-gather", 10, [])])
        (self.dir / "d").mkdir()
        (self.dir / "d/run.0.et").write_bytes(data)
        (self.dir / "d/run.1.et").write_bytes(gzip.compress(data))
        (self.dir / "d/run.2.et.gz").write_bytes(gzip.compress(data[:9]) + gzip.compress(data[9:]))
        for path in ["d/run", "d/run.", "d/run.1.et", "d"]:
            self.assertEqual(self.sent(f"--flows={path}"), {(0, 1): 20, (1, 2): 20, (2, 0): 20})
        self.assertIn("no file for rank 3", self.said("--flows=d/run", "--nodes=4"))
        (self.dir / "d/run.1.et").rename(self.dir / "d/other.0.et")
        self.refused(["flows", "--flows=d/run"], "rank 1, d/run.1.et", "missing")
        self.refused(["flows", "--flows=d"], "several Chakra traces")
        self.refused(["flows", "--flows=d/other"], "files missing?")

    def test_refusals(self) -> None:
        send = Node(5, "send", [], 0, {"comm_dst": 1, "comm_size": 5})
        receive = Node(6, "recv", [], 0, {"comm_src": 0, "comm_size": 5})
        a, b = (collective(i, "all-reduce", 8, [], pg_name=str(i)) for i in (1, 2))
        after_a = collective(2, "all-reduce", 8, [1], pg_name="2")
        after_b = collective(1, "all-reduce", 8, [2], pg_name="1")
        other = collective(3, "all-gather", 8, [], pg_name="1")
        cases: list[tuple[list[list[Node]], str, str]] = [
            ([[send]], "node 5 of t.0.et", "rank 1, whose file is missing"),
            ([[], [receive]], "node 6 of t.1.et", "without a send"),
            ([[send, send], []], "node 5 of t.0.et", "twice"),
            ([[send], [Node(1, "comp", [2])]], "node 1 of t.1.et", "depends on node 2"),
            ([[Node(1, "send", [], 0, {"comm_size": 5})], []], "node 1", "comm_dst"),
            ([[Node(1, "coll")], []], "node 1", "comm_size"),
            ([[a, after_a], [b, after_b]], "cycle", "node 2 of t.1.et"),
            ([[a, other], [a]], "node 3 of t.0.et", "rank 1 has only 1"),
            ([[a], [other]], "node 3 of t.1.et", "another comm_type"),
            ([[collective(1, "all-reduce", 8, [])], []], "node 1 of t.0.et", "rank 1"),
        ]
        for ranks, place, cause in cases:
            self.refused(["flows", self.chakra(ranks)], place, cause)
        for data, cause in [(trace([send])[:-2], "cut short"), (b"", "empty"), (b"text", "not a")]:
            (self.dir / "t.1.et").write_bytes(data)
            self.refused(["flows", "--flows=t"], "t.1.et", cause)
        many = [collective(i, "all-reduce", 8, []) for i in range(600)]
        self.refused(["flows", self.chakra([[]] * 300)], "sends nothing")
        data = trace(many)
        for path in self.dir.glob("t.*"):
            path.write_bytes(data)
        self.refused(["flows", "--flows=t"], "limit of 100000000 operations")


class ReportTest(TraceTest):
    def page(self, *words: str) -> str:
        self.simulate("--transport=cell", *words)
        return (self.dir / "results/report.html").read_text()

    def test_names_stay_text(self) -> None:
        node = collective(0, "all-reduce", 8000, [])
        node.name = "<script>`id`\n"
        page = self.page(self.chakra([[node]] * 4))
        self.assertIn("&lt;script&gt;", page)
        self.assertNotIn("<script", page)

    def test_many_collectives_share_rows(self) -> None:
        nodes = [collective(i, "all-reduce", 80 if i < 30 else 8000, []) for i in range(37)]
        table = self.page(self.chakra([nodes] * 4)).split("<h2>Collectives")[1].split("</table>")[0]
        rows = [re.findall(r"<td[^>]*>([^<]*)", row) for row in table.split("<tr>")[2:]]
        self.assertEqual({(row[2], row[3]) for row in rows}, {("80 B", "30"), ("8 kB", "7")})

    @unittest.skipUnless(shutil.which("gnuplot"), "needs gnuplot")
    def test_the_area_of_the_timeline_is_the_time_spent(self) -> None:
        page = self.page(f"--flows={ROOT}/test/data/traces/pipeline.goal")
        self.assertIn('<figure id="job-timeline">', page)
        self.orn("report", "results", "--out=plots")
        areas = []
        for layer in (self.dir / "plots/job-timeline.dat").read_text().split("# index")[1:]:
            points = [[float(x) for x in line.split()] for line in layer.splitlines()[1:] if line]
            areas.append(abs(sum((b[0] - a[0]) * a[1] for a, b in zip(points, points[1:]))))
        hosts = self.rows("results/job-hosts.csv")
        communicating = sum(float(row["communicating_s"]) for row in hosts)
        self.assertAlmostEqual(areas[1] / areas[0], communicating / 120e-6, delta=1e-6)


if __name__ == "__main__":
    unittest.main()
