"""SPEC, the one way to name a sequence: a name, a row, a column or a line."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal

from sequences.errors import InputError, LimitError, excerpt
from sequences.families import Family, as_family, describe

MAX_VERTICES = 10_000
MAX_SPEC_DIGITS = 100

Form = tuple[int, int]
"""The degree a·n + b, as (a, b)."""


@dataclass(frozen=True)
class Spec:
    """A sequence of counts. Build one with ``parse_spec``.

    ``forms`` holds the degrees of a named sequence, row or line, and ``degree`` that of a column.
    """

    text: str
    kind: Literal["named", "partial", "row", "column", "line"]
    family: Family = "loops"
    offset: int = 0
    forms: tuple[Form, ...] = ()
    degree: int = 0

    def degrees(self, n: int) -> tuple[int, ...]:
        """The degrees behind a(n)."""
        if self.kind == "column":
            return (self.degree,) * n
        return tuple(slope * n + shift for slope, shift in self.forms)

    @property
    def common_form(self) -> Form | None:
        """ℓ as a function of n, if all the degrees are equal."""
        return self.forms[0] if len(set(self.forms)) == 1 else None

    @property
    def arguments(self) -> str:
        """What names this sequence on the command line."""
        return self.text if self.family == "loops" else f"{self.text} --family {self.family}"

    @property
    def definition(self) -> str:
        """What a(n) is, in ASCII: "number of ..."."""
        size = str(len(self.forms))
        if self.kind == "column":
            size, degrees = "n", f"all degrees {self.degree}"
        elif self.common_form:
            degrees = f"all degrees {form_text(self.common_form, '*')}"
        elif self.forms:
            degrees = "degrees " + ", ".join(form_text(form, "*") for form in self.forms)
        else:
            degrees = "all degrees n"
        condition = f", such that {_PARTIAL_CONDITIONS[self.text]}" if self.kind == "partial" else ""
        return f"number of {describe(size, degrees, self.family)}{condition}"


_PARTIAL_CONDITIONS = {
    "delta-neg-lt": "a_34 < a_12 and a_11 > a_22",
    "delta-neg-eq": "a_34 < a_12 and a_11 = a_22",
    "delta-zero-lt": "a_34 = a_12 and a_11 > a_22",
    "delta-zero-eq": "a_34 = a_12 and a_11 = a_22",
}

NAMED: dict[str, Spec] = {
    spec.text: spec
    for spec in (
        Spec("e", "named", forms=((2, 0),) * 4),
        Spec("d", "named", forms=((2, 1),) * 4),
        Spec("e-tilde", "named", offset=1, forms=((2, -2),) * 4),
        Spec("d-tilde", "named", offset=2, forms=((2, -3),) * 4),
        Spec("f", "named", forms=((1, 0),) * 3),
        Spec("F", "named", offset=1, forms=((2, -2),) * 3),
        *(Spec(name, "partial", forms=((1, 0),) * 4) for name in _PARTIAL_CONDITIONS),
    )
}


def form_text(form: Form, times: str = "") -> str:
    """Write a·n + b.

    >>> form_text((2, -3)), form_text((1, 0)), form_text((0, 4))
    ('2n-3', 'n', '4')
    """
    slope, shift = form
    if slope == 0:
        return str(shift)
    head = {1: "n", -1: "-n"}.get(slope, f"{slope}{times}n")
    return head + (f"{shift:+}" if shift else "")


def line_spec(forms: Iterable[Form], family: Family = "loops") -> Spec:
    """The line with these degrees."""
    forms = tuple(forms)
    return Spec(",".join(map(form_text, forms)), "line", family, forms=forms)


def row_spec(k: int, family: Family = "loops") -> Spec:
    """The row of k degrees, all equal to n."""
    _check_vertices(k)
    return Spec(f"k={k}", "row", family, forms=((1, 0),) * k)


def parse_spec(text: str, family: str = "loops") -> Spec:
    """Read a SPEC as people type it.

    >>> parse_spec("(n, N, 2 + n, 2*n + 4)").text
    'n,n,n+2,2n+4'
    >>> parse_spec("ℓ=4", "symmetric").degrees(3)
    (4, 4, 4)
    >>> parse_spec("ẽ").offset
    1
    """
    chosen = as_family(family)
    typed = _unwrap(unicodedata.normalize("NFKD", text).translate(_TYPOGRAPHY))
    if not typed:
        raise InputError(f"the SPEC is empty; {_EXAMPLES}")
    if re.search(rf"\d{{{MAX_SPEC_DIGITS + 1}}}", typed):
        raise LimitError(f"a number in a SPEC has at most {MAX_SPEC_DIGITS} digits")
    name = typed if typed in NAMED else _canonical_name(typed)
    if name in NAMED:
        if chosen != "loops":
            same = replace(line_spec(NAMED[name].forms), family=chosen).arguments
            raise InputError(f"{name} belongs to the family loops; for the same degrees in {chosen} use {same}")
        return NAMED[name]
    if setting := re.fullmatch(r"(k|l|ell)\s*=\s*(.*)", typed, re.IGNORECASE | re.DOTALL):
        letter, value = setting[1].lower()[-1], setting[2]
        if not re.fullmatch(r"\+?[0-9]+", value):
            raise InputError(f"{letter}= takes one whole number, 0 or more, not {excerpt(value)}")
        if letter == "k":
            return row_spec(int(value), chosen)
        return Spec(f"l={int(value)}", "column", chosen, degree=int(value))
    if not re.search(r"[,;]", typed) and re.search(r"[^\d\snN+*()^./-]", typed):
        raise InputError(f"unknown sequence {excerpt(text)}; {_suggestion(name)}")
    parts = re.split(r"[,;]", typed.removesuffix(","))
    _check_vertices(len(parts))
    return line_spec(map(_parse_form, parts), chosen)


def parse_spec_if_text(spec: Spec | str, family: str = "loops") -> Spec:
    """Let a library call take either a ``Spec`` or the text of one."""
    if isinstance(spec, str):
        return parse_spec(spec, family)
    if family not in ("loops", spec.family):
        raise InputError(f"this Spec is of the family {spec.family}, not {family}")
    return spec


_EXAMPLES = "try e, k=6, l=4 or n,n,n+2,2n+4, or see `seqgen list`"
_TYPOGRAPHY = str.maketrans({"−": "-", "–": "-", "‐": "-", "·": "*", "⋅": "*", "×": "*", "\u0303": "~"})
_SUMMAND = re.compile(r"([+-])(?:([0-9]+)\*?n|n\*([0-9]+)|(n)|([0-9]+))(?=[+-]|$)")


def _check_vertices(k: int) -> None:
    if k > MAX_VERTICES:
        raise LimitError(f"a SPEC has at most {MAX_VERTICES} degrees")


def _unwrap(text: str) -> str:
    """Strip white space, and brackets or quotes that enclose the whole text."""
    text = text.strip()
    while len(text) > 1 and text[0] + text[-1] in ("()", "[]", "{}", "''", '""'):
        inside = text[1:-1]
        if text[0] == "(" and inside.find(")") < inside.find("("):  # as in (n+1),(n+2)
            break
        text = inside.strip()
    return text


def _canonical_name(typed: str) -> str:
    name = re.sub(r"[\s_]+", "-", typed.lower())
    return re.sub(r"^([ed])-?(~|tilde)$", r"\1-tilde", name)


def _suggestion(name: str) -> str:
    from difflib import get_close_matches

    if setting := re.fullmatch(r"([kl])\W*(\d+)", name):
        return f"did you mean {setting[1]}={setting[2]}?"
    close = get_close_matches(name, NAMED, n=1)
    return f"did you mean {close[0]}?" if close else _EXAMPLES


def _parse_form(part: str) -> Form:
    if not part.strip():
        raise InputError("a degree is missing between two commas")
    shown = excerpt(part.strip())
    if re.search(r"\w\s+\d|[nN]\s+[nN]", part):
        raise InputError(f"cannot read the degree {shown}: separate degrees with commas")
    text = re.sub(r"\s+", "", _unwrap(part)).lower()
    factor = 1
    if product := re.fullmatch(r"([0-9]+)\*?\((.*)\)", text):
        factor, text = int(product[1]), product[2]
    text = text if text.startswith(("+", "-")) else "+" + text
    if _SUMMAND.sub("", text):
        raise InputError(f"cannot read the degree {shown}: write a*n + b with whole numbers a and b")
    slope = shift = 0
    for sign, before, after, bare, constant in _SUMMAND.findall(text):
        if constant:
            shift += int(sign + constant)
        else:
            slope += int(sign + ("1" if bare else before or after))
    if slope < 0:
        raise InputError(f"the degree {shown} falls as n grows: in a*n + b, a must be 0 or more")
    return factor * slope, factor * shift
