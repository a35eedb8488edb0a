"""Every format through the command, whole and then damaged, with little memory to spare."""

import re
import resource
import struct

import pytest
from support import BIN, call, lodd

HUGE = 2_000_000_000
TEXT = str(HUGE).encode()


def capped():
    resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))


@pytest.fixture(scope="module")
def samples(tmp_path_factory):
    """The three points of the C++ tests' sample files, by file name."""
    folder = tmp_path_factory.mktemp("samples")
    call(BIN / "pcl_lodd_mutate", folder)
    return {path.name: path for path in folder.iterdir()}


def refusal(path, content):
    path.write_bytes(content)
    output = path.with_name("out.ply")
    message = lodd("detect", path, "-o", output, status=1, preexec_fn=capped, timeout=20).stderr
    assert list(path.parent.iterdir()) == [path]
    assert re.search(re.escape(path.name) + r": (line|offset) \d+: ", message), message
    return message


NAMES = ["PcdBinary.pcd", "PlyBigEndian.ply", "Las14.las", "E57.e57", "Ptx.ptx", "Off.off",
         "StlBinary.stl", "Kitti.bin", "NuScenes.bin", "Pts.pts"]


@pytest.mark.parametrize("name", NAMES + ["Obj.obj"])
def test_every_command_takes_the_format(samples, tmp_path, name):
    path = samples[name]
    assert "3 points" in lodd("detect", path, preexec_fn=capped).stdout
    assert "3 points" in lodd("survey", path, "-o", tmp_path / "out").stdout
    lodd("fill", path, "-o", tmp_path / "filled.csv")
    lodd("split", path, "--columns", "1,2,3", "-k", 2, "-o", tmp_path / "split.csv")
    lodd("cluster", path, "--columns", "1,2,3", "--clusters", 1, "--method", "none",
         "-o", tmp_path / "clusters.csv")
    assert [len(table.read_text().splitlines()) for table in tmp_path.glob("*.csv")] == [4] * 3


@pytest.mark.parametrize("name", NAMES)
def test_a_truncated_file_is_refused_with_the_place(samples, tmp_path, name):
    cut = 23 if name.endswith(".off") else 7
    assert "truncated" in refusal(tmp_path / name, samples[name].read_bytes()[:-cut])


@pytest.mark.parametrize("name, lie", [
    ("PlyAscii.ply", lambda data: data.replace(b"vertex 3", b"vertex " + TEXT)),
    ("Las14.las", lambda data: data[:247] + struct.pack("<Q", HUGE) + data[255:]),
    ("Ptx.ptx", lambda data: data.replace(b"1\n3\n", b"40000\n50000\n", 1)),
    ("Off.off", lambda data: data.replace(b"3 1 0", TEXT + b" 1 0")),
    ("Off.off", lambda data: data.replace(b"3 0 1 2", TEXT + b" 0 1 2")),
    ("Obj.obj", lambda data: data + b"f 1 2 " + TEXT),
    ("StlBinary.stl", lambda data: data[:80] + struct.pack("<I", HUGE) + data[84:]),
    ("E57.e57", lambda data: data[:32] + struct.pack("<Q", HUGE) + data[40:]),
])
def test_a_huge_promise_is_refused_before_memory_is_spent_on_it(samples, tmp_path, name, lie):
    assert "memory" not in refusal(tmp_path / name, lie(samples[name].read_bytes())).split(": ")[-1]
