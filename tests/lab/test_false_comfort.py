"""Ways in which a false claim could seem to hold, or a true one to fail."""

import pytest

import fdasp
from fdasp import lab


@pytest.mark.slow
def test_a_copied_claim_keeps_its_verdict_or_is_refused(cli):
    cli("claims", "lemma-3-complete", "-o", "part.lp")
    assert "refuted" in cli("verify", "part.lp", code=1).stdout
    cli("claims", "lemma-3", "-o", "both.lp")
    assert "nothing could refute" in cli("verify", "both.lp", code=2).stderr


@pytest.mark.slow
def test_the_exhaustive_search_tries_conditions():
    assert lab.verify("proposition-8-up-sound", strategy="exhaustive", attributes=2).verdict == "refuted"


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("c.lp", "violation(t) :- truth(table,t,inconsistent).", "c.lp:1: a truth value is"),
        ("c.lp", 'violation(R) :- cell(R,"A",a1).', 'c.lp:1: .*write "a1"'),
        ("c.py", "def conclusion(db): return False\ndef hypotesis(db): return False", "c.py:2: .*mean hypothesis"),
    ],
)
def test_a_misspelling_is_refused(write, name, text, words):
    with pytest.raises(fdasp.InputError, match=words):
        lab.verify(write(name, text), strategy="random", instances=5)
