"""Fonts for the letters that LaTeX's own font lacks. Left alone, XeLaTeX drops them in silence."""

import itertools
import re
import unicodedata

# Both pdfLaTeX and XeLaTeX print these unaided.
_PLAIN = re.compile(r"[\x00-\x7fÀ-ÏÑ-ÖØ-Ýß-ïñ-öø-ýÿ–—‘’“”]*")

_CHINESE = (
    "Noto Serif CJK SC,Noto Sans CJK SC,Songti SC,SimSun,[FandolSong-Regular.otf],SimSun-ExtB"
)
_JAPANESE = "Noto Serif CJK JP,Noto Sans CJK JP,Hiragino Mincho ProN,Yu Gothic,[ipaexm.ttf]"
# By the first word of a letter's name in Unicode. Any other script tries the Noto fonts of its name.
_FONTS = {
    "Latin": "",
    "Greek": "",
    "Cyrillic": "",
    "Cjk": f"{_CHINESE},{_JAPANESE}",
    "Hiragana": _JAPANESE,
    "Katakana": _JAPANESE,
    "Hangul": "Noto Serif CJK KR,Noto Sans CJK KR,Apple SD Gothic Neo,Malgun Gothic,[UnBatang.ttf]",
    "Arabic": "Noto Naskh Arabic,Noto Sans Arabic,[Amiri-Regular.ttf],Geeza Pro",
    "Thai": "Noto Serif Thai,Noto Sans Thai,[Norasi.otf],Thonburi,Leelawadee UI",
}
_ANY_SCRIPT = (
    "Noto Serif,Times New Roman,DejaVu Serif,[FreeSerif.otf],FreeSerif,DejaVu Sans,Nirmala UI,"
    f"Arial Unicode MS,Segoe UI Symbol,{_CHINESE}"
)

# Signs of mathematics, which pdfLaTeX has but does not know by their Unicode.
_SIGNS = {
    "α": "alpha", "β": "beta", "γ": "gamma", "δ": "delta", "ε": "varepsilon", "η": "eta",
    "θ": "theta", "λ": "lambda", "μ": "mu", "π": "pi", "ρ": "rho", "σ": "sigma", "τ": "tau",
    "φ": "varphi", "χ": "chi", "ω": "omega", "Γ": "Gamma", "Δ": "Delta", "Σ": "Sigma", "Φ": "Phi",
    "Ω": "Omega", "≤": "leq", "≥": "geq", "≈": "approx", "≠": "neq", "∞": "infty",
}  # fmt: skip

_START, _END = "% Fonts for other alphabets. Compile with xelatex.\n", "% End of the fonts.\n"
_MACROS = r"""\usepackage{iftex}
\tracinglostchars=3
\makeatletter
\newif\ifrb@found
\ifXeTeX
  \TeXXeTstate=1 \XeTeXinputnormalization=1 \XeTeXgenerateactualtext=1
  \XeTeXlinebreaklocale "en" \XeTeXlinebreakskip=0pt plus 1pt
  \def\rb@check#1{\rb@foundtrue
    \@tfor\rb@letter:=#1\do{\iffontchar\font\expandafter`\rb@letter\else\rb@foundfalse\fi}}
  % The script DFLT has the shaper find the script itself. A font that is absent is sought once.
  \def\rb@try#1#2{\ifcsname rb@absent#1\endcsname\else
    \suppressfontnotfounderror=1 \font\rb@font="#1:script=DFLT" at \f@size pt\relax
    \ifx\rb@font\nullfont\global\@namedef{rb@absent#1}{}\else\rb@font\rb@check{#2}\fi\fi}
  \protected\def\InScript#1#2{\leavevmode{\rb@check{#2}%
    \edef\rb@fonts{\csname Fonts#1\endcsname}%
    \@for\rb@name:=\rb@fonts\do{\ifrb@found\else\rb@try\rb@name{#2}\fi}%
    \ifrb@found#2\else\PackageError{relibook}{No font here has the letters of "#2".\MessageBreak
      Install the Noto fonts, or add a font to \@backslashchar Fonts#1 in this file,\MessageBreak
      or print the HTML file}{}\fi}}
  \protected\def\FromRight#1#2{\leavevmode\beginR\InScript{#1}{#2}\endR}
\else
  \def\rb@refuse#1{\PackageError{relibook}{This program cannot print "#1".\MessageBreak
    Compile with xelatex, or print the HTML file}{}}
  \ifPDFTeX
    \IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}\usepackage[T1]{fontenc}
    \def\UTFviii@undefined@err#1{\rb@refuse{\expandafter\UTFviii@splitcsname\string#1\relax}}
    \protected\def\InScript#1#2{#2}
  \else
    \protected\def\InScript#1#2{\@tfor\rb@letter:=#2\do{%
      \iffontchar\font\expandafter`\rb@letter\else\rb@refuse{#2}\fi}#2}
  \fi
  \let\FromRight\InScript
\fi
\makeatother
"""


