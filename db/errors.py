"""The errors of the storage layer."""


class DatabaseError(Exception):
    """The database cannot be used as asked. The message names the file and the cause."""


class NoRoom(DatabaseError):
    """A write was refused or has failed because the disk is full, as far as one can tell."""
