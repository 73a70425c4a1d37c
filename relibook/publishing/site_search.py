"""The site's search. Its index is inside its page, because a page on file:// can fetch nothing."""

import json
from importlib.resources import files
from urllib.parse import quote

from bs4 import BeautifulSoup, Tag


def _sections(name: str, title: str, body: str) -> list[dict[str, str]]:
    soup = BeautifulSoup(body, "html.parser")
    for tag in soup.select("details, style, script, .anchor-link, .run"):
        tag.extract()  # a result must not give away a folded answer
    for tag in soup.select("td, th"):
        tag.append(" ")
    sections = [{"url": quote(name), "page": title, "heading": title, "text": ""}]
    for part in soup.children:
        text = " ".join(part.get_text().split())
        if isinstance(part, Tag) and part.name in ("h2", "h3", "h4") and part.get("id"):
            url = f"{quote(name)}#{part['id']}"
            sections.append({"url": url, "page": title, "heading": text, "text": ""})
        elif text:
            sections[-1]["text"] += f"{text} "
    return sections


def search_body(titles: dict[str, str], bodies: dict[str, str]) -> str:
    """The search page's content, from each page's title and HTML by its file name."""
    sections = [part for name in bodies for part in _sections(name, titles[name], bodies[name])]
    index = json.dumps(sections, ensure_ascii=False).replace("<", "\\u003c")
    script = files(__package__).joinpath("site_search.js").read_text("utf-8")
    return (
        '<h1>Search</h1><noscript>Search needs JavaScript.</noscript><p id="count" role="status"></p>'
        f'<ol id="results"></ol><script>const sections = {index};\n{script}</script>'
    )
