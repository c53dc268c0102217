"""Name what went wrong on the network, and try again if it may pass."""

import os
import re
import sys
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from email.utils import mktime_tz, parsedate_tz
from time import sleep, time
from typing import TypeVar

WAITS = (1, 4, 10)  # seconds, after each failure in a row
LONGEST_WAIT = 300  # a server that asks for more is not waited for
PASSING_STATUSES = {408, 425, 429, 500, 502, 503, 504}

_BUNDLES = ("REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE")
_PROXIES = ("http_proxy", "https_proxy", "all_proxy")
_CURL_BROKE_OFF = {16, 18, 52, 55, 56, 92}
_TLS_BROKE_OFF = re.compile(r"EOF|bad.record.mac|SSL_read|reset by peer", re.IGNORECASE)

T = TypeVar("T")


class NetworkError(Exception):
    """A request failed. It is worth repeating after each of `waits`, or later if the reply's headers ask."""

    def __init__(
        self, cause: str, waits: Sequence[int] = (), headers: Mapping[str, str] | None = None
    ) -> None:
        super().__init__(cause)
        self.waits = waits
        self.retry_after = _seconds((headers or {}).get("Retry-After") or "")


def without_secrets(url: str) -> str:
    """The address without the parts that may hold a password or a token.

    >>> without_secrets("https://me:secret@example.org/a.csv;id=secret?token=secret#secret")
    'https://example.org/a.csv'
    """
    # A password that was typed with a bare / or ? still ends at an @.
    return re.split(r"[;?#]", re.sub(r"(?<=://)([^/?#]*|[^/:@]*:(?!\d*/)[^@]*)@", "", url, count=1))[0]


def retrying(attempt: Callable[[], T], subject: str) -> T:
    """What `attempt` returns. Its last NetworkError is raised when the waits are used up."""
    waited: list[int] = []
    while True:
        try:
            return attempt()
        except NetworkError as error:
            if len(waited) >= len(error.waits):
                if waited:
                    error.args = (f"{error} ({len(waited) + 1} tries in {sum(waited)} s)",)
                raise
            if error.retry_after > LONGEST_WAIT:
                error.args = (f"{error}, and it asks to be left alone for {error.retry_after:,} s",)
                raise
            waited.append(max(error.waits[len(waited)], error.retry_after))
            print(f"{subject}: {error}. Trying again in {waited[-1]} s.", file=sys.stderr)
            sleep(waited[-1])


def diagnosed(error: Exception, server: str, began: bool = False) -> NetworkError | None:
    """An error of requests or curl_cffi in plain words, or None if the network is not its cause.

    `began` says that the server's reply had begun, and so that its certificate was accepted.
    """
    # The two libraries name their errors alike. requests wraps those of urllib3.
    kinds = {kind.__name__ for cause in (error, *error.args) for kind in type(cause).__mro__}
    bundle = next((f"{name} ({os.environ[name]})" for name in _BUNDLES if os.environ.get(name)), None)
    # Only the names, since a proxy's address may hold a password.
    proxy = " or ".join(name for name in sorted(os.environ) if name.lower() in _PROXIES and os.environ[name])
    if "CA certificate bundle" in str(error):
        return NetworkError(f"{bundle or 'the certificate bundle'} does not exist. Correct or unset it")
    if "SSLError" in kinds and (began or _TLS_BROKE_OFF.search(str(error))):
        return NetworkError("the download broke off", WAITS)
    if "SSLError" in kinds:
        remedy = (
            f"Check that {bundle} holds the certificate that the server's is signed with, or unset it"
            if bundle
            else "If your network inspects traffic, set REQUESTS_CA_BUNDLE to its certificate's file"
        )
        return NetworkError(f"a secure connection could not be set up. {remedy}")
    if "InvalidSchema" in kinds and "SOCKS" in str(error):
        return NetworkError(f"{proxy or 'the system'} names a SOCKS proxy, which needs `pip install pysocks`")
    if kinds & {"ProxyError", "InvalidProxyURL", "ProxySchemeUnknown"}:
        return NetworkError(
            f"the proxy in {proxy or 'the system settings'} cannot be used. Correct or unset it"
        )
    if kinds & {"Timeout", "TimeoutError"}:
        return NetworkError(f"{server} did not answer in time", WAITS)
    if kinds & {"ProtocolError", "ChunkedEncodingError"} or getattr(error, "code", 0) in _CURL_BROKE_OFF:
        return NetworkError("the download broke off", WAITS)
    if "ConnectionError" in kinds:  # As a rule the machine is offline, and waiting would not help.
        return NetworkError(f"there is no connection to {server}" + (f" ({proxy} is set)" if proxy else ""))
    return None


def _seconds(retry_after: str) -> int:
    """The wait that a Retry-After header asks for: a number of seconds, or a date."""
    with suppress(ValueError, OverflowError):
        when = parsedate_tz(retry_after)
        return round(mktime_tz(when) - time() if when else float(retry_after))
    return 0
