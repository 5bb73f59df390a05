from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sequences import InputError, SeqgenError, parse_spec
from sequences.spec import line_spec


@pytest.mark.parametrize(
    ("typed", "text"),
    [
        *((form, "2n+4") for form in ("2*n + 4", "2N+4", "4+2n", "(2n+4)", "2(n+2)", "n*2+4", "2 n + 4", "n+n+4")),
        *((form, "l=4") for form in ("ℓ=4", "L = 4", "ell=4", "[l=4]")),
        *((form, "e-tilde") for form in ("ẽ", "e\u0303", "e_tilde", "E-Tilde", "etilde", "e~")),
        ("d̃", "d-tilde"),
        ("K=06", "k=6"),
        ("[n, n − 1, 4]", "n,n-1,4"),
        ("(n+1),(n+2)", "n+1,n+2"),
        ("((n+1),(n+2))", "n+1,n+2"),
        ("n;n,", "n,n"),
        ("f", "f"),
        ("F", "F"),
    ],
)
def test_forgiving_grammar(typed, text):
    assert parse_spec(typed).text == text


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("e-tidle", "did you mean e-tilde"),
        ("k6", "did you mean k=6"),
        ("", "empty"),
        ("k=-1", "whole number"),
        ("n,,n", "missing"),
        ("n^2,n", "cannot read"),
        ("n/2", "cannot read"),
        ("1.5n", "cannot read"),
        ("n n n", "commas"),
        ("2 2", "commas"),
        ("4-n,n", "falls"),
    ],
)
def test_bad_specs_name_the_cause(typed, cause):
    with pytest.raises(InputError, match=cause):
        parse_spec(typed)


def test_a_named_sequence_has_one_family():
    with pytest.raises(InputError, match="2n,2n,2n,2n --family symmetric"):
        parse_spec("e", "symmetric")


@given(st.lists(st.tuples(st.integers(0, 30), st.integers(-30, 30)), min_size=1, max_size=6))
def test_lines_round_trip(forms):
    assert parse_spec(line_spec(forms).text).forms == tuple(forms)


@given(st.text("nNkl=0129+-*,() ²٣", max_size=12))
def test_any_text_is_read_or_refused(text):
    with suppress(SeqgenError):
        spec = parse_spec(text)
        assert parse_spec(spec.text) == spec
