# SPDX-License-Identifier: GPL-2.0-only
"""The results of the release that were wrong, and that today's code therefore need not repeat."""

from typing import NamedTuple


class Correction(NamedTuple):
    """Both lists hold patterns in the shell's manner, and each must excuse some difference."""

    reason: str  # what the release got wrong, and the test that holds the right value
    cases: list[str]  # names in commands.txt, or of scripts, such as "tcp-*"
    fields: list[str]  # FILE:FIELD as a difference prints it, such as "results/flows.csv:ideal_s"


CORRECTIONS: list[Correction] = []
