"""Files as people save them: each gives the clean file's result, or a message with the cause."""

import json
import random
import warnings
from fractions import Fraction

import numpy
import pytest
import sympy
from helpers import EXAMPLES, A, additive
from hypothesis import given, settings, strategies as st

import lowerbounds
from lowerbounds import Agent, InputError, InputWarning, LimitError, LowerboundsError, load
from lowerbounds.files import atomic, text
from lowerbounds.instances.formula import evaluate

CLEAN = "share,reward\n0.9,20\n0.1,1\n0.1,2\n"
WANTED = load(additive(A)).family


@pytest.fixture
def read(tmp_path):
    def read(content, parameters=None, name="agents.csv"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return load(tmp_path / name, parameters)

    return read


@pytest.mark.parametrize(
    "content",
    [
        *(
            CLEAN.encode(page)
            for page in ("utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32")
        ),
        *(CLEAN.replace(",", mark) for mark in (";", "\t", "|", "  ", " , ")),
        *(CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\n\n", ",,\n", "\n,\n")),
        CLEAN.replace(",", ";").replace(".", ","),
        "sep=;\n" + CLEAN.replace(",", ";"),
        "Agents by share and reward, 2026\n\n" + CLEAN,
        "```csv\n" + CLEAN + "```\n",
        CLEAN.replace("0.1,1", "# a comment\n0.1,1"),
        '" SHARE ",Rewards ($)\n90%,$20\n"0,1",=1\n10 %,２\n',
        "α,reward\n9/10,2e1\n1e-1,1.0\n.1,1 1/1\n",
        "Alpha (%),reward\n90,20\n10,1\n10,2\n",
        "| share | reward |\n|---|--:|\n| .9 | 20 |\n| .1 | 1 |\n| .1 | 2 |\n",
        "share,reward,cost,quality\n.9,,18,\n,1,,10\n,,0.2,20\n",
        "name,share,reward,count\n#1,.9,20,\n#2,.1,1,1\nnone,1,1,0\n#3,.1,2,\n",
        '{"Problem": "OMAC", "Sequences": [[{"α": 0.9, "Reward": 20}, '
        '{"share": "10%", "reward": 1}, {"cost": 0.2, "reward": 2}]]}',
    ],
)
def test_ordinary_files(read, content):
    assert read(content).family == WANTED


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        (CLEAN.replace("reward", "reward,colour"), "column 'colour' is not known"),
        (CLEAN.replace("reward", "reward,count"), "column 'count' is empty"),
        (CLEAN + "\nSource: our own notes\n", "line 6 is taken for a note"),
        (CLEAN.replace("0.1,1", "share,reward\n0.1,1"), "line 3 repeats the header"),
        (CLEAN + "#0.5,3\n", "line 5 is taken for a comment"),
        ("name,share,reward\nZoë,.9,20\nb,.1,1\nc,.1,2".encode("cp1252"), "cp1252"),
        (CLEAN.replace("share", "α").encode("cp1253"), "cp1253"),
    ],
)
def test_files_with_a_warning(read, content, warning):
    with pytest.warns(InputWarning, match=warning):
        assert read(content).family == WANTED


