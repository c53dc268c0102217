import errno
import hashlib
import os
import socket
import ssl
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPResponse
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
import requests
from hypothesis import example, given
from hypothesis import strategies as st
from lockless import refuse_locks

from covclust import InputError
from covclust.sources import download, network
from covclust.sources.download import fetch, kept_path

BODY = b"date,Japan\n2020-01-31,100\n" * 5000
SHA = hashlib.sha256(BODY).hexdigest()


class Handler(BaseHTTPRequestHandler):
    """Serves BODY, in the way that the first part of the path asks for."""

    def do_GET(self):
        self.server.asked.append(self.path)
        manner = self.path.split("/")[1]
        if manner == "silent":
            self.server.closing.wait()
            return
        if manner == "slow":
            time.sleep(0.3)
        if self.server.refusals:
            status, retry_after = self.server.refusals.pop(0)
            self.send_response(status)
            if retry_after:
                self.send_header("Retry-After", retry_after)
            self.end_headers()
            return
        if manner == "hang-up":
            return
        self.send_response(404 if manner == "absent" else 200)
        if manner != "unsized":
            self.send_header("Content-Length", str(len(BODY)))
        self.end_headers()
        self.wfile.write(BODY[:1000] if manner == "cut" else BODY)

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.asked, server.closing = [], threading.Event()
        server.refusals, server.waits = [], []
        monkeypatch.setattr(network, "sleep", server.waits.append)
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.closing.set()
        server.shutdown()


@pytest.fixture
def store(tmp_path):
    return tmp_path / "raw"


def files_in(store):
    return [path for path in store.rglob("*") if path.is_file() and path.suffix != ".lock"]


def put(path, content):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)
    return path


@pytest.mark.parametrize("manner", ["plain", "unsized"])
def test_a_file_is_downloaded_once_and_kept_under_its_name(server, store, manner, capsys):
    url = f"{server.url}/{manner}/my%20prices.csv?raw=true"
    kept = fetch(url, SHA, store, None)
    assert (kept.name, kept.read_bytes()) == ("my prices.csv", BODY)
    assert "B/s" in capsys.readouterr().err
    assert fetch(url, SHA.upper(), store, None) == kept == kept_path(url, SHA, store)
    assert (len(server.asked), files_in(store)) == (1, [kept])


def test_the_mirror_is_searched_by_name_and_checksum_through_links(server, store, tmp_path):
    mirror = tmp_path / "mirror"
    put(mirror / "a/p[1].csv", b"an older file")
    original = put(tmp_path / "elsewhere/deep/p[1].csv", BODY)
    (mirror / "link").symlink_to(tmp_path / "elsewhere")
    (mirror / "loop").symlink_to(mirror)
    assert fetch(f"{server.url}/plain/p[1].csv", SHA, store, mirror).read_bytes() == BODY
    assert (server.asked, original.read_bytes()) == ([], BODY)


def test_a_mirror_without_the_file_falls_back_to_the_download(server, store, tmp_path):
    assert fetch(f"{server.url}/plain/p.csv", SHA, store, tmp_path).read_bytes() == BODY


def test_a_mirror_that_is_not_a_folder(server, store, tmp_path):
    with pytest.raises(InputError, match="nowhere is not a folder"):
        fetch(f"{server.url}/plain/p.csv", SHA, store, tmp_path / "nowhere")


@pytest.mark.parametrize(
    ("manner", "sha256", "cause"),
    [
        ("absent", SHA, "answered 404"),
        ("cut", SHA, "broke off .4 tries in 15 s"),
        ("hang-up", SHA, "broke off .4 tries"),
        ("silent", SHA, "did not answer in time .4 tries"),
        ("plain", "0" * 64, f"wrong checksum, {SHA}"),
    ],
)
def test_a_failure_says_what_to_do_and_leaves_nothing(server, store, monkeypatch, manner, sha256, cause):
    if manner == "silent":
        monkeypatch.setattr(download, "TIMEOUT", 0.05)
    url = f"{server.url}/{manner}/p.csv"
    with pytest.raises(InputError, match=cause) as error:
        fetch(url, sha256, store, None)
    for part in (url, sha256, str(kept_path(url, sha256, store)), "--config mirror=DIR"):
        assert part in str(error.value)
    assert files_in(store) == []


