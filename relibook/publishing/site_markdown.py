"""A notebook's Markdown as HTML that stands alone: formulas as MathML, and pictures inside it."""

import base64
import html
import mimetypes
import re
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from bs4 import BeautifulSoup
from latex2mathml.converter import convert
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath

from ..model.checks import InputError

_ELSEWHERE = re.compile(r"[a-zA-Z][\w+.-]*:|/")
# Each environment that the converter does not know, and the nearest that it does.
_ENVIRONMENTS = {"align(ed)?|eqnarray": "align*", "gather(ed)?|multline": "matrix"}


def _mathml(latex: str, display: str) -> str:
    source = re.sub(r"\\(begin|end)\{equation\*?\}|\\label\{[^}]*\}|\\nonumber|\\notag", "", latex)
    for names, known in _ENVIRONMENTS.items():
        source = re.sub(rf"\\(begin|end)\{{(?:{names})\*?\}}", rf"\\\1{{{known}}}", source)
    try:
        return str(convert(source, display=display))
    except Exception:  # the converter's errors have no common class
        return f"<code>{html.escape(latex)}</code>"


class _Renderer(IPythonRenderer):
    def inline_math(self, body: str) -> str:
        return f'<span class="math">{_mathml(body, "inline")}</span>'

    def block_math(self, body: str) -> str:
        """Formulas that stand side by side are set apart, so that a narrow page can stack them."""
        parts = [part for part in body.split(r"\qquad") if part.strip()]
        if re.search(r"\\begin|\\left", body) or any(p.count("{") != p.count("}") for p in parts):
            parts = [body]
        return f'<span class="formulas">{"".join(_mathml(p, "block") for p in parts)}</span>'

    def latex_environment(self, name: str, body: str) -> str:
        return self.block_math(rf"\begin{{{name}}}{body}\end{{{name}}}")

    def image(self, text: str, url: str, title: str | None = None) -> str:
        # Attachments are left to `_embedded`, which also finds those in an <img> tag.
        return str(super(IPythonRenderer, self).image(text, url, title))


def data_url(kind: str, content: str) -> str:
    """A picture as a notebook stores it, turned into an address that holds the picture."""
    if kind == "image/svg+xml" and "<" in content:
        content = base64.b64encode(content.encode()).decode()
    return f"data:{kind};base64,{''.join(content.split())}"


def _embedded(source: str, notebook: Path, attachments: dict[str, Any]) -> str:
    if source.startswith("attachment:"):
        name = source.removeprefix("attachment:")
        for kind, content in (attachments.get(name) or attachments.get(unquote(name), {})).items():
            return data_url(kind, content)
    elif _ELSEWHERE.match(source):
        return source
    else:
        path = notebook.parent / unquote(re.split("[?#]", source)[0])
        kind = mimetypes.guess_type(path)[0] or ""
        if kind.startswith("image/") and path.is_file():
            return data_url(kind, base64.b64encode(path.read_bytes()).decode())
    raise InputError(
        f"{notebook} shows the picture {source!r}, but there is no such picture. "
        "Put it there, or take it out of the notebook."
    )


def markdown(source: str, notebook: Path, attachments: dict[str, Any] | None = None) -> str:
    """The HTML of some Markdown in a notebook. Links to its neighbours lead to their pages."""
    text = MarkdownWithMath(renderer=_Renderer(escape=False)).render(source)
    # Only these tags are parsed: a <details> may open in one cell and close in another.

    def mend(match: re.Match[str]) -> str:
        tag: Any = BeautifulSoup(match[0], "html.parser").find()
        if tag is None:
            return match[0]
        if tag.get("src"):
            tag["src"] = _embedded(tag["src"], notebook, attachments or {})
        if tag.get("href") and not _ELSEWHERE.match(tag["href"]):
            tag["href"] = re.sub(r"\.ipynb(?=#|$)", ".html", tag["href"])
        return str(tag).removesuffix("</a>")

    return re.sub(r"""<(?:img|a)\s(?:"[^"]*"|'[^']*'|[^'">])*>""", mend, text, flags=re.I)
