"""Office files are zip archives, which would otherwise record the time at which they were written."""

from datetime import datetime
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile, ZipInfo

EPOCH = datetime(2000, 1, 1)
"""The date that is written wherever a format insists on one."""


def timeless(archive: BytesIO) -> bytes:
    output = BytesIO()
    with ZipFile(archive) as source, ZipFile(output, "w") as target:
        for name in source.namelist():
            entry = ZipInfo(name)
            entry.create_system = 0
            if entry.is_dir():
                entry.external_attr = 0x10  # MS-DOS's flag for a directory
            target.writestr(entry, source.read(name), ZIP_STORED if entry.is_dir() else ZIP_DEFLATED)
    return output.getvalue()
