"""Outputs that are streams, links, or other users' files."""

import json
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest
from support import BIN, call, lodd, plate, write_pcd

NOBODY = 65534
as_root = pytest.mark.skipif(os.geteuid() != 0, reason="only root can make another user's file")


@pytest.fixture
def scan(tmp_path):
    return write_pcd(tmp_path / "scan.pcd", plate(5000))


def shell(scan, words, status=0):
    return call("sh", "-c", f'"$0" detect "$1" {words}', BIN / "pcl_lodd", scan,
                cwd=scan.parent, status=status)


@pytest.mark.parametrize("words", [
    "- >> log", "/dev/stdout >> log", "/dev/stderr 2>> log", "/dev/fd/5 5>> log",
    "/proc/self/fd/1 >> log", "link >> log", "log >> log", "/dev/stdout | cat >> log",
])
def test_a_report_is_appended_to_a_log(scan, tmp_path, words):
    (tmp_path / "log").write_text("earlier\n")
    (tmp_path / "link").symlink_to("/dev/stdout")
    done = shell(scan, f"--report {words}")
    earlier, report = (tmp_path / "log").read_text().splitlines()
    assert earlier == "earlier" and len(json.loads(report)["loops"]) == 4
    assert "3 holes" in (done.stdout if "2>>" in words or "5>>" in words else done.stderr)


def test_a_cloud_goes_to_standard_output_in_the_inputs_format(scan, tmp_path):
    shell(scan, "-o - > piped.pcd")
    lodd("detect", scan, "-o", tmp_path / "named.pcd")
    assert (tmp_path / "piped.pcd").read_bytes() == (tmp_path / "named.pcd").read_bytes()
    assert "two outputs" in shell(scan, "-o - --report /dev/stdout", status=2).stderr


def test_a_named_pipe_and_a_device_stay_what_they_are(scan, tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with subprocess.Popen(["timeout", "60", "cat", tmp_path / "pipe"],
                          stdout=subprocess.PIPE) as reader:
        shell(scan, "--report pipe -o /dev/null --loops /dev/null")
        assert len(json.load(reader.stdout)["loops"]) == 4
    assert (tmp_path / "pipe").is_fifo() and Path("/dev/null").is_char_device()
    assert "No space left" in shell(scan, "--report - > /dev/full", status=1).stderr


def test_a_closed_descriptor_is_refused(scan, tmp_path):
    assert "Bad file" in shell(scan, "-o a.pcd --report /dev/fd/3 3>&-", status=1).stderr
    assert list(tmp_path.iterdir()) == [scan]


def test_a_link_to_a_file_that_is_not_there_yet_stays_a_link(scan, tmp_path):
    (tmp_path / "link.json").symlink_to("real.json")
    shell(scan, "--report link.json")
    assert (tmp_path / "link.json").is_symlink()
    assert json.loads((tmp_path / "real.json").read_text())["format"] == 1


@as_root
def test_a_replaced_file_keeps_its_owner_and_mode(scan, tmp_path):
    old = tmp_path / "old.json"
    old.write_text("old")
    os.chown(old, NOBODY, NOBODY)
    old.chmod(0o640)
    shell(scan, "--report old.json")
    now = old.stat()
    assert (now.st_uid, now.st_gid, now.st_mode & 0o777) == (NOBODY, NOBODY, 0o640)
    assert json.loads(old.read_text())["format"] == 1


@as_root
def test_a_user_who_may_only_write_a_file_does_not_take_it_over(scan):
    with tempfile.TemporaryDirectory() as folder:
        os.chmod(folder, 0o777)
        for path in (scan, BIN / "pcl_lodd", *(BIN.parent / "lib").glob("libpcl_lodd*.so*")):
            os.chmod(shutil.copy(path, folder), 0o755)
        old = Path(folder, "old.json")
        old.write_text("old" * 100_000)
        old.chmod(0o666)
        call("./pcl_lodd", "detect", scan.name, "--report", old, cwd=folder, user=NOBODY,
             env={"LD_LIBRARY_PATH": folder})
        assert old.stat().st_uid == 0 and json.loads(old.read_text())["format"] == 1
