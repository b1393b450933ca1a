"""The comparison of the two sides, and that it can fail."""

import pytest
from hypothesis import given
from support import RUNNING_SHAPE, shapes

from sage_nabla import DeficientTiling, DominoTiling, verify_paper, verify_theorem
from sage_nabla import verify_theorem_up_to as up_to
from sage_nabla.checks import theorem
from sage_nabla.cli import main
from sage_nabla.combinat.dominoes.kinds import Rows
from sage_nabla.combinat.families import LambdaFamilies
from sage_nabla.combinat.paths import sweep
from sage_nabla.combinat.paths import words as paths
from sage_nabla.glue.rings import ZZ_zqt


@given(shapes(12))
def test_the_sides_agree(la):
    result = verify_theorem(la)
    assert result and result.combinatorial == result.algebraic != 0 and result.difference == 0


def test_the_running_example():
    result = verify_theorem(RUNNING_SHAPE)
    assert result and result.combinatorial(1, 1, 1) == 5260608
    assert repr(result).count("agree") == 19


@pytest.mark.parametrize("power, size", [(2, 5), (3, 4), (4, 3)])
def test_higher_powers(power, size):
    assert up_to(size, power=power) and verify_theorem([2, 1], power=power)


def test_a_wrong_area_in_the_sweep_is_caught(monkeypatch, capsys):
    moves = sweep.moves
    monkeypatch.setattr(
        sweep, "moves", lambda b: [m._replace(area=m.area + m.diags) for m in moves(b)]
    )
    result = verify_theorem([2, 1])
    assert not result and not result.symmetric
    assert result.difference == result.combinatorial - result.algebraic != 0
    assert "FAILS" in repr(result) and repr(result).count("DIFFER") == 2
    assert up_to(2).failures()[0].witness == {"kind": "difference", "term": [1, 0, 0, -1]}
    assert main(["verify", "2,1"]) == main(["verify", "--up-to", "3"]) == 1
    assert "FAILS for 6 of 6" in capsys.readouterr().out


def test_a_wrong_dinv_in_the_listing_is_caught(monkeypatch):
    weight = paths.pair_weight
    monkeypatch.setattr(paths, "pair_weight", lambda drop, a, b, m: weight(drop, b, a, m))
    assert not verify_theorem([1, 1, 1], power=2)


def test_agreement_without_symmetry_is_a_failure(monkeypatch):
    lopsided = ZZ_zqt("z + q")
    monkeypatch.setattr(theorem, "nabla_polynomial", lambda *_, **__: lopsided)
    monkeypatch.setattr(LambdaFamilies, "generating_polynomial", lambda _: lopsided)
    result = verify_theorem([1])
    assert not result and result.difference == 0 and "NOT symmetric" in repr(result)


@pytest.mark.parametrize(
    "owner, method, names",
    [
        (DominoTiling, "area", ["Example 4.1", "Worked examples", "Tilings and paths"]),
        (DeficientTiling, "diags", ["Proposition 4.2", "Block weights"]),
        (Rows, "dinv2", ["Lemma 4.6", "Remark 4.7", "Lemma 4.8"]),
    ],
)
def test_the_checks_of_the_paper_fail_with_a_witness(owner, method, names, monkeypatch):
    right = getattr(owner, method)
    monkeypatch.setattr(owner, method, lambda *arguments: right(*arguments) + 1)
    result = verify_paper(*names)
    assert not result and all(" is not " in outcome.witness for outcome in result)
    assert repr(result).count("witness:") == len(names)
