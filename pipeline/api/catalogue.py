"""Bring the OEIS into the database, from files or from the site, and match the stored cells against it."""

from collections.abc import Sequence
from pathlib import Path

from ...db.aborts import temporary_folder
from ..errors import FormatError
from ..oeis.catalogue.download import Download, check_base_url, download
from ..oeis.catalogue.importer import ImportReport, import_paths, require_paths
from ..oeis.catalogue.stored_links import record_links
from ..progress import Progress
from .access import PathLike, reading, writing

_DUMPS = ("stripped", "names")


def import_files(db: PathLike | None, paths: Sequence[Path], force: bool, progress: Progress) -> ImportReport:
    require_paths(paths)
    with writing(db) as store:
        with store.writing() as tables:
            report = import_paths(tables, paths, progress, force)
        record_links(store, progress)
    return report


def fetch(db: PathLike | None, base_url: str, force: bool, progress: Progress) -> ImportReport:
    """Both dumps are downloaded before either is imported. The report is empty if neither has changed."""
    check_base_url(base_url)
    with reading(db) as registry:
        earlier = registry.tables.catalogue.dumps() if registry.tables and not force else {}
    urls = {kind: f"{base_url.rstrip('/')}/{kind}.gz" for kind in _DUMPS}
    with temporary_folder() as folder:
        downloads: dict[str, Download] = {}
        for kind, url in urls.items():
            if got := download(url, folder / f"{kind}.gz", earlier.get(kind), progress):
                downloads[kind] = got
        if not downloads:
            return ImportReport()
        with writing(db) as store:
            with store.writing() as tables:
                try:
                    report = import_paths(tables, [got.path for got in downloads.values()], progress, force)
                except FormatError as error:
                    raise FormatError(urls[Path(error.source).stem], error.line, error.cause) from None
                for dump in report.dumps:
                    if got := downloads.get(dump.kind):
                        tables.catalogue.record_download(dump.kind, got.etag, got.last_modified)
            record_links(store, progress)
    return report