@pytest.mark.parametrize(
    ("content", "reward"),
    [
        ("share;reward\n0,5;1.250", 1250),
        ("share;reward\n0,5;1,250", Fraction(5, 4)),
        ('share,reward\n0.5,"1,250"', 1250),
        ("share,reward\n1/2,1.250", Fraction(5, 4)),
        ("share;reward\n1/2;1.234,5", Fraction(2469, 2)),
        ("share;reward\n1/2;1\u00a0250", 1250),
    ],
)
def test_grouped_digits_follow_the_rest_of_the_file(read, content, reward):
    assert read(content).family.sequences == ((Agent.of(Fraction(1, 2), reward),),)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        *(
            (f"share;reward\n{date};1", "line 2: share: .* date")
            for date in (
                "03-Jan",
                "1/3/2026",
                "2026-01-03",
                "Jan-03",
                "03.01.26",
                "01. Mrz",
                "46025",
            )
        ),
        ("share\n0.5", "line 2: an agent needs two of .* only share"),
        ("cost,reward\n-1,2", "line 2: cost is -1, and cannot be negative"),
        ("share,reward,count\n0.5,1,1.5", "line 2: count: 3/2 is not a whole number"),
        ("share,reward,count\n0.5,1,n/a", "line 2: count: 'n/a' is not a number"),
        ("share,reward,cost\n0.5,2,1\n\n0.5,2,3", "line 4: .* contradict each other"),
        ("cost,quality\n1,2", "irrational"),
        ("share,reward\n0,5,2", "line 2: the row has more cells"),
        ("share;reward\n1/2;1,250", "'1,250' may mean 1250 or 1250/1000"),
        ("share,reward\n#DIV/0!,1\n0.5,1", "line 2: share: expected a number"),
        ("share,reward\n#N/A,1\n0.5,1", "line 2: share: '#N/A' is not a number"),
        ("size,profit\n0.5,1\n0.5,", "line 3: profit is blank"),
        ("share,reward,cuont\n0.5,1,2", "did you mean 'count'"),
        ("share,alpha,reward\n0.5,0.5,1", "two columns both give 'share'"),
        ("name,share,reward\na,0.5,1\nTotal,0.5,1", "line 3: 'Total' looks like a row of totals"),
        ('share,reward,name\n0.5,1,"a\n0.5,1,b\n', "quotation mark is not closed"),
        ("sequence,share,reward\na,0.5,1\n,0.5,1", "line 3: the sequence is blank"),
        ("sequence,share,reward\na,0.5,1\nA,0.5,1", "differ in case only"),
        ("share,reward\neps,1", "give it with -p eps=VALUE"),
        ("share,reward\n__import__('os'),1", "no functions"),
        ("0.5,1\n", "no header"),
        ("", "empty"),
        (b"PK\x03\x04...", "save the sheet as CSV"),
        (
            '{"sequences": [[{"shre": 1, "reward": 1}]]}',
            "item 1: unknown key 'shre'; did you mean 'share'",
        ),
        ('{"sequences": [[]], "preemtion": false}', "did you mean 'preemption'"),
        ('{"sequences": [[{"share": NaN, "reward": 1}]]}', "item 1: share: 'NaN' is not a number"),
        ('{"sequences": [[{"share": 1, "reward": 1, "count": null}]]}', "count: expected a number"),
        ('{"sequences": [[{"share": 1, "share": 2}]]}', "appears twice"),
        ('{"sequences": [{"share": 1, "reward": 1}]}', "list of sequences"),
        (
            '{"sequences": [[{"cost": 1, "clauses": {}}]]}',
            "with additive rewards an agent has the keys",
        ),
        ('{"preemption": "false", "sequences": [[]]}', "preemption: expected true or false"),
        ('{"grace": 1, "preemption": false, "sequences": [[]]}', "grace needs preemption"),
        ('{"sequences": [[', "ends too early"),
    ],
)
def test_bad_files_name_the_place_and_the_cause(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize(
    "cell", ["n/a", "N/A", "NA", "n.a.", "<NA>", "null", "None", "nan", "-", "—", "?", ".", "\\N"]
)
def test_missing_values_are_named(read, cell):
    for row in f"0.9,{cell}", f"{cell},{cell}":
        with pytest.raises(InputError, match=r"line 3: .* missing value") as caught:
            read(f"share,reward\n0.1,1\n{row}\n")
        assert "-p " not in str(caught.value)


def test_null_is_a_missing_value(read):
    with pytest.raises(InputError, match=r"item 1: count: .* missing value"):
        read('{"sequences": [[{"share": 1, "reward": 1, "count": null}]]}')


def test_parameters_may_look_like_missing_values(read):
    content = "share,reward\nn/a,20\n.1,NA\n.1,2"
    assert read(content, {"n": 9, "a": 10, "na": 1}).family == WANTED


def test_parameters_in_any_spelling(read):
    wanted = load("large-agent", {"eps": "1/4"}).family
    assert read("α,quality,count\n1−ε²,EPS,1\nε^2,ε·ε,1/(2*ε**2)", {"ε": 0.25}).family == wanted
    assert load("large-agent", {"ε": "25%"}).family == wanted
    with pytest.raises(InputError, match="unknown parameter 'esp'; did you mean 'eps'"):
        load(EXAMPLES / "xos.json", {"esp": 1})


def test_parameters_set_a_problems_options():
    assert load(EXAMPLES / "knapsack.csv", {"capacity": "1/2"}).problem.capacity == Fraction(1, 2)
    data = {"problem": "ski-rental", "buy": "2*buy", "sequences": [[1]]}
    assert load(data, {"buy": 3}).problem.buy == 6


def test_exact_numbers_of_other_libraries():
    assert (
        load("large-agent", {"eps": sympy.Rational(1, 4)}).data
        == load("large-agent", {"eps": "1/4"}).data
    )
    assert load("ski-rental", {"buy": numpy.int64(3)}).problem.buy == 3
    with pytest.raises(InputError, match="parameters are a dict"):
        load("large-agent", "eps=1/4")


@pytest.mark.parametrize(
    "eps",
    [
        Fraction(1, numpy.int64(4)),
        Fraction(numpy.uint8(1), numpy.uint8(4)),
        *(kind(0.25) for kind in (numpy.float16, numpy.float32, numpy.float64, numpy.longdouble)),
    ],
    ids=repr,
)
def test_numpy_parameters(eps):
    assert lowerbounds.solve("large-agent", {"eps": eps}).bound == Fraction(748, 793)
    for values in [eps], numpy.array([eps]), eps:
        (row,) = lowerbounds.sweep("large-agent", {"eps": values}).rows
        assert row.result.bound == Fraction(748, 793)
    runs = [lowerbounds.run("large-agent", "oks", {"eps": x, "beta": x}) for x in (eps, "1/4")]
    assert runs[0].to_dict() == runs[1].to_dict()


def test_numpy_items():
    tenth = Fraction(numpy.int8(1), numpy.int8(10))
    items = [(numpy.float32(0.9), numpy.int8(20)), (tenth, numpy.float16(1)), (tenth, 2)]
    assert lowerbounds.solve(additive(items)).bound == Fraction(75, 86)
    for wrong in numpy.True_, numpy.float32("nan"), numpy.float32("inf"), numpy.complex64(1j):
        with pytest.raises(InputError, match=r"item 1: share: .*a number"):
            load(additive([(wrong, 1)]))


def test_standard_input(command):
    ran = command("lowerbounds", "solve", "-", "--json", stdin=CLEAN.encode("utf-16"))
    assert json.loads(ran.out)["deterministic"] == "5/6"


@pytest.mark.parametrize(
    "content",
    [
        "share,reward\n9^9^9^9,1",
        "share,reward\n1e-999999999,1",
        "share,reward\n1e99999,1",
        "share,reward\n" + "1" * 30_000 + ",1",
        "share,reward\n" + "(" * 10_000 + "1" + ")" * 10_000 + ",1",
        "share,reward\n" + "-" * 500 + "1,1",
        "share,reward\n" + "9^9999*" * 5 + "1,1",
        "share,reward\n" + "9^20000,1\n" * 5000,
        "share,reward,count\n0.5,1,10^12",
        '{"sequences": [[{"share": 1e-999999999, "reward": 1}]]}',
        '{"sequences": ' + "[" * 10_000 + "]" * 10_000 + "}",
        '{"sequences": ' + "[" * 100 + "]" * 100 + "}",
    ],
    ids=lambda content: content[:40],
)
def test_limits(read, content):
    with pytest.raises(LimitError):
        read(content)


def test_file_size_limit(tmp_path):
    (tmp_path / "big").write_text("x" * 2_000_001)
    with pytest.raises(LimitError, match="larger than 2 MB"):
        text.read_text(tmp_path / "big", 2_000_000)


def test_a_failed_write_keeps_the_old_file(tmp_path):
    (target := tmp_path / "kept").write_text("old")
    with pytest.raises(KeyboardInterrupt), atomic.replacing(target) as draft:
        draft.write_text("half of the n")
        raise KeyboardInterrupt
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize("name", ["branching.csv", "coverage.json", "independent.json", "xos.json"])
def test_saved_instances_read_back(tmp_path, name):
    instance = load(EXAMPLES / name)
    instance.save(tmp_path / "saved.json")
    again = load(tmp_path / "saved.json")
    assert (again.problem, again.family, again.data) == (
        instance.problem,
        instance.family,
        instance.data,
    )


def _binary(parts):
    (left, a), sign, (right, b) = parts
    if sign == "/" and not b:
        return left, a
    return f"({left}){sign}({right})", {"+": a + b, "-": a - b, "*": a * b, "/": b and a / b}[sign]


formulas = st.recursive(
    st.integers(0, 999).map(lambda n: (f"{n}e-2", Fraction(n, 100))),
    lambda inner: st.tuples(inner, st.sampled_from("+-*/"), inner).map(_binary),
)


@given(formulas)
def test_formulas_have_their_value(pair):
    assert evaluate(pair[0], {}) == pair[1]


@pytest.mark.parametrize(
    ("formula", "value"),
    [("-2^2", -4), ("2^3^2", 512), ("2^-1", 0.5), ("1-2-3", -4), ("12/(2*3)*2", 4), ("8/4/2", 1)],
)
def test_precedence(formula, value):
    assert evaluate(formula, {}) == value


@settings(max_examples=1500)
@given(st.text("0123456789.eE+-*/^()% ,ε²⁻x", max_size=14))
def test_fuzzed_formulas(formula):
    try:
        assert isinstance(evaluate(formula, {"eps": Fraction(1, 3)}), Fraction)
    except LowerboundsError as error:
        assert str(error)


@pytest.mark.parametrize(
    "path", sorted([*EXAMPLES.glob("*.csv"), *EXAMPLES.glob("*.json")]), ids=lambda p: p.name
)
def test_fuzzed_files(read, path):
    rng, outcomes = random.Random(0), set()
    pieces = [
        *(bytes([b]) for b in b'",;\n\r\t\0\xff-0e^[]{}: %#'),
        b"null",
        b"[]",
        b"{}",
        b"true",
        b"",
    ]
    for _ in range(400):
        content = bytearray(
            path.read_bytes()
            .replace(b"k,k", b"2,2")
            .replace(b"eps", b"0.5" if path.suffix == ".csv" else b"eps")
        )
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(content))
            content[at : at + rng.choice([0, 1, 1, 6])] = rng.choice(pieces)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", InputWarning)
            try:
                instance = read(bytes(content), name=path.name)
                outcomes.add(bool(instance.names or instance.ranges))
            except LowerboundsError:
                outcomes.add(False)
    assert outcomes == {True, False}


