"""A headless Chromium, for the browser tests and the stepper's benchmark."""

import os
import shutil

from playwright.sync_api import Browser, Playwright

NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome")
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


def find_chromium() -> str | None:
    """The browser named by FRMST_BROWSER, or else the first that is on the PATH."""
    names = [chosen] if (chosen := os.environ.get("FRMST_BROWSER")) else NAMES
    return next(filter(None, map(shutil.which, names)), None)


def launch(playwright: Playwright) -> Browser:
    """Start the browser that `find_chromium` finds."""
    return playwright.chromium.launch(executable_path=find_chromium(), args=QUIET)
