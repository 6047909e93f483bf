"""The pages in headless Chromium. FIELDTOOL_TEST_SHOTS names a folder that gets a picture of each."""

import os
import shutil
from datetime import UTC, date, datetime
from importlib.util import find_spec
from pathlib import Path

import pytest

from tests.support.demands import IN_FULL, require
from tests.support.laptop import sample_job
from tests.support.server import PASSWORD

KEEP_TO_ITSELF = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]
MARKUP = "<b id=mine>0003</b>"


@pytest.fixture
def page(server):
    chromium = shutil.which("chromium")
    require(
        IN_FULL and chromium and find_spec("playwright"), "needs Chromium and the browser extra: run .ci/run"
    )
    from playwright.sync_api import sync_playwright

    troubles = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=KEEP_TO_ITSELF)
        page = browser.new_page(base_url=server.url, locale="en", viewport={"width": 1366, "height": 768})
        page.on(
            "request", lambda sent: sent.url.startswith((server.url, "data:")) or troubles.append(sent.url)
        )
        page.on("console", lambda message: message.type == "error" and troubles.append(message.text))
        yield page
        browser.close()
    assert troubles == []


@pytest.fixture
def records(laptop, server):
    for month, drift in enumerate((1, 1.0002, 0.9999, 1.0001), 1):
        job = sample_job("mi-1974-outlier-excluded")
        job["runs"] = [run | {"pulses": run["pulses"] * drift} for run in job["runs"]]
        laptop.sign(job, verified_on=date(2026, month, 20))
    signed = {
        "fit": laptop.sign(sample_job("mi-1974-outlier-excluded")),
        "unfit": laptop.sign(sample_job("mi-1974-unfit", meter={"serial": "0002", "approval_number": None})),
        "held": laptop.sign(sample_job(meter={"serial": MARKUP}), signed_at=datetime(2000, 1, 1, tzinfo=UTC)),
    }
    laptop.sync()
    server.account("administrator")
    return signed


def log_in(page):
    page.goto("/")
    page.get_by_label("Login name").fill("administrator")
    page.get_by_label("Password").fill(PASSWORD)
    page.keyboard.press("Enter")
    page.wait_for_url("/")


def follow(page, name, role="link"):
    with page.expect_navigation():
        page.get_by_role(role, name=name).first.click()


def downloaded(page, name, role="link"):
    with page.expect_download() as download:
        page.get_by_role(role, name=name).click()
    return Path(download.value.path()).read_bytes()


def test_a_result_goes_from_search_to_the_final_certificate(page, records):
    log_in(page)
    page.get_by_label("Search").fill(records["fit"].number)
    follow(page, "Show results", "button")
    assert page.locator("tbody tr").count() == 1
    assert downloaded(page, "XLSX").startswith(b"PK")
    follow(page, records["fit"].number)
    assert "valid (Ed25519" in page.inner_text("#signature")
    assert page.locator("svg .mean").count() == len(records["fit"].result["points"])
    assert page.locator("svg").bounding_box()["height"] > 200
    assert page.locator("table", has=page.locator(".struck")).first.locator(".struck").count() == 1
    assert "Cipher of the verification mark: missing" in page.inner_text("#arshin")
    draft = downloaded(page, "certificate.pdf")

    follow(page, "Administration")
    page.get_by_label("Cipher of the verification mark").fill("БС")
    follow(page, "Save", "button")
    follow(page, "Аршин")
    assert downloaded(page, "Export the ticked", "button").count(b"<gost:result>") == 5
    follow(page, records["fit"].number)
    page.get_by_label("Number in Аршин").fill("100000001")
    follow(page, "Issue the final paper", "button")
    final = downloaded(page, "certificate.pdf")
    assert final.startswith(b"%PDF") and final != draft
    follow(page, "№ 0001")
    assert page.locator("svg .limit").count() == 5  # The centre, and two limits on each side.


def test_a_held_record_is_reviewed_and_a_key_revoked(page, records, server):
    log_in(page)
    follow(page, "Held for review")
    assert (MARKUP in page.inner_text("tbody"), page.locator("#mine").count()) == (True, 0)
    follow(page, records["held"].number)
    page.get_by_label("Reason").fill("the date of verification is right")
    follow(page, "Accept the record", "button")
    assert server.row(records["held"]).status == "accepted"
    follow(page, "Verifiers and keys")
    page.get_by_text("Revoke", exact=True).click()
    page.get_by_label("Reason").fill("laptop lost")
    follow(page, "Revoke it", "button")
    assert "revoked laptop lost" in page.inner_text("tbody")
    page.get_by_label("Surname and initials").fill("Newcomer")
    follow(page, "Issue a code", "button")
    assert len(page.inner_text("#code").split("-")) == 6
    follow(page, "Log out", "button")
    assert page.url.endswith("/login")


def test_every_page_fits_the_window_in_both_languages(page, records, server):
    log_in(page)
    paths = {
        name: f"/{name}"
        for name in ("login", "instruments", "flagged", "arshin", "verifiers", "settings", "log")
    }
    paths |= {name: f"/records/{server.row(record).digest}" for name, record in records.items()}
    paths |= {"results": "/", "instrument": f"/instrument?key={server.row(records['fit']).instrument}"}
    for language, switch in (("ru", "Русский"), ("en", "English")):
        follow(page, switch)
        for name, path in paths.items():
            assert page.goto(path).ok
            assert page.get_attribute("html", "lang") == language
            assert page.locator("html").bounding_box()["width"] == page.evaluate(
                "document.body.scrollWidth"
            ), name
            if folder := os.environ.get("FIELDTOOL_TEST_SHOTS"):
                page.screenshot(path=Path(folder, f"{name}-{language}.png"), full_page=True)