@pytest.mark.parametrize("start", ["3 9\n", "3\n9\n", "\n3 \r\n\r\n9\r\n\r\n"])
@pytest.mark.parametrize("end", ["", "1 0 1\n"])
def test_knapsack_benchmark_layouts(tmp_path, start, end):
    (path := tmp_path / "items.kp").write_text(f"{start}8 4\n9 6\n3 5\n{end}")
    assert lowerbounds.run(path, "greedy", problem="knapsack").to_dict()["optimum"] == "11"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("3\n9\n8 4\n", "announces 3 items, and 1 lines follow"),
        ("1\n9\n\n8\n", "line 4: expected a profit and a size"),
        ("8 4 1\n", "begins with the number of items"),
    ],
)
def test_bad_benchmarks_do_not_ask_for_the_flag_that_was_given(tmp_path, content, message):
    (path := tmp_path / "items.kp").write_text(content)
    with pytest.raises(InputError, match=message) as caught:
        load(path, problem="knapsack")
    assert "--problem" not in str(caught.value)


COMMENTED = """{"title": "a // b /* c */ # \\" ,] ```", // it's "three
  "sequences": [[ /* the large
  agent */ {"share": "9/10", "reward": 20,},
  {"share": 0.1, "reward": 1}, # small
  {"share": 0.1, "reward": 2}, // last
],],}"""


