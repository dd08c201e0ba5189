"""Any text as ASCII LaTeX that prints it and does nothing else."""

import re
import unicodedata

from ..support.text import plain

# The accents that the typewriter font has, by their combining characters.
ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0308\u030c\u0327", "`'^~=u\"vc", strict=True)
)
# Computer Modern Typewriter has every ASCII character at its own code, but for curly quotes.
UPRIGHT_QUOTES = {"'": 13, "`": 18}
# What TeX's own mathematical fonts have. Other Greek letters look like Latin ones.
GREEK_NAMES = (
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho varsigma"
    " sigma tau upsilon varphi chi psi omega epsilon phi mu"
    " Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
)
SYMBOL_NAMES = "le ge ne approx pm times cdot to infty surd ell in ldots"
GREEK, SYMBOLS = "αβγδεζηθικλμνξπρςστυφχψωϵϕµΓΔΘΛΞΠΣΥΦΨΩ", "≤≥≠≈±×·→∞√ℓ∈…"
MATHS = {
    **dict(zip(GREEK, (f"\\{name}" for name in GREEK_NAMES.split()), strict=True)),
    **dict(zip(SYMBOLS, (f"\\{name}" for name in SYMBOL_NAMES.split()), strict=True)),
    **{raised: f"{{}}^{digit}" for digit, raised in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
    **{lowered: f"{{}}\\sb{digit}" for digit, lowered in enumerate("₀₁₂₃₄₅₆₇₈₉")},
}
LOOKALIKES = str.maketrans("ΑΒΕΖΗΙΚΜΝΟΡΤΧο–—−‘’“”", "ABEZHIKMNOPTXo---''\"\"")
SPACE = "\\ "
LONGEST_RUN = 16  # characters between the places where a line may break
LONGEST_NUMBER = 24
SIGNS = {"<=": r"\le", ">=": r"\ge", "=": "="}


def literal(text: str, *, breakable: bool = True) -> str:
    r"""Typewriter text. What pdflatex has no glyph for is spelled as in Python: \u4e2d.

    >>> print(literal("50%"))
    \certifyliteral{50\symbol{37}}
    """
    glyphs = [
        glyph for character in plain(text).translate(LOOKALIKES) for glyph in _glyphs(character)
    ]
    if breakable:
        glyphs = _with_breaks(glyphs)
    return f"\\certifyliteral{{{''.join(glyphs)}}}"


def prose(text: str) -> str:
    r"""A sentence in the running font, with paths, code and odd characters as literals.

    >>> print(prose("Bollobás has 2×3 in x.md."))
    Bollob\'{a}s has 2$\times$3 in \certifyliteral{x.md}.
    """
    return " ".join(map(_word, text.split()))


def number(decimal: str) -> str:
    r"""A decimal for math mode: long whole parts in threes, and very long ones breakable.

    >>> print(number("1000000.5"), number("1/4"))
    1\,000\,000.5 (1/4)
    """
    if "/" in decimal:  # a claim may hold a fraction
        return f"({'/'.join(map(number, decimal.split('/')))})"
    whole, point, fraction = decimal.partition(".")
    if len(whole.lstrip("-")) > 4:
        whole = re.sub(r"(?<=\d)(?=(\d{3})+$)", r"\\,", whole)
    if len(decimal) <= LONGEST_NUMBER:
        return whole + point + fraction
    return re.sub(r"\d{3}", r"\g<0>\\allowbreak{}", whole + point + fraction)


def _with_breaks(glyphs: list[str]) -> list[str]:
    """A line may break after a slash or a hyphen, and within any long run."""
    broken, run = [], 0
    for glyph in glyphs[:-1]:
        broken.append(glyph)
        run = 0 if glyph == SPACE else run + 1
        if glyph in ("/", "-") or run == LONGEST_RUN:
            broken.append(r"\allowbreak{}")
            run = 0
    return broken + glyphs[-1:]


def _word(word: str) -> str:
    inner = word.lstrip("(").rstrip(").,;:")
    if re.fullmatch(r"[A-Za-z0-9=+'-]*|\d+[/.]\d+", inner, re.ASCII):
        return word
    if re.fullmatch(r"[0-9.]+(e-[0-9]+)?%?", inner):
        return word.replace("%", r"\%")
    if re.fullmatch(r"[0-9]+×[0-9]+", inner):
        return word.replace("×", r"$\times$")
    letters = [_accented(c) or c for c in word]
    if inner.isalpha() and all(letter.isascii() for letter in letters):
        return "".join(letters)
    before, _, after = word.partition(inner)
    return before + literal(inner, breakable=len(inner) > 2 * LONGEST_RUN) + after


def _glyphs(character: str) -> list[str]:
    if character in MATHS:
        return [f"\\ensuremath{{{MATHS[character]}}}"]
    parts = unicodedata.normalize("NFD", character)
    letter, mark = parts[0], parts[1:]
    if letter in MATHS and mark == "\N{COMBINING ACUTE ACCENT}":
        return [f"\\ensuremath{{\\acute{MATHS[letter]}}}"]
    if not character.isascii():
        if accented := _accented(character):
            return [accented]
        return [glyph for part in ascii(character)[1:-1] for glyph in _glyphs(part)]
    if character.isalnum() or character in "./-":
        return [character]
    if character == " ":
        return [SPACE]
    # By number, so that no package or language can have made the character active.
    return [f"\\symbol{{{UPRIGHT_QUOTES.get(character, ord(character))}}}"]


def _accented(character: str) -> str | None:
    parts = unicodedata.normalize("NFD", character)
    letter, mark = parts[0], parts[1:]
    if not (letter.isascii() and letter.isalpha() and mark in ACCENTS):
        return None
    dotless = "\\" + letter if letter in "ij" else letter
    return f"\\{ACCENTS[mark]}{{{dotless}}}"