@pytest.mark.parametrize(
    ("refusals", "waits"),
    [
        ([(503, None)], [1]),
        ([(429, None), (500, None), (504, None)], [1, 4, 10]),
        ([(429, "30"), (503, "0")], [30, 4]),
        ([(503, "Thu, 01 Jan 1970 00:01:40 GMT")], [60]),
        ([(503, "soon"), (503, "inf"), (503, "-5")], [1, 4, 10]),
    ],
)
def test_a_passing_fault_is_waited_out_for_as_long_as_the_server_asks(
    server, store, monkeypatch, refusals, waits
):
    monkeypatch.setattr(network, "time", lambda: 40)
    server.refusals += refusals
    assert fetch(f"{server.url}/plain/p.csv", SHA, store, None).read_bytes() == BODY
    assert server.waits == waits


@pytest.mark.parametrize(("refusal", "cause"), [((403, "1"), "403"), ((429, "86400"), "429.*86,400 s")])
def test_a_lasting_refusal_is_not_waited_for(server, store, refusal, cause):
    server.refusals.append(refusal)
    with pytest.raises(InputError, match=cause):
        fetch(f"{server.url}/plain/p.csv", SHA, store, None)
    assert server.waits == []


@pytest.mark.parametrize(
    ("variable", "value", "cause"),
    [
        ("REQUESTS_CA_BUNDLE", "absent.pem", r"REQUESTS_CA_BUNDLE \(absent.pem\) does not exist"),
        ("CURL_CA_BUNDLE", __file__, "Check that CURL_CA_BUNDLE .* holds the certificate"),
        ("ALL_PROXY", "socks5://me:secret@{here}", "ALL_PROXY names a SOCKS proxy.*pip install pysocks"),
        ("https_proxy", "http://me:secret@{here}", "the proxy in https_proxy cannot be used"),
        ("https_proxy", "gopher://me:secret@{here}", "the proxy in https_proxy cannot be used"),
        ("https_proxy", "http://", "the proxy in https_proxy cannot be used"),
    ],
)
def test_a_faulty_setting_is_named(server, store, monkeypatch, variable, value, cause):
    for name in [name for name in os.environ if name.upper().endswith(("_PROXY", "_CA_BUNDLE"))]:
        monkeypatch.delenv(name)
    here = f"127.0.0.1:{server.server_port}"
    monkeypatch.setenv(variable, value.format(here=here))
    monkeypatch.setattr("requests.adapters.SOCKSProxyManager", without_pysocks)
    with pytest.raises(InputError, match=cause) as error:
        fetch(f"https://{here}/p.csv", SHA, store, None)
    assert "secret" not in str(error.value)
    assert server.waits == []


def test_an_ssl_error_in_the_middle_of_a_transfer_is_tried_again(server, store, monkeypatch):
    read, faults = HTTPResponse.read, [ssl.SSLError(1, "[SSL] record layer failure")]

    def faulty(reply, *arguments):
        if faults and reply.length < len(BODY):
            raise faults.pop()
        return read(reply, *arguments)

    monkeypatch.setattr(HTTPResponse, "read", faulty)
    assert fetch(f"{server.url}/plain/p.csv", SHA, store, None).read_bytes() == BODY
    assert (faults, server.waits) == ([], [1])


