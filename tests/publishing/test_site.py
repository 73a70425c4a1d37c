"""The static pages: what they hold, and how Chromium shows them from file://."""

import base64
import os
from urllib.parse import unquote

import nbformat
import pytest
from bs4 import BeautifulSoup
from jupyterlab_driver import browser_page, find_chromium
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from relibook import InputError, shipped
from relibook.cli import main as relibook
from relibook.publishing.site import build_site
from relibook.publishing.writing import write_all

LESSONS = shipped.folder("notebooks")
SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>'
ENCODED = base64.b64encode(SVG.encode()).decode()
in_browser = pytest.mark.skipif(
    not find_chromium() and not os.environ.get("RELIBOOK_REQUIRE_BROWSER"),
    reason="no Chromium found: install it, or name it in RELIBOOK_CHROMIUM",
)


def pages(folder, live=False):
    return build_site(folder, live).pages


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    write_all(folder, pages(LESSONS, live=True), overwrite=False)
    return folder


@pytest.fixture(scope="module")
def soups(site):
    return {p.name: BeautifulSoup(p.read_text("utf-8"), "html.parser") for p in site.iterdir()}


def own(folder, *cells, name="mine", live=False):
    nbformat.write(new_notebook(cells=list(cells)), folder / f"{name}.ipynb")
    return BeautifulSoup(pages(folder, live)[f"{name}.html"], "html.parser").main


def test_every_link_leads_to_a_page_and_a_heading(soups):
    for name, soup in soups.items():
        for link in soup.select("a[href]:not([href^='live/'], [href^=http], .anchor-link)"):
            page, _, anchor = link["href"].partition("#")
            target = soups[unquote(page) or name]
            assert not anchor or target.find(id=[anchor, unquote(anchor)]), (name, link)


@pytest.mark.parametrize("path", sorted(LESSONS.glob("*.ipynb")), ids=lambda path: path.stem)
def test_a_lesson_has_its_figures_and_live_links_and_nothing_to_type(soups, path):
    main, cells = soups[f"{path.stem}.html"].main, nbformat.read(path, 4).cells
    for dead in ("Put your answer", "not answered", " = ...\n", " = ...  #", "check(...)", "$$"):
        assert dead not in main.get_text()
    outputs = [output for cell in cells for output in cell.get("outputs", ())]
    stated = [o.metadata["image/png"] for o in outputs if "image/png" in o.get("data", {})]
    shown = [(image["alt"], int(image["width"])) for image in main.select(".output img")]
    assert shown == [(figure["alt"], figure["width"]) for figure in stated]
    links = main.select(".run a")
    assert {link["href"] for link in links} == {f"live/lab/index.html?path={path.name}"}
    assert len(links) == 1 + sum(
        "relibook-still" in str(o) or "not answered yet" in str(o) for o in outputs
    )
    if any(cell.source.startswith("## More practice") for cell in cells):
        assert "Answer: " in main.find("summary", string="Solution").parent.get_text()


def test_only_the_blanks_leave_a_cell(tmp_path):
    main = own(tmp_path, new_code_cell("q = a[...]\nx = ...\nmine.check(x)\ncheck('1.1', q)"))
    assert main.get_text().strip() == "q = a[...]\ncheck('1.1', q)"
    assert not main.select("a")


def test_a_live_link_quotes_the_name(tmp_path):
    main = own(tmp_path, name="a & b", live=True)
    assert main.a["href"] == "live/lab/index.html?path=a%20%26%20b.ipynb"


def test_pictures_travel_inside_the_page(tmp_path):
    (tmp_path / "my plant.svg").write_text(SVG)
    text = '![a](attachment:a.svg) <img src="attachment:a.svg"> ![b](my%20plant.svg)'
    main = own(
        tmp_path,
        new_markdown_cell(text, attachments={"a.svg": {"image/svg+xml": ENCODED}}),
        new_code_cell("draw()", outputs=[new_output("display_data", {"image/svg+xml": SVG})]),
    )
    assert [x["src"] for x in main.select("img")] == [f"data:image/svg+xml;base64,{ENCODED}"] * 4


@pytest.mark.parametrize("source", ["gone.png", "attachment:gone.png", "mine.ipynb"])
def test_a_missing_picture_is_named(tmp_path, source):
    with pytest.raises(InputError, match=f"mine.ipynb shows the picture '{source}'"):
        own(tmp_path, new_markdown_cell(f"![x]({source})"))


