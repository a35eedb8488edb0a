"""The docs as a reader follows them: their commands, snippets, sample output and links."""

import os
import re
import shutil
import sys

import pytest
from support import BIN, ROOT, blocks, call

PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").glob("*.md"))]


def pages_with(pattern):
    return [str(page.relative_to(ROOT)) for page in PAGES if re.search(pattern, page.read_text())]


@pytest.fixture
def run(tmp_path):
    shutil.copytree(ROOT / "data", tmp_path / "data")
    env = {**os.environ, "PATH": f"{BIN}:{os.environ['PATH']}"}
    return lambda *words: call(*words, cwd=tmp_path, env=env).stdout


@pytest.mark.parametrize("page", pages_with(r"```sh\n(pcl_lodd|xvfb-run|build/bin)"))
def test_the_commands_run_and_print_what_is_shown(page, run):
    found = re.findall(r"```sh\n((?:pcl_lodd|xvfb-run|build/bin).*?)```(?:\s+```text\n(.*?)```)?",
                       (ROOT / page).read_text(), re.S)
    for commands, shown in found:
        printed = run("bash", "-e", "-c", commands.replace("build/bin/", ""))
        assert printed and shown in printed


def test_the_readme_shows_what_the_demo_prints(run):
    assert blocks("README.md", "text")[0] == run("pcl_lodd", "detect", "data/vase.ply")


@pytest.mark.parametrize("page", pages_with("```python"))
def test_the_python_snippets_run(page, run):
    assert run(sys.executable, "-c", "\n".join([*blocks(page, "python"), "print('done')"]))


def test_the_examples_find_measure_and_fill(run):
    assert run("find_holes", "data/vase.ply").count("hole of") == 5
    sizes = re.findall(r"diameter (\S+)", run("measure_board", "data/board.pcd"))
    assert [float(size) for size in sizes] == pytest.approx([0.24] * 4, abs=0.005)
    assert run("fill_holes", "data/vase.ply", "filled.ply").count(" got ") == 5
    assert "0 holes, 1 rim" in run("pcl_lodd", "detect", "filled.ply")


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / file if file else page
        assert target.exists(), file
        assert not anchor or anchor in anchors(target), f"{file}#{anchor}"
