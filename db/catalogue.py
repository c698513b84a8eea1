"""Queries on the imported copy of the OEIS."""

from collections.abc import Iterable, Iterator

from . import compiled
from .queries import Queries
from .records import Dump, Listing


class Catalogue(Queries):
    """The terms, names and full texts of the entries that were imported."""

    def is_empty(self) -> bool:
        """Say whether no entry's terms have been imported."""
        return not self._value(compiled.HAS_CATALOGUE)

    def dumps(self) -> dict[str, Dump]:
        """Return the latest import of each kind of dump."""
        return {row[0]: Dump(*row) for row in self._run(compiled.DUMPS)}

    def listings(self, anumber: str) -> list[Listing]:
        """Return the entry's terms from each source that has them."""
        return list(map(Listing._make, self._run(compiled.LISTINGS_OF_ENTRY, anumber=anumber)))

    def with_keys(self, keys: Iterable[int]) -> Iterator[Listing]:
        """Stream the listings that have one of these keys."""
        return map(Listing._make, self._run(compiled.LISTINGS_WITH_KEYS, keys=sorted(keys)))

    def without_key(self) -> Iterator[Listing]:
        """Stream the listings that are very short, or have only zeros where the key is taken."""
        return map(Listing._make, self._run(compiled.LISTINGS_WITHOUT_KEY))

    def with_run(self, run: Iterable[str]) -> Iterator[Listing]:
        """Stream the data fields that hold these consecutive terms, signs apart, by A-number. This scans them all."""
        unsigned = ",".join(run).replace("-", "")
        return map(Listing._make, self._run(compiled.LISTINGS_WITH_RUN, run=f",{unsigned},"))

    def names(self, anumbers: Iterable[str]) -> dict[str, str]:
        """Return the names that the file of names has for these entries."""
        return dict(self._run(compiled.NAMES, anumbers=sorted(anumbers)))

    def name(self, anumber: str) -> str | None:
        """Return the name that the file of names has for the entry."""
        return self.names([anumber]).get(anumber)

    def entry(self, anumber: str) -> str | None:
        """Return the entry in internal format, if it was imported in full."""
        return self._value(compiled.ENTRY, anumber=anumber)

    def entry_numbers(self) -> set[str]:
        """Return the A-numbers of the entries that were imported in full."""
        return {anumber for (anumber,) in self._run(compiled.ENTRY_NUMBERS)}

    def record_dump(self, dump: Dump) -> None:
        """Record an import, in place of the last one of its kind."""
        self._insert(compiled.PUT_DUMP, [dump])

    def record_download(self, kind: str, etag: str | None, last_modified: str | None) -> None:
        """Keep the headers by which the server can tell that a dump has not changed."""
        self._run(compiled.SET_DOWNLOAD, kind=kind, etag=etag, last_modified=last_modified)

    def replace_dump_listings(self, listings: Iterable[Listing]) -> None:
        """Replace the listings that came from a dump. Those from entries and b-files stay."""
        self._run(compiled.REMOVE_DUMP_LISTINGS)
        self._insert(compiled.PUT_LISTING, listings)

    def replace_names(self, names: Iterable[tuple[str, str]]) -> None:
        """Replace all names by these pairs of an A-number and a name."""
        self._run(compiled.REMOVE_NAMES)
        self._insert(compiled.PUT_NAME, names)

    def put_listing(self, listing: Listing) -> None:
        """Store a listing, in place of the entry's earlier one from that source."""
        self._insert(compiled.PUT_LISTING, [listing])

    def put_entry(self, anumber: str, text: str) -> None:
        """Store a full entry, in place of any earlier text."""
        self._insert(compiled.PUT_ENTRY, [(anumber, text)])
