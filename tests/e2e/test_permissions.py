"""A save leaves a file open to the same people. Acting as other users needs root."""
import os
import shutil
import struct
import tempfile
from pathlib import Path

import pytest
from osgeo import gdal

pytestmark = pytest.mark.skipif(not hasattr(os, "setxattr") or os.geteuid() != 0,
                                reason="needs root on Linux")

ALICE, BOB, CAROL, CHARTS = 61001, 61002, 61003, 61100
ACL = "system.posix_acl_access"


def as_user(user, groups, job):
    """Whether the job returns true in a process of that user."""
    child = os.fork()
    if child == 0:
        try:
            os.setgroups(groups)
            os.setgid(user)
            os.setuid(user)
            os._exit(0 if job() else 1)
        finally:
            os._exit(2)
    return os.waitpid(child, 0)[1] == 0


def rights(cell, user, groups=()):
    return "".join(letter for letter, mode in (("r", os.R_OK), ("w", os.W_OK))
                   if as_user(user, groups, lambda: os.access(cell, mode)))


def save(cell, text):
    dataset = gdal.OpenEx(str(cell), gdal.OF_VECTOR | gdal.OF_UPDATE)
    layer = dataset.GetLayerByName("BOYLAT")
    buoy = layer.GetNextFeature()
    buoy["INFORM"] = text
    layer.SetFeature(buoy)
    return layer.SyncToDisk() == 0 and text.encode() in cell.read_bytes()


def share_with(cell, user):
    entries = [(1, 6, -1), (2, 6, user), (4, 4, -1), (16, 6, -1), (32, 0, -1)]
    packed = b"".join(struct.pack("<HHi", *entry) for entry in entries)
    os.setxattr(cell, ACL, struct.pack("<I", 2) + packed)


@pytest.fixture
def cell(samples):
    """Alice's, in a folder that all may write to."""
    with tempfile.TemporaryDirectory(dir="/tmp") as folder:
        os.chmod(folder, 0o777)
        path = Path(shutil.copy(samples["ru"], folder))
        assert save(path, "so that all is loaded")
        os.chown(path, ALICE, CHARTS)
        os.chmod(path, 0o660)
        yield path


def test_root_keeps_owner_group_mode_and_acl(cell):
    share_with(cell, BOB)
    before, acl = cell.stat(), os.getxattr(cell, ACL)
    assert save(cell, "by root")
    after = cell.stat()
    assert (after.st_uid, after.st_gid, after.st_mode) == (ALICE, CHARTS, before.st_mode)
    assert os.getxattr(cell, ACL) == acl


def test_a_colleague_keeps_the_group_and_does_not_lock_the_owner_out(cell):
    assert as_user(BOB, [CHARTS], lambda: save(cell, "by Bob"))
    assert cell.stat().st_gid == CHARTS
    assert [rights(cell, ALICE), rights(cell, CAROL, [CHARTS]), rights(cell, CAROL)] == [
        "rw", "rw", ""]


def test_a_guest_takes_no_right_away_and_gives_none_to_his_own_group(cell):
    share_with(cell, BOB)
    assert as_user(BOB, [], lambda: save(cell, "by Bob"))
    assert [rights(cell, ALICE), rights(cell, CAROL, [CHARTS]), rights(cell, CAROL, [BOB])] == [
        "rw", "r", ""]
