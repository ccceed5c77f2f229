"""Files of zeros as people have them: the right digits, or the line and the cause."""

import gzip
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from weilcore.zeroside import Quartet, read_ordinates

A, B, C = "14.134725142", "21.022039639", "25.010857580"
FIRST_THREE = [Fraction(A), Fraction(B), Fraction(C)]
CSV = f"n,gamma,note\n1,{A},first\n2,{B},second\n3,{C},third\n"


def rows(pattern, decimal="."):
    values = (x.replace(".", decimal) for x in (A, B, C))
    return "".join(pattern.format(n=n, x=x) + "\n" for n, x in enumerate(values, 1))


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("reader") / "zeros.txt"

    def read(content, count=None):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_ordinates(path, count)

    return read


FORMS = {
    "Odlyzko": rows("     {x}"),
    "LMFDB": rows("{n} {x}"),
    "tabs": rows("{n}\t{x}"),
    "numbered": rows("{n}: {x}"),
    "no final newline": rows("{x}").rstrip(),
    "CSV": CSV,
    "CSV without a header": rows("{n},{x}"),
    "quoted": '"n","gamma"\n' + rows('"{n}","{x}"'),
    "value first": "gamma,n\n" + rows("{x},{n}"),
    "an error column": "n,error,gamma\n" + rows("{n},3e-9,{x}"),
    "units": "re,im\n(none),(rad)\n" + rows("0.5,{x}"),
    "pandas": ",0\n" + rows("{n},{x}"),
    "pandas without an index": "0\n" + rows("{x}"),
    "title": "The first 3 zeros of zeta, 2024\n\n" + CSV,
    "title with a count": "3 zeros of zeta\n" + rows("{x}"),
    "title with decimals": "See arXiv 2609.04908, accurate to 0.000000003\n" + rows("{x}"),
    "comments": "# zeros\n% of zeta\n\n" + rows("{x}  # number {n}\n"),
    "code fence": "```csv\n" + CSV + "```\n",
    "semicolons": "Nr;Höhe\n" + rows("{n};{x}", ","),
    "decimal commas alone": rows("{x}", ","),
    "index and decimal comma": rows("{n} {x}", ","),
    "tab in a remark": CSV.replace("first", "the\tfirst"),
    "semicolon in a remark": CSV.replace("first", "&lt;first&gt;"),
    "full-width digits": CSV.replace("14.", "１４．"),
    "precision marks": rows("{x}`20."),
    "Mathematica": f"(* z *) {{{A}`11.2, 2.1022039639``9*^1,\n 25.0108\\\n57580}}",
    "Python list": f"zeros = [{A}, {B}, {C}]",
    "one row": f"{A}, {B}, {C}",
    "Fortran": "1.4134725142D+01\n2.1022039639d1\n0.2501085758E+02\n",
    "rho with i": rows("0.5 + {x}i"),
    "rho with j": rows("(0.5+{x}j)"),
    "rho with I": rows("1/2 + {x}*I"),
    "rho in two columns": rows("0.5 {x}"),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"], ids=["LF", "CRLF", "CR"])
def test_forms(read, form, newline):
    assert read(FORMS[form].replace("\n", newline)) == FIRST_THREE


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_and_compression(read, encoding):
    data = FORMS["semicolons"].encode(encoding)
    assert read(data) == read(gzip.compress(data)) == FIRST_THREE


@pytest.mark.parametrize("row", ["1;1 021,5", "1;1.021,5", '1,"1,021.5"', "1;1\u202f021,5"])
def test_grouped_digits(read, row):
    assert read(row) == [Fraction("1021.5")]


def test_complex_values(read):
    found = read("5+0.2i\n8 - 0.3j\n0.6 + 14.5 I\n")
    pairs = [("5", "0.2"), ("8", "-0.3"), ("14.5", "0.1")]
    assert found == [Quartet(Fraction(x), Fraction(y)) for x, y in pairs]
    assert read("gamma,eta\n5,0.2\n") == found[:1]


def test_every_digit_is_kept_even_when_wrapped(read):
    decimals = "1234567890" * 500 + "1"
    value = 14 + Fraction(sum(1234567890 * 10 ** (10 * k + 1) for k in range(500)) + 1, 10**5001)
    wrapped = "\n   ".join(decimals[k : k + 70] for k in range(0, len(decimals), 70))
    assert read(f"14.{decimals}\n21.5") == [value, Fraction(43, 2)]
    assert read(f" 14.{wrapped}\n\n 21.5") == [value, Fraction(43, 2)]


@given(
    st.lists(st.decimals("1.5", "99999", places=12), min_size=2, max_size=20),
    st.sampled_from(["{x}", "{n} {x}", "{n},{x}", "{n};{x}", "{n}\t{x}", "0.5+{x}i"]),
)
def test_round_trip(read, values, pattern):
    text = "\n".join(pattern.format(n=n, x=x) for n, x in enumerate(values, 1))
    assert read(text) == list(map(Fraction, values))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("14,134\n21,022\n", "line 1.*comma may be decimal"),
        ("14.1 3.5\n21.0 4.5\n", "line 1.*columns 1, 2"),
        (f"2\n{A}\n{B}\n", "line 1.*count or an ordinate"),
        (f"{A}\n\n21.02x\n", "line 3.*expected a number"),
        (f"{A}\n{B} {C}\n", "line 2.*2 numbers"),
        (f"{A}\n-{B}\n", "line 2.*positive"),
        (f"{A}\nNaN\n", "line 2.*expected a number"),
        (f"re,im\n0.5,{A}\n,{B}\n", "line 3.*column 1"),
        ("0.5+0.2i\n", "line 1.*may be a zero"),
        ("Shifted down by 267653395647\n1.8475\n", "line 1.*offsets"),
        (f"(* open\n{A}\n", "line 1.*never closed"),
        (f"{{{A},\n{B}", "line 2.*never closed"),
        ("1e9999\n", "line 1.*below 1e.100"),
        ("n,gamma\n", "line 1.*no row of numbers"),
        pytest.param("7," * 5000, "line 1.*more than 1000 columns", id="wide"),
        ("re\n0.5\n0.4\n", "line 2.*headed 're'"),
        (CSV.replace("second", '"two\nlines"'), "line 3.*quoted cell"),
        ("", "holds no ordinates"),
        ("PK\3\4", "workbook"),
        ("14.5\0\n21.5\n", "not a text file"),
    ],
)
def test_refusals_name_the_line_and_the_cause(read, text, message):
    with pytest.raises(ValueError, match=message):
        read(text)


