"""A notebook's Markdown as HTML that stands alone: formulas as MathML, attachments inside it."""

import base64
import html
import re
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from latex2mathml.converter import convert
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath

from .site_links import missing_picture, with_tags_mended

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
        # Attachments are left to `markdown`, which also finds those in an <img> tag.
        return str(super(IPythonRenderer, self).image(text, url, title))


def data_url(kind: str, content: str) -> str:
    """A picture as a notebook stores it, turned into an address that holds the picture."""
    if kind == "image/svg+xml" and "<" in content:
        content = base64.b64encode(content.encode()).decode()
    return f"data:{kind};base64,{''.join(content.split())}"


def markdown(source: str, notebook: Path, attachments: dict[str, Any] | None = None) -> str:
    """The HTML of some Markdown in a notebook."""
    attached = attachments or {}

    def embed(tag: Any) -> None:
        for key in ("src", "href"):
            if (address := tag.get(key, "")).startswith("attachment:"):
                name = address.removeprefix("attachment:")
                if found := attached.get(name) or attached.get(unquote(name)):
                    tag[key] = data_url(*next(iter(found.items())))
                    if key == "href":
                        tag["download"] = unquote(name)
                elif key == "src":
                    raise missing_picture(notebook, address)

    text = MarkdownWithMath(renderer=_Renderer(escape=False)).render(source)
    return with_tags_mended(text, embed)
