"""What programs print and people publish: every number is an ordinate, or is something else."""

import gzip
import io
import json
import random
from fractions import Fraction

import numpy
import pytest

from weilcore.zeroside import Quartet, read_ordinates

TEXTS = ["48.005150881", "49.773832478", "52.970321478", "56.446247697"]
A, B, C, D = TEXTS
HEIGHTS = list(map(Fraction, TEXTS))


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("layouts") / "zeros"

    def read(content, **options):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_ordinates(path, **options)

    return read


def filled(layout, texts=TEXTS):
    """A layout is a head, an item, what stands between items, and a tail."""
    head, item, between, tail = layout
    items = (
        item.replace("@", x).replace("<n>", str(n)).replace("<s>", f"{(-0.61) ** n / 3:.11f}")
        for n, x in enumerate(texts, 1)
    )
    return head + between.join(items) + tail


def table(head, row, tail=""):
    return head and head + "\n", row, "\n", "\n" + tail


def listing(head, tail, item="@", between=", "):
    return head, item, between, tail


LAYOUTS = {
    "dots": table("| j | ordinate |\n|:--|--:|", "| <n> | @... |"),
    "one-character dots": table("", "<n> @…"),
    "Sage's question mark": table("", "<n>, @?"),
    "balls": table("", "<n>\t[@ +/- 2.5e-10]"),
    "balls between spaces": table("", "<n> [@ +/- 2.5e-10]"),
    "plus or minus": table("", "<n>,@ ± 0.000001"),
    "complex balls": table("", "0.5000 + [@ +/- 2e-10]j"),
    "uncertainty": table("", "<n> @(3)"),
    "markup": table("| # | **γ** |\n|-|-|", "| <n> | `@` |"),
    "LaTeX": table(
        "\\begin{tabular}{rr}\n$n$ & $\\gamma_n$ \\\\\n\\hline", "<n> & $@\\ldots$ \\\\"
    ),
    "a residual": table("k,root,Z(t)", "<n>,@,3.3e-11"),
    "a function of the zero": table("zero,zeta(zero)", "@,1e-9"),
    "a modulus": table("k;zero;|zeta(rho)|", "<n>;@;<s>"),
    "a derivative": table("k,gamma,Re_deriv,Im_deriv", "<n>,@,0.8,<s>"),
    "a primed derivative": table("t,Re zeta'(rho),Im zeta'(rho)", "@,0.8,<s>"),
    "unknown parts": table("gamma,re,im", "@,0.8,<s>"),
    "unknown parts beside zero": table("zero,Re_w,Im_w", "@,0.8,<s>"),
    "beta and a derivative": table("k,beta,gamma,re_dz,im_dz,abs_dz", "<n>,0.5,@,0.8,<s>,0.9"),
    "digits": table("k,gamma_digits,gamma,source", "<n>,11,@,table 2"),
    "a longer name": table("gamma_old,gamma", "<n>.5,@"),
    "Markdown": table("| k | height | error |\n| --- | --- | --- |", "| <n> | @ | 4e-10 |"),
    "savetxt": table("# k,gamma,gap", "<n>,@,1.75"),
    "savetxt with spaces": table("# by Euler-Maclaurin\n# k other gamma", "<n>.0e+00 7.5 @"),
    "a title of two words": table("gamma values", "<n> @"),
    "a comment of two words": table("# imaginary parts", "<n> @"),
    "an empty cell between tabs": table("k\tnote\tgamma\tw", "<n>\t\t@\t7.5"),
    "pandas printed": table("   other  gamma", "<n>  7.5  @", "\n[4 rows x 2 columns]"),
    "a series": table("", "<n>    @", "Name: t, dtype: float64"),
    "a total": table("k,gamma", "<n>,@", "TOTAL,207.195552534"),
    "a mean": table("", "<n> @", "Mean: 51.8"),
    "a closing note": table("", "@", "...\nComputed with Arb in 2025"),
    "lcalc's interval": table("", " @ <s>"),
    "lcalc's twist": table("", "-7 @"),
    "an even twist": table("", "5 @"),
    "unnamed residuals": table("", "<n> @ 2e-12"),
    "labels": table("", "Root <n>: @"),
    "labels with a number sign": table("Results", "zero #<n>: @"),
    "subscripts": table("L = 2.56494935", "gamma_<n> = @"),
    "indexed": table("", "t[<n>] = @"),
    "labelled zeros": table("", "rho_<n> = 0.5 + @i"),
    "pairs of name and value": table("", "n=<n>, gamma=@, err=0.25"),
    "sentences": table("", "Zero number <n> is at @"),
    "bullets": table("zeros:", "  - @"),
    "a numbered list": table("", "<n>. @"),
    "tuples": table("", "(<n>, @)"),
    "JSON lines": table("", '{"n": <n>, "gamma": @}'),
    "an array call": listing("t = numpy.array([", "])"),
    "an array's repr": listing("array([", "],\n  dtype=float64)", between=",\n   "),
    "a printed array": listing("[", "]", between=" "),
    "a wrapped array": listing("[ ", "]", between="\n "),
    "a printed matrix": listing("[", "]", "[ <n>.  @]", "\n "),
    "printed zeros": listing("[", "]", "0.5 +@j", " "),
    "numpy's scalars": listing("[", "]", "np.float64(@)"),
    "mpf": listing(">>> zeros\n[", "]", "mpf('@')"),
    "mpc": listing("[", "]", "mpc(real='0.5', imag='@')"),
    "a list of balls": listing("[", "]", "[@ +/- 1e-10]"),
    "a tuple": listing("ZEROS = (", ")"),
    "pairs": listing("[", "]", "(<n>, @)"),
    "a script": listing("import numpy\nerrors = [0.5, 0.25]\ngammas = [", "]\nprint(gammas[0])"),
    "a notebook": listing("In[7]:= N[Im[ZetaZero[Range[9, 12]]]]\n\nOut[7]= {", "}"),
    "Jupyter": listing("Out[2]: [", "]"),
    "breaks after operators": listing("{", "}", "0.5 + \n @*\n I"),
    "breaks before operators": listing("{", "}", "0.5\n + @\n I"),
    "gp's history": listing("? lfunzeros(1, [47.5, 57.5])\n%12 = [", "]"),
    "gp's column": listing("[", "]~"),
    "gp's matrix": listing("[", "]", "<n>, @", "; "),
    "R": listing("[1] ", "", between=" "),
    "a labelled row": listing("zeros: ", ""),
    "an unfinished list": listing("[", ", ...]"),
    "an object": listing('{"ordinates": [', "]}"),
    "notes": listing('{\n"url": "a//b # c",\n"dps": 9,\n"zeros": [\n', "\n]\n}", '"@"', ",\n"),
    "an L-function": listing(
        '\n# A download.\n{"rank": 0, "negative_zeros": ["-3.5"], "positive_zeros": [',
        '], "positive_zeros_accuracy": 64}',
        '"@"',
    ),
    "nested": listing('{"ids": [4, 5], "data": {"gamma": [', "]}}"),
    "records": listing("[", "]", '{"n": <n>, "rho": {"re": 0.5, "im": @}, "error": 0.25}'),
    "keyed by index": listing("{", "}", '"<n>": @'),
    "columns and data": listing('{"columns": ["w", "t"], "data": [', "]}", "[7.5, @]"),
    "a header in a list": listing('[["w", "gamma"], ', "]", "[7.5, @]"),
    "an index called i": table("i,gamma", "<n>,@"),
    "both signs": table("", "<n> ±@"),
    "a conjugate pair": table("", "<n> 1/2 ± @i"),
    "a plain plus-minus": table("", "<n> @ +- 1e-9"),
    "a power of ten": table("", "<n> @ \\times 10^{0}"),
    "a time called t": table("n,zero,t", "<n>,@,0.<n>5"),
    "a bound called T": table("T,root", "100,@"),
    "Hardy's function": table("n,zero,Z,Z_t", "<n>,@,<s>,2e-10"),
    "parts beside zero": table("zero,re,im", "@,0.8,-1.5"),
    "a function of gamma": table("sqrt(gamma),gamma*L,x", "<n>.5,<n>7.5,@"),
    "a method called sum": table("n,gamma,method", "<n>,@,sum"),
    "a frame": table("┌───┬───┐\n│ n │ γ │\n├───┼───┤", "│ <n> │ @ │", "└───┴───┘"),
    "psql": table(" n | gamma\n---+---", " <n> | @", "(4 rows)"),
    "a colon": table("", "<n>:@"),
    "C": listing("static const double zeros[] = {\n", "\n};", between=",\n"),
    "Rust": listing("let z: [f64; 4] = [", "];"),
    "R's assignment": listing("zeros <- c(", ")"),
    "typed Python": listing("zeros: list[float] = sorted([", "])"),
    "Maxima": listing("(%o3) [", "]"),
    "InputForm": listing("Out[4]//InputForm= {", "}", "@`12."),
    "FindRoot": listing("{", "}", "{t -> @}"),
    "whole keys": listing("{", "}", "<n>: @"),
    "a window beside the list": listing('{"height": [10.5, 99.5], "zeros": [', "]}"),
    "a dictionary": listing("{'zeros': [", "]}", "mpf('@')"),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_seeded_ordinates_come_back_exactly(read, name):
    assert read(filled(LAYOUTS[name])) == HEIGHTS
    rng = random.Random(name)
    for count in (2, 3, 15):
        places = rng.randint(5, 35)
        wholes = sorted(rng.sample(range(3, 10 ** rng.randint(2, 6)), count))
        texts = [f"{whole}.{rng.randrange(10**places):0{places}}7" for whole in wholes]
        assert read(filled(LAYOUTS[name], texts)) == list(map(Fraction, texts))


@pytest.mark.parametrize("name", LAYOUTS)
@pytest.mark.parametrize("damaged", [0, 2, 3])
def test_a_damaged_ordinate_is_never_passed_over(read, name, damaged):
    texts = [f"{x}x7" if k == damaged else x for k, x in enumerate(TEXTS)]
    with pytest.raises(ValueError, match=r"(line|item) \d"):
        read(filled(LAYOUTS[name], texts))


@pytest.mark.parametrize(
    "title",
    [
        "Values of gamma - 500000000000, where gamma runs over zeros\nfrom 10^12 + 1 on. The "
        "first is\n\n 1/2 + i * 500,000,000,048.005150881...\n\nGood to within 10^(-8).",
        "# offset: 500,000,000,000",
        "Add 5e11 to each",
        "γ − 500000000000",
    ],
)
def test_offsets_are_added_to_their_base(read, title):
    assert read(filled(table(title, "  @"))) == [5 * 10**11 + x for x in HEIGHTS]


def test_offsets_in_json(read):
    assert read('{"base": 1000000, "offsets": [0.25, 1.5]}') == [1000000.25, 1000001.5]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"k,gamma\n1,{A}\n2,{B}\nSumme,97.8\n", "line 4.*column 1"),
        (f"k,gamma\n1,{A}\nTotal,{A}\n2,{B}\n", "line 3"),
        (f"{A}\n{B}\n{C}\n{D}\n207.195552534\n", "line 5.*sum of the values"),
        (f"1 {A}~\n2 {B}~\n", "line 1.*column 2"),
        (f"[{A} {B} ... {D}]", "line 1.*expected a number"),
        (f"[{A}, {B}] * 2", "line 1.*outside"),
        (f"[{A}, {B}]\n{C}\n", "line 2.*outside"),
        (f"1000 + np.array([{A},\n{B},\n{C}])", "line"),
        (f"[1 {A}\n2 {B}]", "line 1.*count"),
        (f"a = [{A}, {B}]\nb = [{C}]\n", "'a', 'b'.*--column"),
        (f'{{"a": [{A}, {B}], "b": [{C}]}}', "'a', 'b'.*--column"),
        (f'{{"zeros": [{A}], "zeros": [{B}]}}', "repeats"),
        (f'{{"zeros": [{A}, null, {B}]}}', "item 2 of 'zeros'"),
        (f'{{"zeros": [{A},\n{B}', "line 2.*JSON"),
        (f'{{"errors": [{A}, {B}]}}', "'errors'.*--column"),
        (f"gamma_a,gamma_b\n{A},{B}\n", "line 2.*--column"),
        (f"gamma,sigma\n{A},1e-9\n{B},1e-9\n", "line 2.*'sigma'"),
        ("k,spacing\n1,1.75\n2,3.25\n", "line 2.*no ordinate"),
        (f"{A} 0.2\n{B} -0.3\n", "line 1.*columns 1, 2"),
        ("".join(f"{-7 - k // 14} {k + 5}.5\n" for k in range(20)), "line 15.*changes"),
        (f"x,Z\n{A},0.75\n{B},0.5\n", "line 2.*'Z', 'x'"),
        (f"gamma_guess,actual\n47.5,{A}\n50.5,{B}\n", "line 2.*--column"),
        (f"gamma,sigma\n{A},0.05\n{B},0.05\n", "line 2.*'sigma'"),
        (f"base,offset\n1000000,{A}\n1000000,{B}\n", "line 2.*offsets"),
        (f"# T0 = 1000000\n{A}\n{B}\n", "line 1.*offsets"),
        (f"k,gamma-100\n1,{A}\n2,{B}\n", "line 2.*no ordinate"),
        (f"{A}\n{B}\n{C}\n150.75\n", "line 4.*sum of the values"),
        (f"{A}\n{B}\n{C}\n50.249768279\n2.5\n", "line 4.*mean of the values"),
        (f"{A}\n{B}\n{C}\n3 rows\n", "line 4.*breaks the order"),
        (f"id,t\nz,{A}\nz,{B}\nz,{C}\nstd,2.516712345\n", "line 5.*breaks the order"),
        (f"10\n{A}\n{B}\n", "line 1.*count"),
        (f"1.0e+02 *\n\n{A}\n{B}\n", "line 1.*may change the number"),
        (f"zeros {A}, {B}, and {C}", "line 1"),
        ("gamma,note\n48,005150\n49,773832\n", "line 2.*comma may be decimal"),
        ("[48,005, 49,773]", "line 1.*commas may be decimal"),
        (f'{{"t_range": [10.5, 99.5], "data": [{A}, {B}, {C}]}}', "'t_range'.*--column"),
        (f"1\t[{A} +/- 7.5]\n2\t[{B} +/- 7.5]\n", "line 1"),
        (f"gamma,real\n{A},0.7\n{B},0.6\n", "line 2.*'real'"),
        (f"id,t\nTotal,97.8\nz,{A}\nz,{B}\n", "line 2"),
        (f'{{"values": [1e-9], "Nullstellen": [{A}, {B}]}}', "'values'.*--column"),
        (f"np.log([{A}, {B}, {C}])", "line 1.*keep the list alone"),
        (f"The first is {A}\nand then come\n{B}\n{C}\n", "line 1"),
    ],
)
def test_doubt_is_a_refusal(read, text, message):
    with pytest.raises(ValueError, match=message):
        read(text)


