"""A lecturer's own problems, from Python files. A mistake is reported with its file and line."""

import ast
import importlib
import inspect
import sys
import traceback
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from types import ModuleType

from .. import teaching  # noqa: F401  (the course's names are taken first)
from ..authoring.document import Document
from ..authoring.problems import KINDS, Kind, Problem
from ..model.checks import InputError


class _Folder:
    """A folder of the lecturer's files. They import each other, but only inside `running`."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.modules: dict[str, ModuleType] = {}

    def holds(self, file: object) -> bool:
        """Whether this is the lecturer's code, and not a library that is kept in their folder."""
        path = Path(str(file))
        return (
            path.is_relative_to(self.path)
            and not path.is_relative_to(Path(__file__).parents[1])
            and not {"site-packages", "dist-packages"} & set(path.relative_to(self.path).parts)
            and not path.is_relative_to(Path(inspect.__file__).parent)
        )

    @contextmanager
    def running(self, place: str, when: str = "") -> Iterator[None]:
        """Run the lecturer's code. An error that has no line of its own is reported at `place`."""
        search, before, no_cache = sys.path[:], set(sys.modules), sys.dont_write_bytecode
        sys.path.insert(0, str(self.path))
        sys.modules.update(self.modules)
        sys.dont_write_bytecode = True
        try:
            yield
        except KeyboardInterrupt:
            raise
        except BaseException as error:
            raise InputError(self._report(error, place, when)) from None
        finally:
            for name in set(sys.modules) - before:
                module = sys.modules[name]
                about = getattr(module, "__dict__", {})
                if any(map(self.holds, [about.get("__file__"), *about.get("__path__", ())])):
                    self.modules[name] = module
            for name in self.modules:
                sys.modules.pop(name, None)
            sys.path[:], sys.dont_write_bytecode = search, no_cache

    def _report(self, error: BaseException, place: str, when: str) -> str:
        lines = [(f.filename, f.lineno) for f in traceback.extract_tb(error.__traceback__)]
        what = f"{type(error).__name__}: {error}".removesuffix(": ")
        if isinstance(error, SyntaxError):
            lines.append((str(error.filename), error.lineno))
            what = f"{type(error).__name__}: {error.msg}"
        elif isinstance(error, SystemExit):
            what = "This stops the program. Take out the call of exit"
        elif isinstance(error, InputError):
            what = str(error)
        places = [place, *(_place(file, line) for file, line in lines if line and self.holds(file))]
        return f"{places[-1]}{when}: {what.rstrip('.')}. Nothing was written."


class _OwnKind(Kind):
    """A kind whose mistakes are reported as the lecturer's, whichever student meets them."""

    folder: _Folder
    place: str

    def problem(self, seed: int, student: str) -> Problem:
        with self.folder.running(self.place, f", in {self.name!r} for the student {student!r}"):
            made: object = super().problem(seed, student)
            if not isinstance(made, Problem):
                raise InputError(f"It must return a Problem, not {type(made).__name__}.")
            Document((*made.question, *made.working, made.unit)).to_html().encode()  # can be shown
        return made


def load(paths: Sequence[Path]) -> list[Kind]:
    """Run the files, and give the kinds of problem that they define. None stays registered."""
    folders: dict[Path, _Folder] = {}
    kinds: dict[str, _OwnKind] = {}
    for path in {path.resolve(): path for path in paths}.values():
        parent = path.resolve().parent
        folder = folders.setdefault(parent, _Folder(parent))
        found = _run(path, folder)
        if not found:
            raise InputError(
                f"{path} defines no problems. Put @problem(name, lesson=..., title=...) "
                "above a function that returns a Problem."
            )
        for kind in found:
            own = _OwnKind(kind.name, kind.lesson, kind.title, kind.make)
            code = getattr(inspect.unwrap(kind.make), "__code__", None)
            own.folder, own.place = folder, str(path)
            if code and folder.holds(code.co_filename):
                own.place = _place(code.co_filename, code.co_firstlineno)
            first = kinds.setdefault(kind.name, own)
            if first.place != own.place:  # one file may be both named and imported
                raise _repeated(kind.name, own.place, first.place)
    return list(kinds.values())


def _run(path: Path, folder: _Folder) -> list[Kind]:
    """The kinds that a file defines or imports."""
    source, registered = _source(path), dict(KINDS)
    module = ModuleType(f"{path.stem} (own problems)")
    module.__file__ = str(path.resolve())
    folder.modules[module.__name__] = module
    importlib.invalidate_caches()
    try:
        with folder.running(str(path)):
            exec(compile(source, module.__file__, "exec"), vars(module))
        _refuse_repeated_names(path, source)
        return [kind for kind in KINDS.values() if kind is not registered.get(kind.name)]
    finally:
        KINDS.clear()
        KINDS.update(registered)


def _refuse_repeated_names(path: Path, source: str) -> None:
    """In a notebook, a second problem of one name replaces the first. In a file, it is a slip."""
    seen: dict[object, str] = {}
    for function in ast.parse(source).body:
        for call in getattr(function, "decorator_list", ()):
            if isinstance(call, ast.Call) and ast.unparse(call.func).split(".")[-1] == "problem":
                given = [*call.args[:1], *(k.value for k in call.keywords if k.arg == "name")]
                for name in (node.value for node in given if isinstance(node, ast.Constant)):
                    place = f"{path}, line {call.lineno}"
                    if seen.setdefault(name, place) != place:
                        raise _repeated(name, place, seen[name])


def _repeated(name: object, place: str, first: str) -> InputError:
    return InputError(f"{place}: {name!r} is also used in {first}. Give each problem its own name.")


def _source(path: Path) -> str:
    try:
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Name a Python file.") from None
    try:
        return data.replace(b"\0", b"\xff").decode("utf-8-sig")  # UTF-16 is full of zeros
    except UnicodeDecodeError as error:
        line = error.object[: error.start].count(b"\n") + 1
        raise InputError(
            f"{path}, line {line}: This is not UTF-8 text. Save the file as UTF-8."
        ) from None


def _place(file: str, line: int) -> str:
    path, here = Path(file), Path.cwd()
    return f"{path.relative_to(here) if path.is_relative_to(here) else path}, line {line}"
