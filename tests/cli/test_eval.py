"""``sage-nabla eval``."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import run_python

import sage_nabla
from sage_nabla import cli, nabla, qt_schur
from sage_nabla.cli.expressions import FUNCTIONS, ExpressionError, parse_expression
from sage_nabla.glue.rings import FIELD, SYM

q, t = FIELD.gens()
s, e = SYM.s(), SYM.e()


@pytest.fixture
def call(capsys):
    def call(*words):
        return cli.main(["eval", *words]), *capsys.readouterr()

    return call


@pytest.mark.parametrize(
    "statement",
    [
        "theta_operator(e[2], nabla(e[18])) == delta_operator(e[17], e[20], prime=True)",
        "LabelledPaths(7, 7, rises=2) == delta_operator(e[4], e[7], prime=True)",
        "LabelledNestedDyckPaths([3, 2]) == border_strip_sign([3, 2]) * nabla(s[3, 2])",
        "LambdaFamilies([2^2, 1]) == nabla_polynomial('2,2,1')",
        "DominoTilings([3, 3, 3]).cardinality() == 2^6",
        "LLTFillings([[2], [1, 1]]) == q^2*s[2, 1, 1] + q*s[3, 1]",
        "elliptic_hall(e[1], 2*2 + 1, 4) == nabla(s[1^4])",
        "nabla(c_operator([1, 1]) + c_operator([2])) == nabla(e_nk(2, 1) + e_nk(2, 2))",
        "nabla(e[3], t=1) == nabla(e[3]).subs(t=1)",
        "nabla(e[9]).hilbert_series(q=1, t=1) == 10**8",
        "Ht[2, 1](1 - q) == (1 - q)*(1 - q^2)*(1 - q*t)",
        "d_operator([-1], e[2]) == -d_operator(-1, e[2])",
        "-2^2 + 2^-1 - 2^3^2/4/2 == -135/2",
        "P[1^3] + s[] == e[3] + 1",
    ],
)
def test_identities_that_hold(call, statement):
    assert call(statement) == (0, "Equal\n", "")


def test_a_false_identity_has_a_witness(call):
    status, out, _ = call("Ht[2] == Ht[1, 1]")
    assert status == 1 and "s[1, 1] is\n  left:  q\n  right: t" in out and "q <-> t" in out
    assert json.loads(call("Ht[2] == Ht[1, 1]", "--format", "json")[1]) == {
        "holds": False,
        "witness": {"shape": [1, 1], "left": "q", "right": "t"},
        "slip": {"factor": "1", "omega": False, "exchanged": True},
    }
    assert r"q \leftrightarrow t" in call("Ht[2] == Ht[1, 1]", "--format", "latex")[1]


@pytest.mark.parametrize("basis", ["s", "p", "Ht", "Qp"])
def test_what_it_prints_it_can_read(call, basis):
    status, out, _ = call("-nabla(s[3, 1], power=-1)", "--basis", basis)
    assert (status, out) == (0, f"{nabla(-s[3, 1], power=-1, basis=basis)}\n")
    assert call(f"nabla({out}) == -s[3, 1]")[0] == 0


def test_positive_and_table(call):
    assert call("nabla(e[5])", "--positive")[0] == 0
    assert call("nabla(e[5])", "--positive", "--basis", "e")[0] == 1
    assert call("(q^2 + t^2)*e[1]", "--positive")[0] == 0
    status, out, _ = call("(q^2 + t^2)*e[1]", "--positive", "--table", "--format", "json")
    assert (status, json.loads(out)["witness"]) == (1, {"shape": [1], "term": "-s[1, 1]"})
    table = qt_schur(nabla(e[9]), "m")
    assert call("nabla(e[9])", "--table", "--basis", "m")[1] == table.str() + "\n"
    assert call("nabla(e[9])", "--table", "--basis=m", "--format=latex")[1] == f"{table.latex()}\n"
    assert json.loads(call("(q + t)*p[2]/2", "--table", "--basis=p", "--format=json")[1]) == {
        "basis": "p",
        "symmetric": True,
        "rows": [{"shape": [2], "numerator": [[1, 0, 1]], "denominator": [[0, 0, 2]]}],
    }


def test_scalars(call):
    assert call("nabla(e[3]).scalar(e[3])")[1] == "q^3 + q^2*t + q*t^2 + t^3 + q*t\n"
    assert json.loads(call("q/(2*t - 2*q)", "--format", "json")[1]) == {
        "variables": ["q", "t"],
        "numerator": [[1, 0, -1]],
        "denominator": [[0, 1, -2], [1, 0, 2]],
    }


@pytest.mark.parametrize(
    "statement, position, cause",
    [
        ("__import__('os')", 1, "unknown name"),
        ("e[1].__class__", 6, "unknown method"),
        ("nabla(e[2]).parent()", 13, "unknown method"),
        ("e[1] + nabal(e[2])", 8, "did you mean nabla?"),
        ("(lambda: 1)", 2, "unknown name"),
        ("e[1] != e[2]", 6, "found '!'"),
        ("e[1]; e[2]", 5, "found ';'"),
        ("2q", 2, "found 'q'"),
        ("nabla(e[3]", 11, "found the end"),
        ("", 1, "found the end"),
        ("1.5", 2, "exact"),
        ("e[1 + 1]", 5, "expected ','"),
        ("nabla(e[1], power=1, power=2)", 22, "twice"),
        ("(" * 80, 51, "nested"),
        ("[" * 80, 51, "nested"),
        ("q + e[1, 2]", 5, "must not increase"),
        ("e[1] + 1/0", 9, "division by 0"),
        ("e[1] * nabla(e[2], powr=2)", 8, "powr"),
        ("9^9^9", 2, "too large"),
        ("e[1^9999999]", 1, "over the limit"),
        ("[1] * 3", 5, "write s[...]"),
        ("(1 + q)(1 + t)", 8, "write *"),
        ("nabla(e[30])", 1, "--max-size 30"),
        ("macdonald_operator(1, e[1])", 1, "Python function"),
    ],
)
def test_anything_else_is_refused_with_its_position(call, statement, position, cause):
    status, out, err = call(statement)
    assert (status, out) == (2, "") and f"at position {position}: " in err and cause in err


def test_options_that_do_not_suit(call):
    assert call("e[1] == e[1]", "--table")[::2] == (2, "sage-nabla: --table does not go with ==\n")
    assert call("q", "--basis", "m")[0] == call("super_nabla(e[2])", "--format", "json")[0] == 2


def test_a_refusal_does_not_wait_for_sage():
    code = "import sys; from sage_nabla.cli import main; main(['eval', '2q']); print(*sys.modules)"
    loaded = run_python(code).stdout.split()
    assert "sage_nabla.cli.commands" in loaded
    assert not {"sage_nabla.glue.sage", "sage_nabla.runs.cluster", "asyncio"} & set(loaded)


def test_every_operator_is_known():
    operators = {name for name in sage_nabla.__all__ if name.endswith("_operator")}
    assert operators - set(FUNCTIONS) == {"macdonald_operator"}
    assert set(FUNCTIONS) <= set(sage_nabla.__all__)


@given(st.lists(st.sampled_from([*"()[],.=^*+-'\"1qe ∇\n", "==", "nabla", "omega"]), max_size=9))
def test_any_text_is_parsed_or_refused(tokens):
    try:
        assert parse_expression("".join(tokens)).kind
    except ExpressionError as error:
        assert 1 <= int(str(error).split()[2][:-1]) <= len("".join(tokens)) + 1


LEAVES = {"q": q, "t": t, "2": FIELD(2), "e[2]": s[1, 1], "s[1]": s[1], "(1 - q)^2": (1 - q) ** 2}


def combined(inner):
    return st.one_of(
        st.tuples(inner, inner).map(lambda x: (f"{x[0][0]} + {x[1][0]}", x[0][1] + x[1][1])),
        st.tuples(inner, inner).map(lambda x: (f"({x[0][0]})*-({x[1][0]})", -x[0][1] * x[1][1])),
        inner.map(lambda x: (f"nabla({x[0]})", s(x[1]).nabla())),
    )


@given(st.recursive(st.sampled_from(list(LEAVES.items())), combined, max_leaves=3))
def test_random_expressions_agree_with_sage(pair):
    text, value = pair
    assert cli.main(["eval", f"{text} == {s(value)}"]) == 0
    assert cli.main(["eval", f"{text} == {s(value)} + s[1]"]) == 1