def test_a_named_column_keeps_a_value_that_looks_like_a_total(read):
    assert read(f"{A}\n{B}\n{C}\n150.75\n", column=1) == [*HEIGHTS[:3], Fraction("150.75")]


def test_a_name_beats_the_values(read):
    assert read(f"gamma,w\n1,{A}\n2,{B}\n") == [1, 2]


def test_a_late_zero_off_the_line_is_kept(read):
    text = "".join(f"0.5 {k}.5\n" for k in range(5, 25)) + "0.75 30.5\n"
    assert read(text)[-2:] == [Fraction(49, 2), Quartet(Fraction(61, 2), Fraction(1, 4))]


@pytest.mark.parametrize(
    ("layout", "columns"),
    [
        (table("gamma,Mine", "<n>.5,@"), ["Mine", "mine", 2, "2", numpy.int64(2)]),
        (table("", "<n>.5 @"), [2]),
        (table("# a b", "<n>.5 @"), ["b"]),
        (table("gamma,sigma", "@,1e-9"), ["gamma"]),
        (listing('{"zeros": [1.5], "x": {"mine": [', "]}}"), ["mine", "x.mine"]),
        (listing("[", "]", '{"gamma": 1.5, "mine": @}'), ["mine", 2]),
        (listing("zeros = [1.5]\nmine = [", "]"), ["mine"]),
    ],
)
def test_the_caller_names_the_column(read, layout, columns):
    for column in columns:
        assert read(filled(layout), column=column) == HEIGHTS


