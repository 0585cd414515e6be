"""Pages as ASCII LaTeX. A fragment needs only booktabs and longtable."""

import re
from unicodedata import normalize

from tablegen.render.engine import fill
from tablegen.render.markup import SUBSCRIPT, Kind, hanging, spans
from tablegen.render.page import DIGIT_SPACE, DOLLAR, EMPHASIS, POINT_SPACE, REFERENCE, Document
from tablegen.render.stand_ins import glyphs, warn_of_stand_ins, with_stand_ins
from tablegen.render.variables import document_variables

_GREEK = {
    "α": "alpha", "β": "beta", "γ": "gamma", "δ": "delta", "ε": "varepsilon", "ζ": "zeta",
    "η": "eta", "θ": "theta", "κ": "kappa", "λ": "lambda", "μ": "mu", "ν": "nu",
    "ξ": "xi", "π": "pi", "ρ": "rho", "σ": "sigma", "τ": "tau", "φ": "varphi",
    "χ": "chi", "ψ": "psi", "ω": "omega", "Γ": "Gamma", "Δ": "Delta", "Θ": "Theta",
    "Λ": "Lambda", "Ξ": "Xi", "Π": "Pi", "Φ": "Phi", "Ψ": "Psi", "Ω": "Omega",
}  # fmt: skip
_SYMBOLS = {letter: rf"\{name} " for letter, name in _GREEK.items()} | {
    "Σ": r"\sum ", "≤": r"\leq ", "≥": r"\geq ", "≠": r"\neq ", "≈": r"\approx ", "−": "-",
    "×": r"\times ", "·": r"\cdot ", "±": r"\pm ", "∞": r"\infty ", "→": r"\rightarrow ",
    "µ": r"\mu ", "°": r"^\circ ", "¹": "^1", "²": "^2", "³": "^3", "₁": "_1", "₂": "_2",
    "⁺": "^+", "<": "<", ">": ">", "|": "|", "†": r"\dagger ", "‡": r"\ddagger ",
}  # fmt: skip
_IN_MATH = str.maketrans(_SYMBOLS | {",": "{,}"})
_COMMANDS = {
    "\\": "textbackslash", "~": "textasciitilde", "^": "textasciicircum", "`": "textasciigrave",
    "ß": "ss", "æ": "ae", "Æ": "AE", "œ": "oe", "Œ": "OE", "ø": "o", "Ø": "O", "ł": "l", "Ł": "L",
    "\u0131": "i", "§": "S", "¶": "P", "£": "pounds", "€": "texteuro", "©": "copyright",
    "®": "textregistered", "™": "texttrademark", "…": "dots", "½": "textonehalf",
    "‰": "textperthousand", "•": "textbullet", "¡": "textexclamdown", "¿": "textquestiondown",
    "ª": "textordfeminine", "º": "textordmasculine", "—": "textemdash",
    "\u2018": "textquoteleft", "\u2019": "textquoteright",
    "“": "textquotedblleft", "”": "textquotedblright",
}  # fmt: skip
# LaTeX's default font encoding lacks these, and a fragment cannot choose its host's.
_T1_COMMANDS = {
    '"': "textquotedbl", "«": "guillemotleft", "»": "guillemotright", "„": "quotedblbase",
    "ð": "dh", "Ð": "DH", "þ": "th", "Þ": "TH", "đ": "dj", "Đ": "DJ", "ŋ": "ng", "Ŋ": "NG",
}  # fmt: skip
_MAY_BREAK = "\u200b"
_IN_T1 = r"{{\fontencoding{{T1}}\selectfont\{}}}".format
_IN_TEXT = (
    {symbol: rf"\({math.strip()}\)" for symbol, math in _SYMBOLS.items()}
    | {special: f"\\{special}" for special in "&%#_{}$"}
    | {glyph: rf"\{name}{{}}" for glyph, name in _COMMANDS.items()}
    | {glyph: _IN_T1(name) for glyph, name in _T1_COMMANDS.items()}
    | {_MAY_BREAK: r"\hspace{0pt plus 0.1pt}"}
    | {"–": "--", "[": "{[}", "]": "{]}", "*": "{*}", "Σ": r"\(\Sigma\)"}
    | {"\u2010": "{-}", "\u2011": r"\mbox{-}", "\u2012": "{--}", "\u2015": "{---}"}
)
_ACCENTS = {
    "\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0304": "=", "\u0306": "u",
    "\u0307": ".", "\u0308": '"', "\u030a": "r", "\u030b": "H", "\u030c": "v", "\u0323": "d",
    "\u0326": "textcommabelow", "\u0327": "c", "\u0328": "k", "\u0331": "b",
}  # fmt: skip
_LONG_WORD = re.compile(r"(?<!\S)(?=\S*[A-Za-z]{2})\S{30,}")  # Such as an address.
_ABOVE = "`'^~=u.\"rHv"
_LIGATURE = re.compile(r"(?<=[-–])(?=[-–])|(?<=')(?=')|(?<=,)(?=,)")


def render_latex(document: Document) -> str:
    letters = glyphs(document) - {DOLLAR, EMPHASIS, REFERENCE}
    document, made = with_stand_ins(document, {one for one in letters if not _glyph(one)})
    warn_of_stand_ins(made, "pdflatex")
    return fill("latex/document.tex.jinja", document=document_variables(document, escape))


def escape(text: str) -> str:
    r"""Text as LaTeX sets it.

    >>> print(escape("5% of $n1 + χ²$"))
    5\% of $n_{1} + \chi ^2$
    """
    if text.isascii() and text.removesuffix(",").isdigit():
        return text
    text, mark, pad = hanging(text)
    mark = mark and rf"\rlap{{$^{_SYMBOLS[mark].strip()}$}}"
    pad = pad and rf"\hphantom{{{pad.replace(DIGIT_SPACE, '0').replace(POINT_SPACE, '.')}}}"
    return "".join(_span(kind, piece) for kind, piece in spans(text)) + mark + pad


def _span(kind: Kind, text: str) -> str:
    if kind is Kind.FORMULA:
        text = re.sub(r"(?<=\d) (?=\d)", r"\\ ", text)  # Math mode would run the numbers together.
        return "$" + SUBSCRIPT.sub(r"_{\g<0>}", text).translate(_IN_MATH) + "$"
    if kind is Kind.LINK:
        return rf"\ref{{{text.partition(' ')[0]}}}"
    text = _LONG_WORD.sub(lambda word: _MAY_BREAK.join(re.findall("..?", word[0])), text)
    runs = ("".join(map(_glyph, run)) for run in _LIGATURE.split(text))
    return rf"\emph{{{'{}'.join(runs)}}}" if kind is Kind.ITALIC else "{}".join(runs)


def _glyph(glyph: str) -> str:
    """Empty for one that pdflatex cannot set."""
    if glyph in _IN_TEXT or glyph.isascii():
        return _IN_TEXT.get(glyph, glyph)
    decomposed = normalize("NFD", glyph)
    letter, accent = decomposed[0], _ACCENTS.get(decomposed[1:])
    if accent is None or not letter.isalpha() or not letter.isascii():
        return ""
    if letter in "ij" and accent in _ABOVE:
        letter = f"\\{letter}"
    return _IN_T1(f"k{{{letter}}}") if accent == "k" else rf"\{accent}{{{letter}}}"
