import errno
import os

import numpy as np
import pytest

from ifc_masonry.cli.exits import stopped_by
from ifc_masonry.errors import InputError
from ifc_masonry.text.messages import msg
from ifc_masonry.text.translation import translator


@pytest.mark.parametrize(
    ("error", "status", "words"),
    [
        (MemoryError(), 4, "memory ran out"),
        (RuntimeError("std::bad_alloc"), 4, "memory ran out"),
        (OSError(errno.ENOMEM, "Недостаточно памяти"), 4, "memory ran out"),
        (OSError(errno.ENOSPC, "Недостаточно места"), 2, "disk is full"),
        (FileNotFoundError(errno.ENOENT, "No usable temporary directory found in []"), 2, "disk is full"),
        (KeyError("wall"), 4, "Internal error"),
    ],
)
def test_what_ran_out_is_named(error, status, words):
    found, message = stopped_by(error)
    assert found == status and words in translator()(message)


@pytest.mark.parametrize("wrapper", [RuntimeError("zone"), InputError(msg("Model"))])
def test_exhausted_memory_is_found_behind_another_error(wrapper):
    with pytest.raises(type(wrapper)) as raised:
        try:
            np.empty(2**58)
        except MemoryError:
            raise wrapper from None
    status, message = stopped_by(raised.value)
    assert status == 4 and "memory ran out" in translator()(message)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_an_output_on_a_full_disk_is_named(cli):
    run = cli("ids", "--output", "/dev/full")
    assert run.status == 2 and "/dev/full: No space left" in run.err
