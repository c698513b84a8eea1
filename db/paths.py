"""Paths to files, for the database and for what is exported from it."""

import os
from pathlib import Path, PurePath
from urllib.parse import quote


def target_of(path: Path) -> Path:
    """Follow symbolic links. Before Python 3.13, Path.resolve raises RuntimeError on a loop of links."""
    return Path(os.path.realpath(path))


def file_uri(path: PurePath) -> str:
    r"""Write an absolute path as SQLite wants it. SQLite takes no host, so a share's server stays part of the path.

    >>> from pathlib import PureWindowsPath
    >>> file_uri(PureWindowsPath(r"\\server\share\my grid.db")), file_uri(PureWindowsPath(r"C:\grid.db"))
    ('file:////server/share/my%20grid.db', 'file:///C:/grid.db')
    """
    name = path.as_posix()
    if not name.startswith("/"):
        name = f"/{name}"
    return f"file://{quote(os.fsencode(name), safe='/:')}"
