# SPDX-License-Identifier: GPL-2.0-only
"""Writes, for each of the release's headers, a file that includes it alone and uses its names."""

import re
import subprocess
from pathlib import Path
from xml.etree import ElementTree

DOXYFILE = """
INPUT = "{headers}"
FILE_PATTERNS = *.h
EXTRACT_ALL = YES
QUIET = YES
WARNINGS = NO
GENERATE_HTML = NO
GENERATE_LATEX = NO
GENERATE_XML = YES
XML_PROGRAMLISTING = NO
XML_OUTPUT = "{xml}"
"""


def header_of(element: ElementTree.Element) -> str:
    return Path(next(iter(element.findall("location"))).attrib["file"]).name


def uses_of(scope: str, member: ElementTree.Element) -> list[str]:
    """A using-declaration compiles only if the name exists and is accessible."""
    name = member.findtext("name", "")
    special = re.match(r"~|operator\b", name) or scope.endswith("::" + name)
    if special or member.get("prot") == "private" or member.get("kind") == "friend":
        return []
    uses = [f"using {scope}::{name};"]
    for value in member.findall("enumvalue"):
        text = f"{scope}::{name}::{value.findtext('name')}"
        uses.append(f"static_assert(sizeof({text}) > 0);")
    return uses


def write_uses(headers: Path, out: Path) -> None:
    """Fills `out` with NAME.cc for each NAME.h in `headers`."""
    xml = out / "xml"
    xml.mkdir(parents=True, exist_ok=True)
    settings = DOXYFILE.format(headers=headers, xml=xml)
    subprocess.run(["doxygen", "-"], input=settings, text=True, check=True)

    lines = {path.name: [f'#include "ns3/{path.name}"'] for path in headers.glob("*.h")}
    for number, path in enumerate(sorted(xml.glob("*.xml"))):
        for compound in ElementTree.parse(path).findall("compounddef"):
            scope = compound.findtext("compoundname", "")
            members = compound.findall("sectiondef/memberdef")
            if scope == "ns3":
                for member in members:
                    lines[header_of(member)] += uses_of(scope, member)
            elif compound.get("kind") in ("class", "struct") and compound.get("prot") == "public":
                if compound.find("templateparamlist") is None:
                    # Overloads share a name, which a class may declare only once.
                    uses = sorted({use for member in members for use in uses_of(scope, member)})
                    lines[header_of(compound)] += [f"struct Use{number} : {scope} {{", *uses, "};"]
    if all(len(text) == 1 for text in lines.values()):
        raise SystemExit(f"Doxygen found no declarations in {headers}")
    for header, text in lines.items():
        (out / header).with_suffix(".cc").write_text("\n".join(text) + "\n", encoding="utf-8")
