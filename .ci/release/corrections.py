# SPDX-License-Identifier: GPL-2.0-only
"""The results of the release that were wrong, and that today's code therefore need not repeat."""

from typing import NamedTuple


class Correction(NamedTuple):
    """Both lists hold patterns in the shell's manner, and each must excuse some difference."""

    reason: str  # what the release got wrong, and the test that holds the right value
    cases: list[str]  # names in commands.txt, or of scripts, such as "tcp-*"
    fields: list[str]  # FILE:FIELD as a difference prints it, such as "results/flows.csv:ideal_s"


CORRECTIONS: list[Correction] = [
    Correction(
        "design offered as the best what priced hops beat: test_half_the_latency",
        ["design-frontier", "design-latency", "design-missed", "design-plot"],
        ["stdout:*", "status:*"],
    ),
    Correction(
        "ns-3's DCTCP, BBR and Cubic misled at short round trips: test/cli/test_tcp.py",
        ["*-dctcp", "tcp-bbr", "buffer-node", "hybrid-circuit", "orn-coexistence"],
        ["results/*", "stdout:*"],
    ),
    Correction(
        "timeouts in a row counted as one: test_every_timeout_counts",
        ["failures-tcp"],
        ["results/*:timeouts"],
    ),
    Correction(
        "ideal times left out the nodes' fibres: test_fibres_count_as_the_same_delay_would",
        ["cell-delays"],
        ["results/flows.csv:ideal_s", "results/*:slowdown*"],
    ),
    Correction(
        "spraying was given VLB's certificate: test_spraying_has_its_own_guarantee",
        ["*-spray", "cell-shortest", "cell-type-ids", "*-tokens", "tokens-tcp", "failures-tcp"]
        + ["buffer-queue", "tcp-newreno", "udp-paced", "preset-s*", "sweep", "open-sweep"],
        ["*:guaranteed_throughput", "*:latency_bound_slots"],
    ),
    Correction(
        "a packet switch had figures of 0: test_packet_network_has_no_figures_of_cells",
        ["packet-racks", "open-results"],
        ["*:throughput", "*:latency_slots_max", "*:queue_cells_max", "*:node_buffer_cells_max"],
    ),
]
