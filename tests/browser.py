"""A page in headless Chromium."""

import os
import shutil
from contextlib import contextmanager
from pathlib import Path

import pytest

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


@contextmanager
def opened(path, width):
    """The page, offline. Leaving the block fails if it asked for another file or logged an error."""
    found = (
        shutil.which(name)
        for name in (os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    )
    executable = next(filter(None, found), None)
    if not executable:
        pytest.skip("needs Chromium on the PATH, or named by CHROMIUM")
    from playwright.sync_api import sync_playwright

    address, trouble = Path(path).as_uri(), []
    with (
        sync_playwright() as playwright,
        playwright.chromium.launch(executable_path=executable, args=QUIET) as browser,
    ):
        page = browser.new_page(viewport={"width": width, "height": 800}, offline=True)
        page.on("request", lambda request: request.url == address or trouble.append(request.url))
        page.on("console", lambda message: trouble.append(message.text))
        page.goto(address)
        yield page
    assert trouble == []