@pytest.mark.parametrize("damage", ["NaN", "inf", "n/a", "#DIV/0!", f"about {A}", f"{A}x", "?"])
@pytest.mark.parametrize("form", ["CSV", "LMFDB", "semicolons", "CSV without a header"])
def test_a_damaged_first_row_is_never_dropped_as_a_title(read, form, damage):
    text = FORMS[form].replace(A, damage).replace(A.replace(".", ","), damage)
    with pytest.raises(ValueError, match=r"line [12],"):
        read(text, 1)


@pytest.mark.parametrize("text", [CSV.replace(A, ""), rows("{x}").replace(A, f"about {A}")])
def test_nor_is_an_empty_cell_or_a_lone_value_with_a_word(read, text):
    with pytest.raises(ValueError, match=r"line [12],.*no readable ordinate"):
        read(text)


@pytest.mark.parametrize("separator", ["\n", ", ", " "])
def test_the_first_few_of_a_long_file(read, separator):
    """What lies far beyond them is not even parsed."""
    values = [A, B, C, *(f"{n}.25" for n in range(30, 10**5)), "damaged.5"]
    assert read(separator.join(values), 3) == FIRST_THREE


def test_bad_paths_and_counts(read, tmp_path):
    for path in (tmp_path / "absent", tmp_path):
        with pytest.raises(ValueError, match="cannot read"):
            read_ordinates(path)
    with pytest.raises(TypeError, match="path"):
        read_ordinates(3)
    with pytest.raises(ValueError, match="count"):
        read(CSV, 0)
    assert read(CSV, 10) == FIRST_THREE
