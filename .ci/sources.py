#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Checks the includes against the layers and against cmake/public-headers.txt."""

import argparse
import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]

PUBLIC_LIST = "cmake/public-headers.txt"

BASE = ["model/base", "model/design"]
# What each part may include, besides itself. A part comes before the one whose directory holds it.
LAYERS: dict[str, list[str]] = {
    "model/base": [],
    "model/design": ["model/base"],
    "model/analysis": BASE,
    "model/fabric/engine": BASE,
    "model/fabric": [*BASE, "model/fabric/engine"],
    "model/hybrid": [*BASE, "model/fabric"],
    "model/workload": BASE,
    "model/transport": [*BASE, "model/fabric", "model/hybrid", "model/workload"],
    "model/results": [*BASE, "model/analysis", "model/fabric", "model/hybrid", "model/workload"],
}
LAYERS["helper"] = [name for name in LAYERS if name != "model/fabric/engine"]
LIBRARY = list(LAYERS)
LAYERS |= {"utils": LIBRARY, "examples": LIBRARY, "test": LIBRARY}
INCLUDE = re.compile(r'^\s*#\s*include\s*(?:"([^"]+)"|<(ns3/[^>]+)>)', re.MULTILINE)


def find(*patterns: str) -> list[str]:
    return sorted(str(path.relative_to(ROOT)) for each in patterns for path in ROOT.glob(each))


def layer(path: str) -> str:
    return next((name for name in LAYERS if path.startswith(name + "/")), "")


class Includes:
    """Every include of one of the project's headers."""

    def __init__(self) -> None:
        tops = ["model", "helper", "utils", "examples", "test"]
        self.files = find(*(f"{top}/**/*.{end}" for top in tops for end in ["h", "cc"]))
        self.faults: list[str] = []
        self.public = (ROOT / PUBLIC_LIST).read_text(encoding="utf-8").split()
        # The including file, the text between the quotes, and the header.
        self.edges: list[tuple[str, str, str]] = []

        by_name: dict[str, str] = {}
        for path in self.files:
            if not layer(path):
                self.faults.append(f"{path}: is in none of {', '.join(LAYERS)}")
            elif path.endswith(".h") and layer(path) in LIBRARY:
                other = by_name.setdefault("ns3/" + Path(path).name, path)
                if other != path:
                    self.faults.append(f"{path}: has the same name as {other}")
        for path in self.files:
            for quoted, angled in INCLUDE.findall((ROOT / path).read_text(encoding="utf-8")):
                text = quoted or angled
                beside = os.path.normpath(Path(path).parent / text)
                if text in by_name:
                    self.edges.append((path, text, by_name[text]))
                elif beside in self.files:
                    self.edges.append((path, text, beside))
                elif text.startswith("ns3/orn-") and text != "ns3/orn-module.h":
                    self.faults.append(f"{path}: includes {text}, which the library does not have")

    def check(self) -> Iterator[str]:
        yield from self.faults
        for header in self.public:
            if header not in self.files or layer(header) not in LIBRARY:
                yield f"{PUBLIC_LIST}: {header} is not a header of the library"
            elif layer(header) == "model/fabric/engine":
                yield f"{PUBLIC_LIST}: {header} belongs to the engine, which is private"
        for path, text, header in self.edges:
            source, target = layer(path), layer(header)
            public = header in self.public
            # The engine calls the policies, and fills the statistics, that users see.
            upward = source == "model/fabric/engine" and target == "model/fabric" and public
            if source and target != source and target not in LAYERS[source] and not upward:
                yield f"{path}: includes {header}, but {source} must not depend on {target}"
            elif public and not text.startswith("ns3/") and "/" in text:
                yield f"{path}: must include the public {text} as ns3/{Path(text).name}"
            elif not public and text.startswith("ns3/"):
                yield f"{path}: includes {text}, which {PUBLIC_LIST} does not list"
            elif not public and path in self.public:
                yield f"{path}: is public but includes the private {header}"
            elif not public and source in ["utils", "examples"] and target != source:
                yield f"{path}: includes the private {header}, which a script could not"


def check_list(file: str, opening: str, lines: list[str], closing: str, fix: bool) -> Iterator[str]:
    """Compares, or replaces, the lines between two others."""
    text = (ROOT / file).read_text(encoding="utf-8")
    pattern = f"^{re.escape(opening)}\n(.*?)^{re.escape(closing)}$"
    found = re.search(pattern, text, re.MULTILINE | re.DOTALL)
    if not found:
        yield f"{file}: has no list that starts with '{opening}'"
        return
    listed = [line.strip() for line in found[1].splitlines()]
    if listed == lines:
        return
    if fix:
        body = "".join(f"    {line}\n" for line in lines)
        (ROOT / file).write_text(text[: found.start(1)] + body + text[found.end(1) :], "utf-8")
        return
    changes = [f"add {line}" for line in lines if line not in listed]
    changes += [f"remove {line}" for line in listed if line not in lines]
    for change in changes or ["sort the list and remove repeats"]:
        yield f"{file}: after '{opening}', {change} (--fix does this)"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--fix", action="store_true", help="rewrite the list of examples")
    fix = parser.parse_args().fix

    faults = list(Includes().check())
    examples = [Path(path).stem for path in find("examples/orn-*.cc")]
    runs = [f'("{name} --quick", "True", "False"),' for name in examples]
    faults += check_list("test/examples-to-run.py", "cpp_examples = [", runs, "]", fix)

    for path in find("examples/*.cc"):
        if Path(path).stem not in examples:
            faults.append(f"{path}: is not built, because its name does not start with orn-")

    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