@pytest.mark.parametrize("manner", ["plain", "absent", "cut"])
def test_a_password_or_token_is_never_printed(server, store, manner, capsys):
    url = f"{server.url.replace('//', '//me:secret@')}/{manner}/p.csv?token=secret"
    try:
        printed = str(fetch(url, SHA, store, None))
    except InputError as error:
        printed = str(error)
    printed += capsys.readouterr().err
    assert f"{server.url}/{manner}/p.csv" in printed
    assert "secret" not in printed


@pytest.mark.parametrize(
    ("url", "shown"),
    [
        ("https://secret@a.org/b.csv", "https://a.org/b.csv"),
        ("https://me:se/cr?et@a.org/b.csv", "https://a.org/b.csv"),
        ("https://a.org:8080/data@1.0/b.csv#secret", "https://a.org:8080/data@1.0/b.csv"),
    ],
)
def test_only_the_secrets_are_left_out_of_an_address(url, shown):
    assert network.without_secrets(url) == shown


def without_pysocks(*_, **__):
    raise requests.exceptions.InvalidSchema("Missing dependencies for SOCKS support.")


def test_without_locks_jobs_that_start_together_all_get_the_file(server, store, monkeypatch):
    refuse_locks(monkeypatch, errno.EOPNOTSUPP)
    with ThreadPoolExecutor(3) as pool:
        kept = set(pool.map(lambda _: fetch(f"{server.url}/slow/p.csv", SHA, store, None), range(3)))
    assert files_in(store) == list(kept)
    assert kept.pop().read_bytes() == BODY


def test_with_no_connection_a_file_put_in_place_by_hand_is_used(store, tmp_path, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    near_miss = put(tmp_path / "mirror/p.csv", b"saved again by a spreadsheet")
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{deaf.getsockname()[1]}/p.csv"
        with pytest.raises(InputError, match="no connection") as error:
            fetch(url, SHA, store, near_miss.parent)
        assert f"{near_miss} is not it" in str(error.value)
        assert put(kept_path(url, SHA, store), BODY) == fetch(url, SHA, store, None)


def test_a_kept_file_that_changed_is_set_aside_and_fetched_again(server, store):
    url = f"{server.url}/plain/p.csv"
    put(kept_path(url, SHA, store), b"edited")
    assert fetch(url, SHA, store, None).read_bytes() == BODY
    assert {path.read_bytes() for path in files_in(store)} == {BODY, b"edited"}


@pytest.mark.parametrize("url", ["p.csv", "http://", "http://[/p.csv"])
def test_an_address_that_is_no_url(store, url):
    with pytest.raises(InputError, match="not a valid http or https URL"):
        fetch(url, SHA, store, None)


def test_a_store_that_cannot_be_written(server, store):
    store.write_text("a file where the folder should be")
    with pytest.raises(InputError, match="Cannot write"):
        fetch(f"{server.url}/plain/p.csv", SHA, store, None)


def test_processes_that_start_together_download_once(server, store):
    code = (
        "import sys, pathlib; from covclust.sources.download import fetch; "
        "fetch(*sys.argv[1:3], pathlib.Path(sys.argv[3]), None)"
    )
    jobs = [
        subprocess.Popen([sys.executable, "-c", code, f"{server.url}/slow/p.csv", SHA, store]) for _ in "abc"
    ]
    assert [job.wait() for job in jobs] == [0, 0, 0]
    assert (len(server.asked), [path.read_bytes() for path in files_in(store)]) == (1, [BODY])


@given(st.text())
@example("..")
@example("%2e%2e%2f%2e%2e")
@example("{study}%00.csv")
@example("é" * 300 + ".csv")
def test_any_url_is_kept_inside_the_store_apart_from_its_namesakes(tail):
    store = Path("raw")
    kept = kept_path(f"https://example.org/{tail}", SHA, store)
    assert kept.parent.parent == store
    assert not kept.name.startswith(".")
    assert not set(kept.name) & set("{}\0")
    assert len(kept.name.encode()) < 200
    assert kept != kept_path(f"https://example.org/{tail}", "0" * 64, store)
