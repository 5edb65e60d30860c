"""Headless Chromium, for the tests of the replay page."""

import shutil

import pytest


@pytest.fixture(scope="module")
def browser():
    if not (path := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("the replay page is not tested, as Chromium is not installed")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def opened(browser, tmp_path):
    page, troubles = browser.new_page(viewport={"width": 1100, "height": 800}), []
    page.on("pageerror", lambda error: troubles.append(error))
    page.on(
        "request",
        lambda request: request.url.startswith(("file:", "blob:")) or troubles.append(request.url),
    )

    def open_page(text):
        (tmp_path / "page.html").write_text(text, encoding="utf-8")
        page.goto((tmp_path / "page.html").as_uri())
        if page.locator("iframe").count():
            return page.frame_locator("iframe")
        page.wait_for_selector("#caption:has-text('Iteration')")
        return page

    yield open_page
    page.close()
    assert troubles == []
