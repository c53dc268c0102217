import hashlib
import socket
import subprocess
import sys
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from covclust import InputError
from covclust.sources import download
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
        ("cut", SHA, "broke off"),
        ("silent", SHA, "did not answer in time"),
        ("plain", "0" * 64, f"wrong checksum, {SHA}"),
    ],
)
def test_a_failure_says_what_to_do_and_leaves_nothing(server, store, monkeypatch, manner, sha256, cause):
    if manner == "silent":
        monkeypatch.setattr(download, "TIMEOUT", 0.1)
    url = f"{server.url}/{manner}/p.csv"
    with pytest.raises(InputError, match=cause) as error:
        fetch(url, sha256, store, None)
    for part in (url, sha256, str(kept_path(url, sha256, store)), "--config mirror=DIR"):
        assert part in str(error.value)
    assert files_in(store) == []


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