def _script(letter: str) -> str:
    """The name of a letter's script. Signs go with Latin."""
    name = unicodedata.name(letter, "CJK") if letter.isalpha() else "LATIN"
    return re.split(r"\W", name)[0].title()


def _from_right(text: str) -> bool:
    return any(unicodedata.bidirectional(letter) in ("R", "AL") for letter in text)


def _runs(text: str) -> list[tuple[str, str]]:
    """The text cut where its script changes. A mark or a joiner stays with its letter."""
    script, scripts = "Latin", []
    for letter in text:
        if unicodedata.category(letter) not in ("Mn", "Mc", "Cf") and letter != " ":
            script = _script(letter)
        scripts.append(script)
    groups = itertools.groupby(zip(scripts, text, strict=True), key=lambda pair: pair[0])
    return [(script, "".join(letter for _, letter in group)) for script, group in groups]


def add(document: str) -> str:
    """A whole LaTeX document, with what its letters need. One that needs nothing is unchanged."""
    if _PLAIN.fullmatch(document):
        return document
    used = set()

    def mark(words: re.Match[str]) -> str:
        parts = []
        for script, run in _runs(words[0]):
            text = run.rstrip(" ")
            if not _PLAIN.fullmatch(text):
                used.add(script)
                command = "FromRight" if _from_right(text) else "InScript"
                run = f"\\{command}{{{script}}}{{{text}}}{run[len(text) :]}"
            parts.append(run)
        return "".join(parts)

    # Words of another script stay together, as their order may be from the right.
    words = r"(?<![A-Za-z\\])[A-Za-z]*[^\x00-\x7f](?:[A-Za-z]|[^\x00-\x7f]| (?=[^\x00-\x7f]))*"
    start, begin, body = document.partition("\\begin{document}")
    body = re.sub(r"\$\\Sigma\$(?=[Ά-ώ])|(?<=[Ά-ώ])\$\\Sigma\$", "Σ", body)  # in a name, not a sum
    body = re.sub(words, mark, body)
    lists = ""
    for script in sorted(used):
        own = _FONTS.get(script, f"Noto Serif {script},Noto Sans {script}")
        lists += f"\\def\\Fonts{script}{{{f'{own},{_ANY_SCRIPT}'.lstrip(',')}}}\n"
    for sign in filter(body.__contains__, _SIGNS):
        declare = f"\\DeclareUnicodeCharacter{{{ord(sign):04X}}}{{$\\{_SIGNS[sign]}$}}"
        lists += f"\\ifdefined\\DeclareUnicodeCharacter{declare}\\fi\n"
    return f"{start}{_START}{lists}{_MACROS}{_END}{begin}{body}"


def remove(document: str) -> str:
    """The document as it was before `add`."""
    document = re.sub(f"(?s){re.escape(_START)}.*?{re.escape(_END)}", "", document)
    document = document.replace("Σ", r"$\Sigma$")
    return re.sub(r"\\(?:InScript|FromRight)\{\w+\}\{([^{}]*)\}", r"\1", document)
