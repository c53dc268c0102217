"""A stand-in for the file systems of clusters that have no locks."""

import errno
import fcntl
import os


def refuse_locks(monkeypatch, code=errno.ENOLCK):
    def flock(*_):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr(fcntl, "flock", flock)
