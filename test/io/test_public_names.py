"""The libraries export their public names alone, and the front ends use no others."""

import re

import pytest
from support import BIN, ROOT, call

INCLUDE = ROOT / "pcl_lodd" / "include"
DETAIL = "pcl::lodd::detail::"


def code_of(path):
    return re.sub(r"/\*.*?\*/|//[^\n]*", "", path.read_text(), flags=re.S)


@pytest.mark.parametrize("library, known", [
    ("libpcl_lodd.so", "pcl::lodd::detect"), ("libpcl_lodd_io.so", "pcl::lodd::io::read"),
])
def test_every_exported_name_is_declared_in_a_public_header(library, known):
    lines = call("nm", "-DC", "--defined-only", BIN.parent / "lib" / library).stdout.splitlines()
    names = {re.match(r"\S+ \S (?:[\w ]+ for )?([^(\[<]*)", line)[1] for line in lines}
    words = {word for path in INCLUDE.rglob("*.h*") for word in re.findall(r"\w+", code_of(path))}
    words.add("operator")  # The compiler declares a struct's assignment.
    assert known in names
    assert not [name for name in names if not name.startswith("pcl::lodd::")]
    assert not [name for name in names if not words.issuperset(re.findall(r"\w+", name))]
    # Of `detail`, only the compiled parts of the public templates.
    entries = {name.split("::")[3] for name in names if name.startswith(DETAIL)}
    assert entries <= {"answer", "findObjects", "SearchIndex", "Border", "Blend", "copyFields"}


def test_the_front_ends_reach_no_private_header():
    waiting = [path for path in (ROOT / "apps").rglob("*") if path.suffix in (".h", ".cpp")]
    assert len(waiting) > 20 and not [path for path in waiting if "detail" in code_of(path)]
    seen = set()
    while waiting:
        path = waiting.pop()
        for name in re.findall(r'#include "(.*)"', code_of(path)):
            # The viewer draws with the code that makes the page, whose headers are checked too.
            places = [ROOT / "pcl_lodd" / name] if name.startswith("picture/") else []
            found = [p for p in (*places, path.parent / name, ROOT / "apps" / name) if p.exists()]
            assert found, f"{path} includes {name}"
            waiting += {*found} - seen
            seen.update(found)
