# SPDX-License-Identifier: GPL-2.0-only
"""Changing any option or attribute changes the result, or draws a warning or a refusal."""

import functools
import json
import re
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import NamedTuple

from probes import ATTRIBUTES, CDF, CELL, FILES, HYBRID, INCIDENTAL, OPTIONS, PACKET, SAME
from support import ORN, ProgramTest

RUN = "run --nodes=9 --pattern=incast --size=20kB --report=false"
SWEEP = f"sweep --nodes=9 --pattern=all-to-all --size=20kB {CELL}"

# Each command's first line is where every setting must have an effect, beside its own options.
LINES = {
    "run": [RUN, f"{RUN} {CELL}", f"{RUN} {PACKET}", f"{RUN} {HYBRID}"],
    "flows": [
        "flows --nodes=9 --pattern=incast",
        f"flows --nodes=9 {CDF}",
        "flows --flows=flows.txt",
    ],
    "certify": ["certify --nodes=9", "certify --nodes=4 --optimize"],
    "schedule": ["schedule --nodes=9"],
    "paths": ["paths --nodes=9 --routing=ucmp --slot=1us"],
    "design": ["design --nodes=49"],
    "sweep": [SWEEP],
    "report": ["report one"],
}

# Settings that are at work on a command line, but find nothing to do there.
UNTRIED_ANYWHERE = {
    "hop-price",  # on a full grid, EBS's own paths are the best at any price
    "urgent-hop-price",
    "stock-tcp",  # Cubic's flows end in slow start
}
UNTRIED = {
    RUN: {"OrnNetDevice::TxBacklog"},  # one flow from each node
    f"{RUN} {CELL}": {"queue"},  # flows of one size
    "certify --nodes=4 --optimize": {"early-start"},  # it sets only the default of --max-latency
    "flows --flows=flows.txt": {"nodes", "hosts-per-node", "preset"},  # they bound the hosts
    "design --nodes=49": {"all"},  # a short frontier
}


class Outcome(NamedTuple):
    status: int
    result: str
    said: str


def name_of(word: str) -> str:
    return word.split("=")[0].removeprefix("--").removeprefix("ns3::")


def joined(line: str, *more: str) -> tuple[str, ...]:
    """A later word replaces an earlier of its name, and a workload another."""
    command, *usual = line.split()
    words = {name_of(word): word for word in usual}
    later = {name_of(word): word for word in more}
    if {"flows", "cdf"} & later.keys():
        words = {name: word for name, word in words.items() if name not in ("pattern", "size")}
    return (command, *(word for word in {**words, **later}.values() if word != "--nodes"))


@functools.cache
def outcome(words: tuple[str, ...]) -> Outcome:
    with tempfile.TemporaryDirectory() as scratch:
        directory = Path(scratch)
        call = functools.partial(
            subprocess.run, cwd=directory, capture_output=True, text=True, timeout=600
        )
        for name, text in FILES.items():
            (directory / name).write_text(text)
        if any("routing.csv" in word for word in words):
            save = [ORN, "certify", "--nodes=4", "--optimize", "--save-routing=routing.csv"]
            call(save, check=True)
        if any("opera.txt" in word for word in words):
            save = [ORN, "schedule", "--preset=opera", "--two-way", "--nodes=12", "--format=opera-sim"]
            (directory / "opera.txt").write_text(call(save, check=True).stdout)
        if words[:2] == ("report", "one"):
            call([ORN, *RUN.split(), "--out=one"], check=True)
        done = call([ORN, *words], check=False)
        summary = directory / "results" / "summary.json"
        if not summary.exists():
            made = sorted(path.name for path in directory.iterdir())
            made += [path.read_text() for path in directory.glob("*/percentiles.csv")]
            for path in directory.glob("*/runs.csv"):
                made += [row.split(",")[0] for row in path.read_text().splitlines()]
            return Outcome(done.returncode, done.stdout + str(made), done.stderr)
        # The summary repeats the settings, which is no effect.
        fields = json.loads(summary.read_text()).items()
        counts = [item for item in fields if re.match("cells_|packets_|measured_", item[0])]
        tables = [path.read_text() for path in sorted(summary.parent.glob("*.csv"))]
        return Outcome(done.returncode, f"{done.stdout[:1]}{counts}{tables}", done.stderr)


def listed(*words: str) -> str:
    return outcome(words).result


def options_of(command: str) -> set[str]:
    return set(re.findall(r"^ +--([a-z][\w-]*):", listed(command, "--help"), re.M)) - INCIDENTAL


@functools.cache
def attributes_of_module() -> set[str]:
    types = re.findall(r"ns3::\w+", listed("run", "--PrintGroup=Orn"))
    text = "".join(listed("run", f"--PrintAttributes={each}") for each in types)
    return set(re.findall(r"--ns3::(Orn\w+::\w+)=", text)) - INCIDENTAL


def probe(name: str) -> tuple[str, list[str]]:
    """The word that changes a setting, and the options that give it an effect."""
    value, *beside = (ATTRIBUTES if "::" in name else OPTIONS)[name].split()
    return f"--{'ns3::' if '::' in name else ''}{name}={value}", beside


