import gc

import pytest

from ifc_masonry.progress import Progress, finish
from ifc_masonry.text.messages import Message


def job(error=None):
    yield Progress(Message("Working"), 0, 1)
    if error:
        raise error
    return gc.isenabled()


def test_the_collector_rests_during_a_job_and_is_left_as_it_was_found():
    assert finish(job()) is False
    assert gc.isenabled()
    with pytest.raises(KeyboardInterrupt):
        finish(job(KeyboardInterrupt))
    assert gc.isenabled()
    gc.disable()
    try:
        finish(job())
        assert not gc.isenabled()
    finally:
        gc.enable()
