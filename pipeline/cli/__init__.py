"""The command line: parse, call, print. Commands import what they call late, so that --help is quick."""

import errno
import gc
import io
import os
import sys
from collections.abc import Sequence

import typer
from typer.completion import shell_complete
from typer.main import get_command

from ..errors import InputError, SeqgridError
from .app import app
from .notices import end_notices, watch_streams
from .output import say
from .progress import Display
from .watcher import INTERRUPTED, watcher

_COMPLETION = "_SEQGRID_COMPLETE"  # the script of --show-completion sets it when Tab is pressed


def main() -> None:
    """Run the `seqgrid` program."""
    watch_streams()
    with watcher(_last_words):
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):  # a b-file has LF on Windows too
                stream.reconfigure(encoding="utf-8", errors="replace", newline="\n", write_through=False)
        # Imports make many objects and no garbage. Looking through them, then and on exit, costs a quarter second.
        gc.set_threshold(200_000)
        code = run(sys.argv[1:])
    gc.freeze()
    sys.exit(code)


def run(arguments: Sequence[str]) -> int:
    """Run one command, and turn every expected failure into a line of text and an exit code."""
    Display.is_midway = False
    try:
        try:
            command = get_command(app)
            if instruction := os.environ.get(_COMPLETION):
                end_notices()
                return shell_complete(command, {}, "seqgrid", _COMPLETION, instruction)
            with command.make_context("seqgrid", list(arguments)) as context:
                command.invoke(context)
        finally:
            sys.stdout.flush()
    except typer.Exit as stop:
        return stop.exit_code
    except typer.TyperException as error:
        path = getattr(getattr(error, "ctx", None), "command_path", "seqgrid")
        message = error.format_message()
        if not message.startswith("Usage:"):
            message = f"Error: {message} See `{path} --help`."
        say(message)
        return error.exit_code
    except SeqgridError as error:
        say(f"Error: {error}")
        return 2 if isinstance(error, InputError) else 1
    except KeyboardInterrupt:
        say(_last_words())
        return INTERRUPTED
    except OSError as error:
        if is_closed_pipe(error, sys.platform):
            _discard_output()
            return 0
        if error.errno == errno.ENOSPC:
            _discard_output()
        say(f"Error: {error.filename or 'cannot go on'}: {error.strerror or error}.")
        return 1
    except MemoryError:
        say("Error: out of memory. Ask for less at a time.")
        return 1
    return 0


def _last_words() -> str:
    """Say what Ctrl-C has left. It may come after the last change, so only unfinished work gets advice."""
    words = "Interrupted. What was finished is kept, and nothing is left half-written."
    if Display.is_midway:
        words += " Run the same command again to finish."
    return words


def is_closed_pipe(error: OSError, platform: str) -> bool:
    """Tell whether the reader of our output has gone. Windows says EINVAL, as of a bad name, but names no file.

    >>> unnamed, named = OSError(errno.EINVAL, "Invalid argument"), OSError(errno.EINVAL, "Invalid argument", "a:5,6")
    >>> is_closed_pipe(unnamed, "win32"), is_closed_pipe(named, "win32"), is_closed_pipe(unnamed, "linux")
    (True, False, False)
    """
    if isinstance(error, BrokenPipeError):
        return True
    return platform == "win32" and error.errno == errno.EINVAL and error.filename is None


def _discard_output() -> None:
    """Without this, Python would fail again as it flushes on exit."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
