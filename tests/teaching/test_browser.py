"""Lesson 09 in real JupyterLab."""

import os

import pytest
from jupyterlab_driver import browser_page, find_chromium, jupyterlab, run_all
from playwright.sync_api import expect

import relibook as rb
from relibook.studies.wind_scenarios import scenario

pytestmark = pytest.mark.skipif(
    not find_chromium() and not os.environ.get("RELIBOOK_REQUIRE_BROWSER"),
    reason="no Chromium found: install it, or name it in RELIBOOK_CHROMIUM",
)


def test_sliders_change_the_number_and_the_picture(tmp_path):
    def shown(factor, peak, turbines):
        system = scenario(2, turbines=turbines).with_outage_factor(factor).with_peak(peak)
        return f"LOLEH = {rb.exact(system).lole:.2f} h/yr"

    expect.set_options(timeout=60_000)
    with jupyterlab(tmp_path) as (url, token), browser_page() as page:
        assert page.request.get(f"{url}api/contents").status == 403  # the login is on
        page.goto(f"{url}?token={token}")
        expect(page.get_by_role("heading", name="Start here")).to_be_visible()

        run_all(page, url, token, "09-rts-wind-scenarios.ipynb")
        status, picture = (
            page.locator(".widget-html [role=status]"),
            page.locator("img.widget-image"),
        )
        expect(status).to_have_text(shown(1, 2850, 80))

        def handle(label):
            return page.locator(".widget-slider", has_text=label).locator(".noUi-handle")

        for label, values in {
            "FOR": (1.05, 2850, 80),
            "Peak load": (1.05, 2860, 80),
            "Turbine count": (1.05, 2860, 84),
        }.items():
            picture.scroll_into_view_if_needed()
            before = picture.screenshot()
            handle(label).press("ArrowRight")
            expect(status).to_have_text(shown(*values))
            assert picture.screenshot() != before

        # A burst of changes ends on the last value, without drawing every one on the way.
        picture.evaluate("image => { window.frames_ = 0; image.onload = () => window.frames_++ }")
        handle("Peak load").evaluate(
            """handle => { for (let i = 0; i < 20; i++)
                handle.dispatchEvent(new KeyboardEvent('keydown', {key: 'ArrowRight'})) }"""
        )
        expect(status).to_have_text(shown(1.05, 3060, 84))
        assert page.evaluate("window.frames_") <= 5

        page.get_by_role("button", name="Simulate 5000 years").click()
        expect(status).to_contain_text("±")
