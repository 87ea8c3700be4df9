"""The other plausible values of an input: `or perhaps`."""

import pytest

from ifc_masonry.errors import InputError
from ifc_masonry.language.evaluation.rivals import settled

TEXT = """
input N: force
input wet: flag
input R: force default 10 kN  or perhaps 8 kN when wet
check it for s @ "1" title "It" require N <= R
"""


def test_only_a_pass_that_rests_on_the_default_asks_for_the_input(rules):
    loaded = rules(TEXT)
    subjects = [
        loaded.subject(N=[1e3, 9e3], wet=True),
        loaded.subject(N=8e3, wet=True),
        loaded.subject(N=9e3, wet=False),
        loaded.subject(N=9e3, wet=True, R=10e3),
        loaded.subject(N=11e3, wet=True),
    ]
    outcomes = settled(loaded.run, subjects, ())
    assert [outcome.utilisation for outcome in outcomes] == pytest.approx([0.9, 0.8, 0.9, 0.9, 1.1])
    assert [len(outcome.reasons) for outcome in outcomes] == [1, 0, 0, 0, 0]
    assert str(outcomes[0].reasons[0].message).endswith("if it were 8 kN.")


def test_the_other_value_has_the_inputs_dimension(rules):
    with pytest.raises(InputError, match="This is length, where force is needed"):
        rules(TEXT.replace("8 kN", "8 m"))
