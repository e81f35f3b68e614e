#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Checks that what worked with release 1.0.0 works today, with the same results.

$ORN_BUILD names today's build directory (build/release). With --quick, $ORN_NEW and $ORN_OLD may
name the two programs instead, and nothing is built.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from fnmatch import fnmatchcase
from pathlib import Path
from typing import NamedTuple

from corrections import CORRECTIONS
from declarations import write_uses
from differences import in_directory

RELEASE = "c3e352c1fa817deb230121c1a7be9e02f3b09417"
HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
WORK = ROOT / "build/ci/release"
SOURCE = WORK / RELEASE
JOBS = int(os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or os.cpu_count() or 1)
TIMEOUT_S = 300


class Case(NamedTuple):
    name: str
    programs: tuple[Path, Path]  # the release's and today's
    words: list[str]
    stdout_kind: str

    def stored(self) -> set[str]:
        """Gives the cases whose files this one opens."""
        return set(re.findall(r"stored/([\w-]+)", " ".join(self.words)))


def call(*words: object) -> None:
    """Runs a step of a build, which is silent unless it fails."""
    command = [str(word) for word in words]
    done = subprocess.run(
        command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=False
    )
    if done.returncode:
        sys.exit(f"{done.stdout}failed: {' '.join(command)}")


def unpack_release() -> None:
    if SOURCE.is_dir():
        return
    probe = ["git", "-C", str(ROOT), "cat-file", "-e", RELEASE]
    if subprocess.run(probe, capture_output=True, check=False).returncode:
        sys.exit(
            f"the history of {ROOT} lacks the release, commit {RELEASE}; "
            "use a whole clone, or run 'git fetch --unshallow'"
        )
    WORK.mkdir(parents=True, exist_ok=True)
    archive = WORK / "source.tar"
    call("git", "-C", ROOT, "archive", f"--prefix={RELEASE}/", "-o", archive, RELEASE)
    call("tar", "-xf", archive, "-C", WORK)


def configure(source: Path, build: Path, *options: str) -> Path:
    """Leaves optimization off, since compiling takes far longer than the cases do."""
    call("cmake", "-S", source, "-B", build, "-G", "Ninja", "-DCMAKE_BUILD_TYPE=None", *options)
    return build


def install(build: Path, side: str) -> Path:
    prefix = WORK / side / "installed"
    call("cmake", "--build", build, "-j", JOBS)
    shutil.rmtree(prefix, ignore_errors=True)
    call("cmake", "--install", build, "--prefix", prefix)
    return prefix


def install_old() -> Path:
    return install(configure(SOURCE, SOURCE / "build", "-DORN_TESTS=OFF"), "old")


def install_new() -> Path:
    return install(Path(os.environ.get("ORN_BUILD", ROOT / "build/release")), "new")


def build_scripts(prefix: Path, *options: str) -> Path:
    build = prefix.parent / "scripts"
    configure(HERE, build, f"-DCMAKE_PREFIX_PATH={prefix}", f"-DRELEASE={SOURCE}", *options)
    call("cmake", "--build", build, "-j", JOBS)
    return build / "bin"


def script_cases(old: Path, new: Path) -> list[Case]:
    write_uses(old / "include/ns3", WORK / "uses")
    today = build_scripts(new, f"-DUSES={WORK / 'uses'}")
    return [
        Case(path.name, (path, today / path.name), ["--quick"], ".txt")
        for path in sorted(build_scripts(old).iterdir())
    ]


def command_cases(programs: tuple[Path, Path]) -> list[Case]:
    text = re.sub(r"\n +", " ", (HERE / "commands.txt").read_text(encoding="utf-8"))
    cases = []
    for name, line in re.findall(r"^(?!#)(.+?): (.*)$", text, re.MULTILINE):
        words = [word.format(data=HERE / "data", source=SOURCE) for word in line.split()]
        if words[0] == "run":
            words[1:1] = ["--json", "--report=false"]
        kinds = {"flows": ".csv", "schedule": ".exact"}
        kind = ".json" if "--json" in words else kinds.get(words[0], ".txt")
        cases.append(Case(name, programs, words, kind))
    return cases


def listed(program: Path, pattern: str, *words: str) -> list[str]:
    done = subprocess.run([str(program), *words], capture_output=True, text=True, check=False)
    return re.findall(pattern, done.stdout, re.MULTILINE)


