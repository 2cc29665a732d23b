"""Finds and calls the program, and turns what it says into exceptions, warnings and progress."""

from __future__ import annotations

import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from importlib import metadata
from pathlib import Path
from urllib.parse import unquote, urlparse

_BAD_INPUT = 2
_STOPPED = 75


class SpintopError(RuntimeError):
    """The program failed. The text is its message."""


class BadInput(SpintopError, ValueError):
    """A job, a file or an option is at fault."""


class Stopped(SpintopError):
    """A run was stopped from outside, or by its time limit. The same call continues it."""


class SpintopWarning(UserWarning):
    """Something that can make a number wrong."""


@dataclass
class Reply:
    output: str = ""
    warnings: list[str] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def find() -> str | None:
    """The program of $SPINTOP_HOME, of the installation or checkout that this package came from, or on PATH."""
    programs = (shutil.which("spintop", path=folder / "bin") for folder in _homes())
    return next(filter(None, programs), None) or shutil.which("spintop")


def call(
    arguments: Sequence[str], *, job: str = "", launcher: Sequence[str] = (), progress: bool = True, allowed: Iterable[int] = ()
) -> Reply:
    """Runs one command, with the job on its standard input. An exit status that is not 0 or allowed is raised."""
    program = find()
    if program is None:
        raise SpintopError("the program spintop was not found. Put it on PATH, or set SPINTOP_HOME to the folder with its bin/.")
    if launcher and shutil.which(launcher[0]) is None:
        raise SpintopError(f"{launcher[0]} was not found. Install MPI or load its module, or leave out ranks.")

    reply = Reply()
    with tempfile.TemporaryFile() as source, tempfile.TemporaryFile() as sink:
        source.write(job.encode())
        source.seek(0)

        # In a session of its own it hears of an interrupt only from us, so no launcher kills it before it has saved.
        command = [*launcher, program, *arguments]
        with subprocess.Popen(command, stdin=source, stdout=sink, stderr=subprocess.PIPE, start_new_session=True) as process:
            try:
                for line in process.stderr or []:
                    _hear(line, reply, progress)
            except BaseException:
                _stop(process, saves=arguments[0] == "run")
                raise
        sink.seek(0)
        reply.output = sink.read().decode(errors="replace")

    status = process.returncode
    if status != 0 and (status not in allowed or reply.errors):
        kind = {_BAD_INPUT: BadInput, _STOPPED: Stopped}.get(status, SpintopError)
        raise kind("\n".join(reply.errors or reply.notes[-5:] or [f"spintop ended with status {status}."]))
    return reply


def warn(texts: Iterable[str]) -> None:
    """Warns at the user's line that called into this package, every time."""
    frame = sys._getframe()
    while frame.f_back is not None and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
    for text in texts:
        warnings.warn_explicit(text, SpintopWarning, frame.f_code.co_filename, frame.f_lineno)


def _homes() -> Iterator[Path]:
    if "SPINTOP_HOME" in os.environ:
        yield Path(os.environ["SPINTOP_HOME"])

    # The package lies in CHECKOUT/python or in PREFIX/share/spintop/python, unless pip has copied it from there.
    folders = [Path(__file__).resolve().parent.parent]
    try:
        origin = json.loads(metadata.distribution("spintop").read_text("direct_url.json") or "{}").get("url", "")
        folders += [Path(unquote(urlparse(origin).path))] if origin.startswith("file:") else []
    except metadata.PackageNotFoundError:
        pass
    for folder in folders:
        if folder.name == "python":
            yield folder.parents[2] if folder.parts[-3:-1] == ("share", "spintop") else folder.parent


def _hear(raw: bytes, reply: Reply, progress: bool) -> None:
    """Takes one line of the standard error. A warning cannot wait for the end of a long run."""
    line = raw.decode(errors="replace").rstrip("\n")
    if line.startswith("warning: "):
        reply.warnings.append(line.removeprefix("warning: "))
        warn(reply.warnings[-1:])
    elif line.startswith("error: ") or reply.errors:
        reply.errors.append(line.removeprefix("error: "))
    else:
        reply.notes.append(line)
        if progress:
            print(line, file=sys.stderr, flush=True)


def _stop(process: subprocess.Popen[bytes], saves: bool) -> None:
    """Waits until a run has written its checkpoint."""
    process.send_signal(signal.SIGUSR1 if saves else signal.SIGTERM)
    for raw in process.stderr or []:
        if raw.startswith((b"Stopped by", b"error: ")):
            print(raw.decode(errors="replace"), end="", file=sys.stderr, flush=True)