@pytest.mark.parametrize("around", ["%s", "// a\n/* b */ %s // c", "```json\n%s\n```\n"])
def test_json_with_comments_and_last_commas(read, around):
    instance = read(around % COMMENTED, name="agents.txt")
    assert instance.family == WANTED
    assert instance.data["title"] == 'a // b /* c */ # " ,] ```'


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (COMMENTED.replace('"reward": 2}', '"reward" 2}'), "line 5, column 27: not valid JSON"),
        (COMMENTED.replace("agent */", ""), "line 2: a comment is not closed"),
        ('{"sequences": [[,]]}', "line 1, column 17"),
        ('{"sequences": [[1,,]]}', "not valid JSON"),
        ("{" + "/* " * 100_000, "not closed"),
    ],
    ids=lambda text: text[:20],
)
def test_errors_in_commented_json_keep_their_place(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_certificates_and_checkpoints_stay_strict(tmp_path, command):
    stored, path = EXAMPLES.parent / "tests/stored", tmp_path / "c.json"
    path.write_text("// mine\n" + (stored / "prophet.certificate.json").read_text())
    with pytest.raises(InputError, match=r"line 1, .* a certificate is strict JSON"):
        load(path)
    assert "not valid JSON" in command("proofs-check", "certificate", path).err
    path.write_text("// mine\n" + (stored / "search.checkpoint.json").read_text())
    with pytest.raises(InputError, match="not valid JSON"):
        lowerbounds.search(3, workers=1, checkpoint=path, resume=True)


@pytest.mark.parametrize("delimiter", [" ", ",", ", ", "\t", ";"])
@pytest.mark.parametrize(
    "header", ["share reward", "share,reward", "share, reward", "Our agents\nshare\treward"]
)
def test_numpy_savetxt(tmp_path, header, delimiter):
    rows, path = [[0.9, 20], [0.1, 1], [0.1, 2]], tmp_path / "agents.txt"
    numpy.savetxt(path, rows, "%.6e", delimiter, header=header, footer="end")
    assert load(path).family == WANTED


def test_a_comment_does_not_displace_the_header(read):
    assert read("# reward share cost\n" + CLEAN).family == WANTED
