# SPDX-License-Identifier: GPL-2.0-only
"""Writes Chakra execution traces in each version of their schema. Run it for the fuzzer's seeds."""

import sys
from dataclasses import dataclass, field
from pathlib import Path

Value = int | str | list[bool]

TYPES = ["invalid", "metadata", "load", "store", "comp", "send", "recv", "coll"]
OLD_KINDS = ["all-reduce", "all-to-all", "all-gather", "reduce-scatter", "broadcast"]
KINDS = ["all-reduce", "reduce", "all-gather", "gather", "scatter", "broadcast", "all-to-all"]
KINDS += ["reduce-scatter", "reduce-scatter-block", "barrier"]
# The first schema has fields where the others have attributes.
FIELDS = {"comm_type": 13, "involved_dim": 14, "pg_name": 15, "comm_src": 16, "comm_dst": 17}
FIELDS |= {"comm_size": 18, "comm_tag": 19}


@dataclass
class Node:
    id: int
    type: str
    deps: list[int] = field(default_factory=list)
    micros: int = 0
    attributes: dict[str, Value] = field(default_factory=dict)
    name: str = "node"
    control: list[int] = field(default_factory=list)
    inputs: str = "[]"


def collective(number: int, kind: str, size: int, deps: list[int], **more: Value) -> Node:
    return Node(number, "coll", deps, 0, {"comm_type": kind, "comm_size": size, **more})


def varint(value: int) -> bytes:
    value %= 2**64
    return bytes([value]) if value < 128 else bytes([value % 128 + 128]) + varint(value // 128)


def put(number: int, value: int | str | bytes | list[int] | list[bool]) -> bytes:
    if isinstance(value, list):
        return b"".join(put(number, each) for each in value)
    if isinstance(value, int):
        return varint(number * 8) + varint(value)
    data = value.encode() if isinstance(value, str) else value
    return varint(number * 8 + 2) + varint(len(data)) + data


def packed(number: int, values: list[int] | list[bool]) -> bytes:
    return put(number, b"".join(map(varint, values))) if values else b""


def attribute(name: str, value: Value, version: int) -> bytes:
    if version == 1:
        return put(FIELDS[name], int(value) if isinstance(value, str) else value)
    if version == 4:
        if isinstance(value, list):
            return put(10, put(1, name) + put(28, packed(1, value)))
        number = 29 if isinstance(value, str) else 27 if isinstance(value, bool) else 9
        return put(10, put(1, name) + put(number, value))
    number = 9 if isinstance(value, list) else 2 * version + (2 if isinstance(value, str) else 1)
    return put(11, put(1, name) + put(2, 1) + put(number, value))


def encode(node: Node, version: int) -> bytes:
    values = dict(node.attributes)
    if isinstance(kind := values.get("comm_type"), str):
        values["comm_type"] = (KINDS if version == 4 else OLD_KINDS).index(kind) + (version == 1)
    message = put(1, node.id) if node.id or version < 4 else b""
    message += put(2, node.name) + put(3, TYPES.index(node.type) - (version < 3))
    if version == 4:
        message += packed(4, node.control) + packed(5, node.deps)
        message += put(7, node.micros) + put(8, put(1, node.inputs))
    elif version == 1:
        message += put(4, node.deps) + put(7, 1000 * node.micros)
    else:
        message += put(4, node.deps) + put(5, node.inputs)
        values["runtime"] = node.micros
    return message + b"".join(attribute(name, value, version) for name, value in values.items())


def trace(nodes: list[Node], version: int = 4) -> bytes:
    """One rank's file in schema 0.0.version."""
    messages = [put(1, "0.0.4")] * (version == 4) + [encode(node, version) for node in nodes]
    return b"".join(varint(len(message)) + message for message in messages)


def write_seeds(directory: Path) -> None:
    work = Node(0, "comp", micros=3)
    groups = Node(3, "metadata", inputs="""['[{"pg_name": "1", "ranks": [0, 1, 2, 3]}]']""")
    send = Node(1, "send", [0], 0, {"comm_dst": 1, "comm_size": 9})
    receive = Node(1, "recv", [0], 0, {"comm_src": 0, "comm_size": 9})
    gather = collective(1, "all-gather", 9, [0], involved_dim=[True, False])
    reduce = collective(2, "all-reduce", 9, [1], pg_name="1")
    for version in range(1, 5):
        pair = trace([work, send], version) + b"|||" + trace([work, receive], version)
        (directory / f"pair-{version}").write_bytes(pair)
        nodes = [groups] * (version > 2) + [work, gather, reduce]
        (directory / f"collectives-{version}").write_bytes(trace(nodes, version))


if __name__ == "__main__":
    write_seeds(Path(sys.argv[1]))
