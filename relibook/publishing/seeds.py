"""Warning of a seed that a student could guess, look up, or have met before."""

import csv
import hashlib
import itertools
import json
import math
import os
import secrets
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from ..authoring.problems import KINDS, Kind
from .writing import write

FEWEST_DIGITS = 10

# Each seed that any release's manual has shown. Add to these, and never take one away.
PUBLISHED = (70418263955, 8127364501)


def review(seed: int, out: Path, kinds: Sequence[Kind] = (), *, again: bool = False) -> list[str]:
    """Lines that warn of the seed, if it needs any. Call this once `out` has been written.

    `out` is the homework's folder or the bank's file. Its use of the seed is remembered.
    `again` says that `out` held this homework before it was written.
    """
    out = Path(os.path.realpath(out))
    faults = []
    if len(str(abs(seed))) < FEWEST_DIGITS:
        faults.append(
            f"This seed is short. With under {FEWEST_DIGITS} digits, a student can soon try them all, "
            "and make the keys."
        )
    if seed in PUBLISHED:
        faults.append("This seed is an example in relibook's docs, so anyone can make the keys.")
    uses = {*_remembered(seed, out, again), *_neighbours(seed, out, kinds)} - {out}
    # A bank and a homework of one seed roll different numbers.
    if others := sorted(place for place in uses if _is_bank(place) == _is_bank(out)):
        faults.append(
            f"This seed was already used for another homework, {others[0]}. A problem that is in both "
            "has the same numbers and the same answer."
        )
    if not faults:
        return []
    fresh = 10**17 + secrets.randbelow(9 * 10**17)
    advice = f"If nothing is handed out yet, run again with --seed {fresh} --overwrite, and keep that seed."
    return [*(f"Warning: {fault}" for fault in faults), advice]


def _is_bank(path: Path) -> bool:
    return path.suffix.lower() in (".xml", ".zip")


def _neighbours(seed: int, out: Path, kinds: Sequence[Kind]) -> list[Path]:
    """The homework folders beside `out` whose answers this seed gives."""
    known = KINDS | {kind.name: kind for kind in kinds}
    found = []
    with suppress(OSError):
        for folder in out.parent.iterdir():
            # The folder may be anybody's, and hold anything.
            with suppress(OSError, ValueError, LookupError, csv.Error):
                if _gives(seed, folder / "answers.csv", known):
                    found.append(folder.resolve())
    return found


def _gives(seed: int, table: Path, known: dict[str, Kind]) -> bool:
    """Whether the seed gives the first answers in the table."""
    if not table.is_file():
        return False
    with table.open(encoding="utf-8-sig", newline="") as file:
        rows = list(itertools.islice(csv.DictReader(file, restval=""), 20))
    agree = [
        math.isclose(
            known[row["kind"]].problem(seed, row["id"].removeprefix("'")).answer,
            float(row["answer"]),
            rel_tol=1e-7,
        )
        for row in rows
        if row["kind"] in known
    ]
    return sum(agree) > len(agree) / 2  # a spreadsheet may have spoilt some ids


def _remembered(seed: int, out: Path, again: bool) -> list[Path]:
    """Where this user has used the seed. The record holds slow, salted hashes, and no seed.

    It is only an aid: one that cannot be read is begun again, and one that cannot be written is let be.
    """
    home = os.environ.get("XDG_STATE_HOME") or os.path.expanduser("~/.local/state")
    path = Path(home, "relibook", "seeds.json")
    if not path.is_absolute():
        return []
    try:
        record = json.loads(path.read_bytes())
        salt = bytes.fromhex(record["salt"])
        uses = {code: [Path(place) for place in places] for code, places in record["uses"].items()}
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        salt, uses = secrets.token_bytes(16), {}
    code = hashlib.pbkdf2_hmac("sha256", str(seed).encode(), salt, 100_000).hex()
    if out not in uses.setdefault(code, []):
        # A homework that stood at `out` already may have been moved there.
        uses[code] = [*(place for place in uses[code] if not again or os.path.exists(place)), out]
        with suppress(OSError):
            text = json.dumps({"salt": salt.hex(), "uses": uses}, default=str, indent=1)
            write(path, text.encode(), private=True)
    return uses[code]
