import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

BROWSERS = ("chromium", "chromium-browser", "google-chrome")


@pytest.fixture(scope="session")
def lacking():
    """Skip a test for want of something, or fail it where the browser tests are required."""

    def stop(message):
        if os.environ.get("SPECMIX_REQUIRE_BROWSER") == "1":
            pytest.fail(message, pytrace=False)
        pytest.skip(message)

    return stop


@pytest.fixture(scope="module")
def browser(lacking):
    """Headless Chromium that can look up no host.

    It lasts for one module, since Playwright holds an event loop that nbclient would trip over.
    """
    names = [os.environ["SPECMIX_BROWSER"]] if "SPECMIX_BROWSER" in os.environ else BROWSERS
    program = next(filter(None, map(shutil.which, names)), None)
    if program is None:
        lacking("No browser: install Chromium, or set SPECMIX_BROWSER to the path of Chrome.")
    offline = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(
            executable_path=program, args=["--disable-gpu", offline]
        )
        yield chromium
        chromium.close()