@pytest.mark.parametrize("form", ["align", "align*", "aligned", "gather"])
@pytest.mark.parametrize("fence", ["", "$$"])
def test_equations_keep_their_rows(tmp_path, form, fence):
    rows = r"a &= b \\ c &< d".replace("&", "" if form == "gather" else "&")
    main = own(tmp_path, new_markdown_cell(rf"{fence}\begin{{{form}}}{rows}\end{{{form}}}{fence}"))
    assert [row.get_text() for row in main.select("mtr")] == ["a=b", "c<d"]


def test_tags_keep_things_from_the_page_and_the_search(tmp_path):
    def cell(source, printed, tag):
        outputs = [new_output("stream", text=printed)]
        return new_code_cell(source, outputs=outputs, metadata={"tags": [tag]})

    main = own(
        tmp_path,
        new_markdown_cell("# SECRET", metadata={"tags": ["remove-cell"]}),
        cell("SECRET", "SECRET", "remove_cell"),
        cell("SECRET", "one", "remove-input"),
        cell("two", "SECRET", "remove-output"),
    )
    assert main.get_text().split() == ["one", "two"]
    assert "SECRET" not in "".join(pages(tmp_path).values())


@pytest.mark.parametrize("form", ["equation", "equation*"])
def test_one_equation_is_drawn(tmp_path, form):
    main = own(tmp_path, new_markdown_cell(f"So\n\\begin{{{form}}}\na = b\n\\end{{{form}}}"))
    assert main.math.get_text() == "a=b" and "begin" not in main.get_text()


def test_pictures_in_subfolders_and_in_outputs(tmp_path):
    (tmp_path / "my figs").mkdir()
    (tmp_path / "my figs/a & b.svg").write_text(SVG)
    tag = "<IMG width=9 SRC='./my figs/a &amp; b.svg'/>"
    main = own(
        tmp_path,
        new_markdown_cell(
            f"{tag} ![a](<my figs/a & b.svg>) ![b][c]\n\n[c]: my%20figs/a%20&%20b.svg"
        ),
        new_code_cell("show()", outputs=[new_output("display_data", {"text/html": tag})]),
    )
    assert [x["src"] for x in main.select("img")] == [f"data:image/svg+xml;base64,{ENCODED}"] * 4


def test_links_lead_somewhere_or_become_words(tmp_path):
    mine = tmp_path / "mine"
    (mine / "sub").mkdir(parents=True)
    for name in ("sub/my data.csv", "index.html", "sub/b.ipynb", ".env", "../x.csv", "../x.png"):
        (mine / name).write_text(name)
    (mine / "short.csv").symlink_to(tmp_path / "x.csv")
    nbformat.write(new_notebook(cells=[new_markdown_cell("## Huệ's plant")]), mine / "b c.ipynb")
    heading = "b%20c.html#Hu%E1%BB%87's-plant"
    good = {
        "sub/my%20data.csv": "sub/my%20data.csv",
        "index.html": "linked/index.html",
        "./b%20c.ipynb#Huệ's-plant": heading,
        "b%20c.ipynb#huệs-plant": heading,
        "b%20c.ipynb#Gone": "b%20c.html",
        "https://example.org/a.ipynb": "https://example.org/a.ipynb",
    }
    dead = ["gone.ipynb", "gone.pdf", "sub", "sub/b.ipynb", ".env", "../x.csv", "short.csv"]
    dead += ["sub/%2E%2E/../x.csv", str(tmp_path / "x.csv")]
    text = " ".join(f"[word]({to})" for to in [*good, *dead]) + " ![plant](../x.png)"
    main = own(mine, new_markdown_cell(text))
    assert [link["href"] for link in main.select("a")] == list(good.values())
    assert main.get_text().split() == ["word"] * (len(good) + len(dead)) + ["plant"]
    site = build_site(mine)
    assert site.files == {"sub/my data.csv": b"sub/my data.csv", "linked/index.html": b"index.html"}
    assert len(site.notes) == len(dead) + 2


def export(notebooks, site, *options):
    return relibook(["export", str(site), "--notebooks", str(notebooks), *options])


