"""Turning the links that would lead nowhere into plain words, in a notebook's own Markdown."""

import html
import re
from collections.abc import Callable

_CODE = r"(?P<ticks>`+).*?(?P=ticks)"
_WORDS = r"(?:[^\[\]]|\[[^\[\]]*\])*"
_ADDRESS = r"<[^<>\n]*>|(?:[^\s()]|\([^\s()]*\))+"
_DEFINITION = re.compile(rf"^ {{0,3}}\[([^\[\]]+)\]:[ \t]*({_ADDRESS}).*$", re.M)
_LINK = re.compile(
    rf"""{_CODE}
    | !?\[(?P<words>{_WORDS})\]
      (?: \(\s*(?P<address>{_ADDRESS})(?:\s+(?:"[^"]*"|'[^']*'))?\s*\) | \[(?P<label>[^\[\]]*)\] )?
    | <a\s[^>]*?href=(?P<quote>["'])(?P<href>[^>]*?)(?P=quote)[^>]*>(?P<inner>.*?)</a>""",
    re.S | re.X | re.I,
)


def unlinked(source: str, is_dead: Callable[[str], bool], remark: str = "") -> str:
    """The Markdown, with each dead link's words and the remark in place of the link.

    >>> unlinked("See [one](1.ipynb) and [two](2.ipynb).", lambda address: "2" in address)
    'See [one](1.ipynb) and two.'
    """
    dead = {x[1].lower(): x[0] for x in _DEFINITION.finditer(source) if is_dead(x[2].strip("<>"))}
    for definition in dead.values():
        source = source.replace(definition, "")

    def plain(link: re.Match[str]) -> str:
        if address := link["address"] or link["href"]:
            gone = is_dead(html.unescape(address.strip("<>")))
        else:
            gone = (link["label"] or link["words"] or "").lower() in dead
        return (link["words"] or link["inner"] or "") + remark if gone else link[0]

    return _LINK.sub(plain, source)