@pytest.mark.parametrize("text", [f"k,t\n1,{A}\n", f"{A}\n{B}\n", json.dumps({"zeros": TEXTS})])
@pytest.mark.parametrize("column", ["absent", 3, 0, "", 1.5, True])
def test_a_column_that_is_not_there(read, text, column):
    with pytest.raises((ValueError, TypeError), match="column"):
        read(text, column=column)


def saved(array):
    stream = io.BytesIO()
    numpy.save(stream, array)
    return stream.getvalue()


def test_npy(read):
    t, n = numpy.array(TEXTS, dtype=float), numpy.arange(4)
    records = numpy.rec.fromarrays([t / 2, t], names="w,gamma")
    arrays = [
        t,
        t.astype(">f8"),
        0.5 + 1j * t,
        numpy.c_[n, t],
        t[None],
        records,
        numpy.array(TEXTS),
    ]
    with numpy.printoptions(legacy="1.13", precision=3):
        for array in arrays:
            assert read(saved(array)) == HEIGHTS
    assert read(gzip.compress(saved(numpy.c_[t / 2, t])), column=2) == HEIGHTS


def test_npy_is_never_unpickled(read):
    for data in (saved(numpy.array(HEIGHTS, dtype=object)), saved(numpy.ones(9))[:-9]):
        with pytest.raises(ValueError, match=r"damaged, or holds objects"):
            read(data)