def lost_options(old: Path, new: Path) -> list[str]:
    commands = listed(old, r"^  (\w+) ", "--help")
    faults = [] if commands else [f"{old} lists no commands"]
    for command in commands:
        before, after = (listed(each, r"^ +(--[\w-]+)", command, "--help") for each in (old, new))
        faults += [f"orn {command} has lost {option}" for option in before if option not in after]
    return faults


def run(case: Case, program: Path, directory: Path) -> subprocess.CompletedProcess[str]:
    directory.mkdir(parents=True)
    for name in case.stored():
        shutil.copytree(WORK / "old/cases" / name, directory / "stored" / name)
    done = subprocess.run(
        [str(program), *case.words],
        cwd=directory,
        env={**os.environ, "OMP_WAIT_POLICY": "passive"},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=TIMEOUT_S,
        check=False,
    )
    (directory / "stdout").write_text(done.stdout, encoding="utf-8")
    return done


def compare(case: Case) -> dict[str, str]:
    old, new = (WORK / side / "cases" / case.name for side in ("old", "new"))
    before, after = run(case, case.programs[0], old), run(case, case.programs[1], new)
    # Status 1 is an answer: a goal that no design meets.
    if before.returncode not in (0, 1) or not before.stdout:
        sys.exit(f"{case.name}: checks nothing, since the release fails: {before.stderr}")
    if before.returncode != after.returncode:
        return {"status:": f"was {before.returncode}, is {after.returncode}: {after.stderr}"}
    return in_directory(old, new, case.stdout_kind)


def compare_all(cases: list[Case]) -> dict[str, dict[str, str]]:
    for side in ("old", "new"):
        shutil.rmtree(WORK / side / "cases", ignore_errors=True)
    found: dict[str, dict[str, str]] = {}
    with ThreadPoolExecutor(JOBS) as pool:
        for opens in (False, True):
            batch = [case for case in cases if bool(case.stored()) == opens]
            found.update(zip((case.name for case in batch), pool.map(compare, batch)))
    return found


def excuse(found: dict[str, dict[str, str]]) -> list[str]:
    """Removes the corrected results from `found`, and gives the patterns that excuse nothing."""
    places = [(name, place) for name in found for place in found[name]]
    idle = []
    for correction in CORRECTIONS:
        used: set[str] = set()
        for name, place in places:
            cases = [each for each in correction.cases if fnmatchcase(name, each)]
            fields = [each for each in correction.fields if fnmatchcase(place, each)]
            if cases and fields:
                found[name].pop(place, None)
                used.update(cases, fields)
        idle += [each for each in correction.cases + correction.fields if each not in used]
    return idle


def select(cases: list[Case], patterns: list[str]) -> list[Case]:
    chosen = [case for case in cases if any(fnmatchcase(case.name, each) for each in patterns)]
    if not chosen:
        sys.exit(f"no case is named {' or '.join(patterns)}")
    names = {name for case in chosen for name in (case.name, *case.stored())}
    return [case for case in cases if case.name in names]


def find_program(variable: str) -> Path | None:
    if variable not in os.environ:
        return None
    path = Path(os.environ[variable]).resolve()
    if not path.is_file():
        sys.exit(f"${variable}: there is no program {path}")
    return path


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="compare only the command lines")
    parser.add_argument("names", nargs="*", help="the cases to run, such as 'tcp-*'")
    arguments = parser.parse_args()

    unpack_release()
    if arguments.quick:
        old = find_program("ORN_OLD") or install_old() / "bin/orn"
        new = find_program("ORN_NEW") or install_new() / "bin/orn"
        cases = []
    else:
        prefixes = install_old(), install_new()
        old, new = (prefix / "bin/orn" for prefix in prefixes)
        cases = script_cases(*prefixes)
    cases = select(cases + command_cases((old, new)), arguments.names or ["*"])

    found = compare_all(cases)
    idle = excuse(found)
    faults = lost_options(old, new)
    if not arguments.quick and not arguments.names:
        faults += [f"corrections.py: '{pattern}' excuses no difference" for pattern in idle]
    faults += [f"{name}: {at} {what}" for name in found for at, what in found[name].items()]
    for fault in faults:
        print(fault, file=sys.stderr)
    same = sum(not places for places in found.values())
    print(f"{same} of {len(cases)} cases agree with the release; see {WORK}/{{old,new}}/cases")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
