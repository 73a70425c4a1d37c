"""Lessons in real JupyterLab."""

import os

import pytest
from jupyterlab_driver import browser_page, find_chromium, jupyterlab, open_notebook, run_all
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


def test_a_saved_lesson_shows_its_panel_as_a_picture_the_next_morning(tmp_path):
    lesson = "01-two-unit-plant.ipynb"
    expect.set_options(timeout=60_000)
    with browser_page() as page:
        page.set_viewport_size({"width": 768, "height": 1000})
        still, live = page.locator(".relibook-still"), page.locator(".relibook-panel")
        picture = page.locator(".jp-OutputArea-child:has(+ * .relibook-still) img")
        with jupyterlab(tmp_path) as (url, token):
            run_all(page, url, token, lesson)
            expect(page.get_by_role("slider", name="Outage rate of G1")).to_be_visible()
            expect(page.get_by_role("img", name="Both units are down").first).to_be_visible()
            expect(still).to_be_hidden()
            expect(picture).to_be_hidden()
            for part in (live, *live.locator(".widget-box").all()):
                assert part.evaluate("box => box.scrollWidth <= box.clientWidth + 1")
            page.evaluate("jupyterapp.shell.currentWidget.context.save()")
        assert "widget-view" in (tmp_path / "course" / lesson).read_text(encoding="utf-8")

        with jupyterlab(tmp_path) as (url, token):
            open_notebook(page, url, token, lesson)
            error = page.get_by_text("Error displaying widget")
            expect(error).to_be_attached()  # JupyterLab has given up on the widget
            expect(error).to_be_hidden()
            expect(picture).to_be_visible()
            expect(still).to_contain_text("Run All Cells")
            expect(still).to_be_visible()
            run_all(page, url, token, lesson)
            expect(live).to_be_visible()
