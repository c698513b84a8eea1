"""Download one dump. This is the only code in seqgrid that talks to the OEIS."""

import time
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from http import HTTPStatus
from http.client import HTTPException, HTTPResponse, IncompleteRead
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple
from urllib.error import HTTPError
from urllib.parse import urlsplit
from urllib.request import Request, urlopen

from ....db.records import Dump
from ...errors import InputError, SeqgridError, excerpt
from ...progress import Progress, Step

TIMEOUT_SECONDS = 30
PAUSES_SECONDS = (1, 4)
"""These come before the second and the third try."""

_LONGEST_PAUSE = 60  # seconds; a server that asks for more is left alone
_LARGEST_DUMP = 10**9


class Download(NamedTuple):
    """A saved dump, with the headers by which the server can later tell that it is unchanged."""

    path: Path
    etag: str | None
    last_modified: str | None


def check_base_url(base_url: str) -> None:
    """Refuse anything but a web address, since urlopen would also read files."""
    try:
        parts = urlsplit(base_url)
        valid = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        valid = False
    if not valid or not base_url.isascii():
        raise InputError(f"{excerpt(base_url)} is not an http or https address.")


def download(url: str, target: Path, earlier: Dump | None, progress: Progress) -> Download | None:
    """Save a dump, or give None if the server says that it has not changed since the earlier download."""
    headers = {"User-Agent": f"seqgrid/{version('seqgrid')} (OEIS dump import)"}
    if earlier and earlier.etag:
        headers["If-None-Match"] = earlier.etag
    if earlier and earlier.last_modified:
        headers["If-Modified-Since"] = earlier.last_modified
    pauses = list(PAUSES_SECONDS)
    while True:
        asked_pause = 0.0
        try:
            with urlopen(Request(url, headers=headers), timeout=TIMEOUT_SECONDS) as response:
                return _save(response, target, progress)
        except HTTPError as error:
            error.close()
            if error.code == HTTPStatus.NOT_MODIFIED:
                return None
            cause = f"the server answered {error.code} {error.reason}"
            if error.code < HTTPStatus.INTERNAL_SERVER_ERROR and error.code != HTTPStatus.TOO_MANY_REQUESTS:
                raise _failure(url, cause) from None
            asked_pause = seconds_to_wait(error.headers.get("Retry-After", ""), datetime.now(UTC))
        except IncompleteRead:
            cause = "the download was cut short"
        except (OSError, HTTPException) as error:
            cause = str(getattr(error, "reason", error))
        if asked_pause > _LONGEST_PAUSE:
            raise _failure(url, f"{cause}, and asks for a pause of {asked_pause:,.0f} seconds")
        if not pauses:
            raise _failure(url, cause)
        time.sleep(max(pauses.pop(0), asked_pause))


def seconds_to_wait(retry_after: str, now: datetime) -> float:
    """Read a Retry-After header. It holds a number of seconds or a date; anything else asks for nothing.

    >>> now = datetime(2026, 10, 21, 7, 28, tzinfo=UTC)
    >>> [seconds_to_wait(text, now) for text in ("20", "Wed, 21 Oct 2026 07:28:30 GMT", "soon")]
    [20.0, 30.0, 0.0]
    """
    if retry_after.strip().isdecimal():
        return float(retry_after)
    try:
        date = parsedate_to_datetime(retry_after)
    except (ValueError, OverflowError):
        return 0.0
    if date.tzinfo is None:  # HTTP's dates are in UTC, even in the old form that does not say so
        date = date.replace(tzinfo=UTC)
    return max(0.0, (date - now).total_seconds())


def _failure(url: str, cause: str) -> SeqgridError:
    return SeqgridError(
        f"Could not download {url}: {cause}. The catalogue is as it was. "
        "Try later, or download the dumps yourself and use `seqgrid oeis import`."
    )


def _save(response: HTTPResponse, target: Path, progress: Progress) -> Download:
    expected, received = response.length, 0
    with target.open("wb") as file:
        while chunk := response.read1(1 << 16):
            received += file.write(chunk)
            if received > _LARGEST_DUMP:
                raise SeqgridError(f"{target.name} is larger than {_LARGEST_DUMP:,} bytes, so it is no dump.")
            progress(Step(f"downloading {target.name}", received, expected or _LARGEST_DUMP, "bytes"))
    if expected and received < expected:
        raise IncompleteRead(b"")
    return Download(target, response.headers.get("ETag"), response.headers.get("Last-Modified"))
