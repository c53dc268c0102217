"""Get a file by URL and checksum, once: from the store, else from a mirror, else from the network."""

import os
import re
import shutil
import sys
import uuid
from pathlib import Path
from typing import cast
from urllib.parse import unquote, urlsplit

from covclust.core.errors import InputError
from covclust.core.locks import locked
from covclust.sources.checksums import sha256_of
from covclust.sources.network import (
    PASSING_STATUSES,
    WAITS,
    NetworkError,
    diagnosed,
    retrying,
    without_secrets,
)

TIMEOUT = (5, 30)  # seconds to connect, and to wait for more bytes


def kept_path(url: str, sha256: str, store: Path) -> Path:
    """Where the file is kept. The checksum names the folder, so files of one name do not collide.

    >>> kept_path("https://example.org/Data/usd%202.xls?raw=true", "dff9f35e867ac0105534", Path("raw"))
    PosixPath('raw/dff9f35e867ac010/usd 2.xls')
    """
    # Braces would be wildcards to Snakemake. The end of a long name is kept, for its extension.
    safe = re.sub(r"[^\w.,+=@()^ -]", "_", _file_name(url)).encode()[-150:].decode(errors="ignore")
    return store / sha256.lower()[:16] / (safe.strip(". ") or "download")


def fetch(url: str, sha256: str, store: Path, mirror: Path | None) -> Path:
    """The path of the kept file, which has this checksum. It appears whole or not at all."""
    sha256 = sha256.lower()
    kept = kept_path(url, sha256, store)
    if _checksum(kept) == sha256:
        return kept
    if mirror is not None and not mirror.is_dir():
        raise InputError(
            f"The mirror {mirror} is not a folder. Give `--config mirror=DIR` a folder that holds "
            f"{_file_name(url) or kept.name}, at any depth."
        )
    try:
        kept.parent.mkdir(parents=True, exist_ok=True)
        with locked(kept.with_name(f".{kept.name}.lock")) as alone:
            # Under the lock one fixed name is safe, and the next run overwrites what a killed one left.
            partial = kept.with_name(f".{kept.name}{'' if alone else uuid.uuid4().hex}.part")
            if _checksum(kept) != sha256:  # Another process may have fetched it while we waited.
                _obtain(url, sha256, kept, partial, mirror)
    except OSError as error:
        raise InputError(
            f"Cannot write {kept}: {error.strerror}. Make room there, or allow writing."
        ) from None
    return kept


def _obtain(url: str, sha256: str, kept: Path, partial: Path, mirror: Path | None) -> None:
    namesakes = _find_under(mirror, {_file_name(url), kept.name}) if mirror else []
    copy = next((path for path in namesakes if _checksum(path) == sha256), None)
    try:
        if copy:
            shutil.copyfile(copy, partial)
        failure = (None if copy else _download(url, partial, kept.name)) or _mismatch(partial, sha256)
        if failure:
            raise InputError(_advice(failure, url, sha256, kept, mirror, namesakes))
        if kept.exists() and _checksum(kept) != sha256:  # It may be the user's only copy of something.
            aside = kept.replace(kept.with_name(f"{(_checksum(kept) or 'unread')[:8]}-{kept.name}"))
            print(f"{kept} had the wrong checksum. It is now {aside.name}.", file=sys.stderr)
        partial.replace(kept)
    finally:
        partial.unlink(missing_ok=True)
    print(f"Kept {kept}, from {copy or without_secrets(url)}.", file=sys.stderr)


def _download(url: str, target: Path, name: str) -> str | None:
    """Download to `target`, and return what went wrong, if anything."""
    try:
        retrying(lambda: _download_once(url, target), name)
    except NetworkError as error:
        return str(error)
    return None


def _download_once(url: str, target: Path) -> None:
    import pooch  # A job whose file is kept or mirrored should not wait for these.
    import requests

    replies: list[requests.Response] = []
    hooks = {"response": lambda reply, **_: replies.append(reply)}
    try:
        pooch.HTTPDownloader(progressbar=True, timeout=TIMEOUT, chunk_size=1 << 16, hooks=hooks)(
            url, str(target), None
        )
    except requests.HTTPError as error:
        reply = cast(requests.Response, error.response)
        waits = WAITS if reply.status_code in PASSING_STATUSES else ()
        cause = f"the server answered {str(error).partition(' for url')[0]}"
        raise NetworkError(cause, waits, reply.headers) from None
    except (OSError, ValueError) as error:
        if known := diagnosed(error, "the server", began=any(not reply.is_redirect for reply in replies)):
            raise known from None
        if isinstance(error, ValueError):  # Requests raises its errors about the URL as these.
            raise NetworkError("the address is not a valid http or https URL") from None
        if isinstance(error, requests.RequestException):
            raise NetworkError(f"the download failed ({type(error).__name__})") from None
        raise


def _mismatch(path: Path, sha256: str) -> str | None:
    found = _checksum(path)
    if found == sha256:
        return None
    return (
        f"what arrived has the wrong checksum, {found}. "
        "Either the address now gives something else, or `sha256` in the config is wrong"
    )


def _advice(
    failure: str, url: str, sha256: str, kept: Path, mirror: Path | None, namesakes: list[Path]
) -> str:
    lines = [f"Could not get {kept.name}: {failure}."]
    lines += [
        f"{path} is not it: its checksum is {_checksum(path)}."
        for path in [kept, *namesakes[:3]]
        if path.is_file()
    ]
    if mirror and not namesakes:
        lines.append(f"The mirror {mirror} has no file of that name.")
    address = without_secrets(url)
    lines += [
        f"Get it from   {address}" + ("" if address == url else " (the config has the whole address)"),
        f"with sha256   {sha256}",
        f"and put it at {kept}",
        "or anywhere under a folder DIR, and run again with `--config mirror=DIR`.",
    ]
    return "\n".join(lines)


def _file_name(url: str) -> str:
    try:
        path = urlsplit(url).path
    except ValueError:
        return ""
    return unquote(path).rstrip("/").rpartition("/")[2]


def _find_under(folder: Path, names: set[str]) -> list[Path]:
    """Files of these names at any depth. Links to folders are followed, but each folder is seen once."""
    found, seen = [], set()
    for parent, folders, files in os.walk(folder, followlinks=True):
        if (real := Path(parent).resolve()) in seen:
            folders.clear()
            continue
        seen.add(real)
        found += [Path(parent, name) for name in names.intersection(files)]
    return sorted(found)


def _checksum(path: Path) -> str | None:
    """The file's SHA-256, or None if there is no such file to read."""
    try:
        return sha256_of(path)
    except OSError:
        return None
