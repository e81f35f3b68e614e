# SPDX-License-Identifier: GPL-2.0-only
"""Finds what the release wrote and today's code does not. Whatever is only new is no difference."""

import csv
import json
import math
from collections.abc import Iterator
from pathlib import Path

# The place, as FILE:FIELD, and what happened there.
Difference = tuple[str, str]

VOLATILE = {"wall_s", "wall_s_ci95", "orn_version"}
PICTURES = {".html", ".svg"}


def same_number(old: str, new: str) -> bool:
    """A fraction may differ by the rounding of a sum that is taken in another order."""
    try:
        if old.isdigit() and new.isdigit():
            return old == new
        return math.isclose(float(old), float(new), rel_tol=1e-12)
    except ValueError:
        return False


def in_json(old: object, new: object, field: str = "") -> Iterator[Difference]:
    if isinstance(old, dict) and isinstance(new, dict):
        for key in old:
            if key not in new:
                yield key, "is gone"
            elif key not in VOLATILE:
                yield from in_json(old[key], new[key], key)
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for pair in zip(old, new):
            yield from in_json(pair[0], pair[1], field)
    else:
        before, after = json.dumps(old), json.dumps(new)
        if before != after and not same_number(before, after):
            yield field, f"was {before:.200}, is {after:.200}"


def in_csv(old: str, new: str) -> Iterator[Difference]:
    before, after = csv.DictReader(old.splitlines()), csv.DictReader(new.splitlines())
    old_rows, new_rows = list(before), list(after)
    if len(old_rows) != len(new_rows):
        yield "rows", f"were {len(old_rows)}, are {len(new_rows)}"
    for column in before.fieldnames or []:
        if column not in (after.fieldnames or []):
            yield column, "is gone"
        elif column not in VOLATILE:
            for line, (was, now) in enumerate(zip(old_rows, new_rows), 2):
                if was[column] != now[column] and not same_number(was[column], now[column] or ""):
                    yield column, f"was '{was[column]}', is '{now[column]}' in line {line}"


def in_text(old: str, new: str) -> Iterator[Difference]:
    """The old lines must come in their order, with any spacing and any others between them."""
    lines = [line.split() for line in new.splitlines()]
    start = 0
    for line in old.splitlines():
        try:
            start = lines.index(line.split(), start) + 1
        except ValueError:
            yield " ".join(line.split()), "this line is gone"


def in_file(old: Path, new: Path, kind: str) -> Iterator[Difference]:
    before, after = (path.read_text(encoding="utf-8") for path in (old, new))
    if kind == ".json":
        try:
            yield from in_json(json.loads(before), json.loads(after))
        except json.JSONDecodeError as error:
            yield "", f"is not JSON: {error}"
    elif kind == ".csv":
        yield from in_csv(before, after)
    elif kind == ".exact":
        if before != after:
            yield "", "has changed"
    elif kind not in PICTURES:
        yield from in_text(before, after)
    elif not after:
        yield "", "is empty"


def in_directory(old: Path, new: Path, stdout_kind: str) -> dict[str, str]:
    """Gives the first difference at each place. A kind is a file's suffix, or ".exact"."""
    found: dict[str, str] = {}
    for path in sorted(old.rglob("*")):
        name = path.relative_to(old)
        if path.is_dir() or path.name.startswith("."):
            continue
        if not (new / name).is_file():
            found[f"{name}:"] = "is gone"
            continue
        kind = stdout_kind if str(name) == "stdout" else path.suffix
        for field, what in in_file(path, new / name, kind):
            found.setdefault(f"{name}:{field}", what)
    return found
