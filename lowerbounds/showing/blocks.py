"""The parts that the pages of all results share."""

from __future__ import annotations

import math
import re
import warnings
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from lowerbounds.files.json_text import json_text
from lowerbounds.instances.instance import CUSTOM, Instance
from lowerbounds.showing.page import Block, Card, Download, Fold, Section
from lowerbounds.showing.typeset import formula, prose, typeset
from lowerbounds.showing.words import (
    instance_table,
    interval_text,
    option_tables,
    rules_text,
)
from solvers.model.errors import InputWarning, LimitError
from solvers.model.exact import Interval, decimal_text, exact_text, is_symbolic, short_text

LARGEST_DOWNLOAD = 20 * 10**6
ADVERSARY, ALGORITHM = "The adversary", "The algorithm"
TREES = (
    "#k is the k-th arrival. An indented line follows the condition above it, and arrivals that "
    "are answered alike share a line."
)


def ratio_card(label: str, ratio: Interval | Fraction | None, note: str = "") -> Card:
    """A ratio to read at a glance. A long fraction is left to ``in_full``."""
    if isinstance(ratio, Interval):
        if not ratio.exact:
            return Card(label, interval_text(ratio), note)
        ratio = ratio.lower
    if ratio is None:
        return Card(label, "not computed", note)
    decimal = decimal_text(ratio, 6)
    if short_text(ratio).startswith("≈"):
        kind = "root" if is_symbolic(ratio) else "fraction"
        return Card(label, f"≈ {decimal}", note or f"Known exactly; the {kind} is below.")
    sign, whole = "=" if Fraction(decimal) == ratio else "≈", ratio == math.floor(ratio)
    value = typeset(formula(ratio), f" {sign} {decimal}" * (not whole))
    return Card(label, value, note)


def in_full(label: str, ratio: Interval | Fraction | None) -> list[Block]:
    """The fraction that ``ratio_card`` leaves out, if there is one."""
    if isinstance(ratio, Interval):
        ratio = ratio.lower if ratio.exact else None
    if ratio is None or not short_text(ratio).startswith("≈"):
        return []
    return [Fold(f"The exact {label}", [exact_text(ratio)])]


def download(certificate: Callable[[], dict[str, Any]], instance: Instance) -> Download | str:
    """A certificate with the command that checks it, or else why the page holds none."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", InputWarning)  # The command below follows its advice.
            data = certificate()
    except LimitError as error:
        return f"{str(error)[0].upper()}{str(error)[1:]}."
    if len(content := json_text(data).encode()) > LARGEST_DOWNLOAD:
        return (
            f"The certificate has {len(content) / 10**6:,.0f} MB, too much for a page. Write it "
            "with --certificate FILE, and check it with proofs-check certificate FILE."
        )
    stem = _word(f"{instance.origin.name.rsplit('.', 1)[0]} {instance.origin.settings}")
    name = f"{stem}.certificate.json".lstrip(".")
    command = f"proofs-check certificate {name}"
    if (problem := instance.data["problem"]).startswith(CUSTOM):
        command += f" --problem RULES.py:{_word(problem.removeprefix(CUSTOM))}"
    if data.get("question") == "ranges":
        for flag, own in ("algorithm", data["algorithm"]["name"]), ("invariant", data["invariant"]):
            if own and own.startswith(CUSTOM):
                command += f" --{flag} FILE.py:{_word(own.removeprefix(CUSTOM))}"
    if "max_states" in data:
        command += f" --max-states {data['max_states']}"
    return Download(name, content, command)


def _word(text: str) -> str:
    """What is safe in a file's name, and in a command that a reader will paste."""
    return "-".join(re.findall("[A-Za-z0-9_]+", text))[:80]


def checking(*offers: Download | str) -> list[Block]:
    """Downloads, and what their commands do."""
    commands = [offer.command for offer in offers if isinstance(offer, Download)]
    said = "The command comes with the Python package lowerbounds, and uses exact arithmetic."
    if any("--problem" in command for command in commands):
        said += " RULES.py is the file that defines the problem, which this page does not hold."
    return [*offers, said] if commands else list(offers)


def instance_section(instance: Instance) -> Section:
    """The rules, and the items."""
    name, _, about = instance.origin
    tables = [instance_table(instance)]
    tables += option_tables(instance)
    blocks: list[Block] = [
        about and typeset(f"{name}: ", prose(about)),
        *map(prose, rules_text(instance)),
    ]
    for shown in (table.abridged() for table in tables):
        long = len(shown.rows) > 12
        blocks.append(Fold(f"{shown.title}, row by row", [shown]) if long else shown)
    return Section("The instance", blocks)