class WalkTest(unittest.TestCase):
    def settings(self, line: str) -> list[str]:
        # Which classes are in use does not differ on the lines that are left out.
        attributes = line in (RUN, f"{RUN} {CELL}", f"{RUN} {PACKET}", LINES["certify"][0])
        names = options_of(line.split()[0]) & OPTIONS.keys()
        names -= options_of("run") if line == SWEEP else set()
        return sorted(names | (ATTRIBUTES.keys() if attributes else set()))

    def test_every_setting_has_a_probe(self) -> None:
        options = {name for command in LINES for name in options_of(command)}
        self.assertEqual(options, set(OPTIONS), "see probes.py")
        own = {name for name in ATTRIBUTES if name.startswith("Orn")}
        self.assertEqual(attributes_of_module(), own, "see probes.py")

    def test_every_setting_can_change_a_result(self) -> None:
        for name in [*OPTIONS, *ATTRIBUTES]:
            command = next(each for each in LINES if name in self.settings(LINES[each][0]))
            word, beside = probe(name)
            with self.subTest(word):
                changed = outcome(joined(LINES[command][0], *beside, word))
                self.assertEqual(changed.status, 0, changed.said)
                self.assertNotIn(f"{word} has no effect", changed.said)
                usual = outcome(joined(LINES[command][0], *beside))
                self.assertNotEqual(changed.result, usual.result)

    def test_no_setting_is_ignored_in_silence(self) -> None:
        for line in (line for lines in LINES.values() for line in lines):
            untried = UNTRIED_ANYWHERE | UNTRIED.get(line, set())
            for name in self.settings(line):
                word = probe(name)[0]
                if SAME.get(name, name) in untried or word.removesuffix("=true") in line.split():
                    continue
                with self.subTest(f"{line} {word}"):
                    usual, changed = outcome(joined(line)), outcome(joined(line, word))
                    self.assertEqual(usual.status, 0, usual.said)
                    self.assertNotIn("orn:", usual.said)
                    if changed.result == usual.result:
                        self.assertIn(f"orn: {word.split('=')[0]}", changed.said)
                    self.assertIn(changed.status, (0, 2), changed.said)


class WarningTest(ProgramTest):
    def said(self, *words: str) -> str:
        done = self.call(*joined(RUN, *words[:-1]), words[-1])
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stderr

    def test_warnings(self) -> None:
        for words, warning in [
            ("--tcp=dctcp", "nothing marks packets"),
            ("--ecn=2", "--ecn=2 has no effect on the flows, since none reacts"),
            ("--transport=cell --tcp=bbr", "--tcp=bbr has no effect without TCP flows"),
            ("--transport=udp --min-rto=1ms", "--min-rto=1ms has no effect without TCP flows"),
            (f"{HYBRID} --tcp=dctcp --ecn=2", "give --packet-ecn"),
            ("--udp-rate=1Gbps", "--udp-rate=1Gbps has no effect without UDP flows"),
            ("--flow-control=end-to-end --tokens=2", "--tokens=2 has no effect"),
            ("--threads=2", "--threads=2 has no effect on fewer than 4096 nodes"),
            ("--size=9kB", "--size=20kB has no effect beside the later --size=9kB"),
            ("--ns3::TcpSocketBase::MinRto=1ms --min-rto=2ms", "--min-rto=2ms has no effect"),
            ("--ns3::RedQueueDisc::MinTh=3", "where no device has this queue disc"),
            ("--ns3::Ipv6L3Protocol::DefaultTtl=3", "has no effect"),
            ("--transport=cell --delay=1", "--delay=1 has no unit, and is taken as seconds"),
            ("--stop=5", "--stop=5 has no unit, and is taken as seconds"),
            ("--urgent-order=1 --urgent-size=10", "--urgent-size=10 has no unit"),
        ]:
            self.assertIn(warning, self.said(*words.split()))
        self.write("sizes", "1000 1\n")
        self.refused(["run", "--cdf=sizes", "--load=1", "--duration=5"], "--duration=5 has no unit")

    def test_sound_settings_draw_no_warning(self) -> None:
        self.write("mix.csv", "src,dst,bytes,start_s,transport,tcp\n0,1,9,0,udp,\n1,2,9,0,,\n")
        for words in [
            "--tcp=dctcp --ecn=2",
            "--ecn=2 --ns3::TcpSocketBase::UseEcn=On",
            "--flows=mix.csv --tcp=bbr --udp-rate=1Gbps",
            "--delay=0.000001 --stop=0.5",
            "--transport=cell --delay=1s",
            "--ns3::FqCoDelQueueDisc::Flows=64 --ns3::TcpCubic::Beta=0.5",
            "--size=20kB",
        ]:
            self.assertNotIn("orn:", self.said(*words.split()), words)

    def test_a_sweep_passes_warnings_on_once(self) -> None:
        words = ["--nodes=4", "--size=2kB", CELL, "--udp-rate=1Gbps", "--report=false", "--runs=2"]
        done = self.call("sweep", *words, "--vary=order=1,2")
        self.assertEqual(done.stderr.count("--udp-rate=1Gbps has no effect"), 1, done.stderr)
        self.assertEqual(done.stderr.count("orn:"), 1, done.stderr)


if __name__ == "__main__":
    unittest.main()