@pytest.mark.parametrize("place", ["site", "."])
def test_a_withdrawn_lesson_goes_and_other_files_stay(tmp_path, place, capsys):
    site = tmp_path / place
    (tmp_path / "loads.csv").write_text("1")
    for name in ("a", "b", "c"):
        own(tmp_path, new_markdown_cell(f"# Topic-{name} [data](loads.csv)"), name=name)
    assert export(tmp_path, site) == 0
    assert (site / "loads.csv").read_text() == "1"
    (site / "saved.html").write_bytes((site / "b.html").read_bytes())
    (site / "c.html").write_text((site / "c.html").read_text("utf-8") + "my note", "utf-8")
    (tmp_path / "b.ipynb").unlink()
    (tmp_path / "c.ipynb").unlink()
    own(tmp_path, new_markdown_cell("# Topic-a"), name="a")
    assert export(tmp_path, site) == 0
    assert {p.stem for p in site.glob("*.html")} == {"a", "c", "saved", "index", "search"}
    assert "Topic-b" not in (site / "search.html").read_text("utf-8")
    assert "Left c.html" in capsys.readouterr().out
    assert list(tmp_path.rglob("*.csv")) == [tmp_path / "loads.csv"]


def test_the_first_releases_pages_are_withdrawn_too(tmp_path):
    site = tmp_path / "site"
    site.mkdir()
    nav = '<nav><a href="a.html">Contents</a><a href="b%20c.html">B →</a></nav>'
    for name in ("index", "a", "b c", "05-ieee-rts", "my copy"):
        (site / f"{name}.html").write_bytes(
            '<!DOCTYPE html>\n<html lang="en"><head><style>summary { cursor: pointer }\n</style>'
            f"</head>\n<body>{nav}\n<main>Old</main>\n{nav}</body></html>\n".encode()
        )
    own(tmp_path, name="a")
    assert export(tmp_path, site) == 2 and (site / "b c.html").exists()
    assert export(tmp_path, site, "--overwrite") == 0
    assert {path.stem for path in site.iterdir()} == {"index", "a", "search", "my copy"}


def test_a_part_without_solutions_makes_a_clean_site(tmp_path):
    assert relibook(["init", str(tmp_path), "--lessons", "0-2", "16", "--no-solutions"]) == 0
    site = build_site(tmp_path, live=True)
    assert not site.notes and not site.files
    assert "solution" not in "".join(site.pages.values()).lower()


def test_a_notebook_named_search_keeps_its_page(tmp_path):
    assert "Mine" in own(tmp_path, new_markdown_cell("# Mine"), name="search").h1.get_text()
    assert 'action="site-search.html"' in pages(tmp_path)["index.html"]


@in_browser
def test_no_page_is_wider_than_a_phone_or_a_sheet_of_paper(site):
    with browser_page() as page:
        for path in sorted(site.iterdir()):
            page.goto(f"{path.as_uri()}?q=load")
            page.evaluate("document.querySelectorAll('details').forEach(d => d.open = true)")
            for media, width in (("screen", 375), ("print", 657)):  # A4, less its margins
                page.emulate_media(media=media)
                page.set_viewport_size({"width": width, "height": 700})
                assert page.evaluate("document.documentElement.scrollWidth") <= width, path.name


@in_browser
def test_search_leads_to_a_section_and_keeps_text_as_text(tmp_path):
    own(
        tmp_path,
        new_markdown_cell("# Mine\n\nA breaker.\n\n<details><summary>S</summary>folded</details>"),
        new_markdown_cell("## Huệ's breaker\n\nType `</script><b>bold</b>` here."),
    )
    write_all(tmp_path / "site", pages(tmp_path), overwrite=False)
    with browser_page() as page:
        page.goto((tmp_path / "site" / "index.html").as_uri())
        page.fill("input", "BREAKER")
        page.press("input", "Enter")
        page.wait_for_selector("#results a")
        assert page.locator("#results a").all_inner_texts() == ["Huệ's breaker", "Mine"]
        page.fill("input", "folded")
        assert "Nothing was found" in page.inner_text("#count")
        page.fill("input", "hue bold")
        assert "</script><b>bold</b>" in page.inner_text("#results")
        page.click("#results a")
        assert page.inner_text(":target") == "Huệ's breaker"
