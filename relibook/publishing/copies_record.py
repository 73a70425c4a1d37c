"""What a student's folder remembers: its part of the course, and what was handed out in it."""

import json
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from .copies_fingerprints import FIRST_RELEASE, stamp_of
from .copies_parts import Part, course

RECORD = ".relibook-copy.json"


def content_of(path: Path) -> bytes:
    """The file's bytes, or none if it cannot be read."""
    try:
        return path.read_bytes() if path.is_file() else b""
    except OSError:
        return b""


@dataclass
class Record:
    """What was chosen for a folder, and the fingerprints of the files that were `given` to it."""

    whole: bool  # it takes every lesson, a later release's too
    usual: bool  # whether a lesson that is added has its solutions
    solutions: dict[str, bool]
    given: defaultdict[str, set[str]]

    def choose(self, added: list[str], solutions: bool | None) -> Part:
        """Add these lessons. `solutions` is for them or, if there are none, for every lesson."""
        names = course().values() if self.whole and not added else added
        held = dict.fromkeys(names, self.usual) | self.solutions
        if solutions is not None:
            held |= dict.fromkeys(added or held, solutions)
            self.usual = solutions and (self.usual or not added)
        part = Part(dict(sorted(held.items())))
        self.whole, self.solutions = part.whole, part.solutions
        return part

    def to_bytes(self) -> bytes:
        given = {name: sorted(codes) for name, codes in self.given.items() if codes}
        stored = vars(self) | {"given": given}
        return json.dumps(stored, indent=1, sort_keys=True).encode()


def read_record(folder: Path) -> Record:
    """The folder's record, with what its lessons say of themselves. It may have lost either."""
    lessons = set(course().values())
    stamps = {path.name: stamp_of(content_of(path)) for path in sorted(folder.glob("*.ipynb"))}
    ours = [stamp for stamp in stamps.values() if str(stamp.get("lesson")) in lessons]
    try:
        stored = json.loads(content_of(folder / RECORD))
        whole, usual = bool(stored["whole"]), bool(stored["usual"])
        solutions = dict(stored["solutions"])
        given = {name: set(map(str, codes)) for name, codes in stored["given"].items()}
    except (ValueError, KeyError, TypeError, AttributeError):
        whole, given = all(stamp.get("whole") for stamp in ours), {}
        solutions = {stamp["lesson"]: bool(stamp.get("solutions")) for stamp in ours}
        usual = all(solutions.values())
    record = Record(whole, usual, {}, defaultdict(set, given))
    for name, code in FIRST_RELEASE.items():
        record.given[name].add(code)
    for name in sorted(lessons & {*solutions, *stamps}):
        stamp = stamps.get(name, {})
        record.solutions[name] = bool(stamp.get("solutions", True) and solutions.get(name, usual))
        if stamp.get("lesson") == name:
            record.given[name].add(str(stamp.get("fingerprint")))
    return record
