from graphlib import CycleError, TopologicalSorter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ifc_masonry.ifc.references import has_no_loops


def step(*lines):
    return "ISO-10303-21;\nHEADER;\nENDSEC;\nDATA;\n" + "".join(f"{line};\n" for line in lines) + "ENDSEC;"


@given(st.dictionaries(st.integers(1, 12), st.lists(st.integers(1, 12), max_size=2), min_size=1))
def test_it_agrees_with_a_topological_sort(graph):
    lines = [f"#{own}= IFCX('#{own}=''',({','.join(f'#{n}' for n in used)}))" for own, used in graph.items()]
    try:
        TopologicalSorter(graph).prepare()
    except CycleError:
        assert not has_no_loops(step(*lines))
    else:
        assert has_no_loops(step(*lines))


@pytest.mark.parametrize(
    "lines",
    [
        ["#1=IFCX(#1)"],
        ["#1=IFCX(/* ' */ #2)", "#2=IFCX(/* ' */ #1)"],
        [r"#1=IFCX('\S\'',#2)", r"#2=IFCX('\S\'',#1)"],
        ["#1=IFCX(#2)", "#2  =IFCX(#1)"],
        ["#1=IFCX(#2)", "#2\n=IFCX(#1)"],
        ["#1=IFCX(# 2)", "#2=IFCX(# 1)"],
        ["#1=IFCX(#02)", "#2=IFCX(#001)"],
        ["#1=IFCX(#4000000002)", "#4000000002=IFCX(#1)"],
        [f"#{n}=IFCX(#{n % 300 + 1})" for n in range(1, 301)],
    ],
)
def test_no_way_of_writing_a_loop_hides_it(lines):
    assert not has_no_loops(step(*lines))
