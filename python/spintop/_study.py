"""The functions of the package, each of which is one command of the program."""

from __future__ import annotations

import hashlib
import json
import os
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any, Union

import xarray

from ._program import BadInput, call, find, warn

FilePath = Union[str, "os.PathLike[str]"]
Job = Union[Mapping[str, Any], FilePath]
Result = Union[xarray.Dataset, FilePath]

_FOLDER = Path("spintop-results")
_LABELS = {
    "component": ["x", "y", "z"],
    "component_2": ["x", "y", "z"],
    "body_axis": ["e1", "e2", "e3"],
    "quaternion": ["w", "x", "y", "z"],
}


def run(
    job: Job,
    output: FilePath | None = None,
    *,
    ranks: int = 1,
    threads: int | None = None,
    reuse: Result | Iterable[Result] = (),
    overwrite: bool = False,
    progress: bool = True,
    launcher: Sequence[str] = ("mpiexec",),
    options: Sequence[str] = (),
) -> xarray.Dataset:
    """Computes a job, given as a dict or a file, and opens the result.

    Without an output, the file lies in spintop-results/ and is named after the job. The same call therefore continues a run that
    was interrupted, and only opens one that is finished. `reuse` takes earlier results whose points are copied, and `options`
    any further arguments of `spintop run`.
    """
    if ranks < 1:
        raise BadInput(f"ranks is {ranks}, but must be at least 1.")
    source, text = _source(job)
    content = Path(source).read_text(errors="replace") if not text and os.path.isfile(source) else text
    path = _output(output, content, *options)
    earlier = [reuse] if isinstance(reuse, (xarray.Dataset, str, os.PathLike)) else reuse
    arguments = ["--output", path, *(word for old in earlier for word in ("--reuse", _path(old))), *options]
    arguments += _flags(threads=threads, overwrite=overwrite)
    with ExitStack() as stack:
        if ranks > 1 and text:
            # Launchers pass on only a short input. Paths in a job are relative to its file, so that lies here.
            copy = stack.enter_context(tempfile.NamedTemporaryFile("w", dir=".", prefix=".job-", suffix=".json"))
            print(text, file=copy, flush=True)
            source, text = copy.name, ""
        start = [*([launcher] if isinstance(launcher, str) else launcher), "-n", str(ranks)] if ranks > 1 else []
        reply = call(["run", source, *arguments], job=text, launcher=start, progress=progress)
    return _opened(path, reply.warnings)


def open(result: Result) -> xarray.Dataset:
    """Opens a finished result, in which axes are chosen by name: `component="x"`, `body_axis="e3"`.

    The program checks the file for damage first, if it is installed.
    """
    path = _path(result)
    if find() is None:
        return _opened(path, [])
    reply = call(["show", path, "--json", *(["--point", "0"] if os.path.exists(path) else [])])
    state = json.loads(reply.output)["state"]
    if state != "finished":
        raise BadInput(
            f"{path} is a part of a run. Join the parts with 'spintop merge'."
            if state == "part"
            else f"{path} is not finished: its run is {state}. spintop.analyze works on the points that are."
        )
    return _opened(path, reply.warnings)


def pool(results: Iterable[Result], output: FilePath | None = None, *, overwrite: bool = False) -> xarray.Dataset:
    """Joins runs that differ only in seed and ensemble size, and opens the result."""
    paths = [_path(result) for result in results]
    path = _output(output, *sorted(os.path.abspath(path) for path in paths))
    return _opened(path, call(["merge", *paths, "--output", path, *_flags(overwrite=overwrite or output is None)]).warnings)


def analyze(result: Result, *, point: int | str | None = None, summary: bool = False) -> dict[str, Any]:
    """The JSON of `spintop analyze`: classes and fits. A point is chosen by number, or as in "temperature=0.1"."""
    return _json(["analyze", _path(result), *_flags(point=point, summary=summary)])


def compare(a: Result, b: Result) -> dict[str, Any]:
    """The JSON of `spintop compare`, whose "verdict" is "identical", "within_chance", "different" or "not_comparable"."""
    return _json(["compare", _path(a), _path(b)], allowed=(1, 2))


def tensor(shape: Job, **options: Any) -> dict[str, Any]:
    """The JSON of `spintop tensor`, for a shape file or a job. The options are its flags, as in `bead_radius=0.5`."""
    source, text = _source(shape)
    return _json(["tensor", source, *_flags(**options)], job=text)


def _json(arguments: list[str], job: str = "", allowed: Iterable[int] = ()) -> dict[str, Any]:
    return dict(json.loads(call([*arguments, "--json"], job=job, allowed=allowed).output))


def _opened(path: str, said: list[str]) -> xarray.Dataset:
    dataset = xarray.open_dataset(path, engine="h5netcdf", decode_times=False, decode_timedelta=False)
    labels = {name: words[:dataset.sizes[name]] for name, words in _LABELS.items() if name in dataset.dims}
    labelled = dataset.assign_coords(labels)
    labelled.encoding["source"] = os.path.abspath(path)
    labelled.set_close(dataset.close)
    warn(text for text in str(dataset.attrs.get("warnings", "")).splitlines() if text not in said)
    return labelled


def _source(job: Job) -> tuple[str, str]:
    """The argument that names a job, and what goes to the standard input."""
    return ("-", _text(job, indent=2)) if isinstance(job, Mapping) else (_path(job), "")


def _text(value: object, indent: int | None = None) -> str:
    def plain(item: Any) -> object:
        if hasattr(item, "tolist") or isinstance(item, os.PathLike):
            return item.tolist() if hasattr(item, "tolist") else os.fspath(item)
        if isinstance(item, (Mapping, range)):
            return dict(item) if isinstance(item, Mapping) else list(item)
        raise BadInput(f"a job holds numbers, texts, lists and dicts, but not {item!r}.")

    return json.dumps(value, indent=indent, default=plain)


def _path(result: Result) -> str:
    """A name that the program cannot take for an option."""
    if isinstance(result, xarray.Dataset):
        if "source" not in result.encoding:
            raise BadInput("this dataset has no file. Give the one that spintop.run or spintop.open returned, or its path.")
        return str(result.encoding["source"])
    path = os.path.expanduser(result)
    return os.path.join(".", path) if path.startswith("-") else path


def _output(output: FilePath | None, *identity: str) -> str:
    if output is not None:
        return _path(output)
    _FOLDER.mkdir(exist_ok=True)
    return str(_FOLDER / f"{hashlib.sha256(repr(identity).encode()).hexdigest()[:12]}.h5")


def _flags(**options: object) -> list[str]:
    flags = []
    for name, value in options.items():
        if value is not None and value is not False:
            flags.append("--" + name.replace("_", "-"))
            flags += [] if value is True else [value if isinstance(value, str) else _text(value)]
    return flags
