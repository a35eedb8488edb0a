"""The project as others get it: each way installed outside the checkout, and run on a scan."""

import os
import re
import shutil
import sys
from pathlib import Path

import pytest
import yaml
from support import BIN, ROOT, blocks, call
from support.processes import running, wait_until

CONSUMER = Path(__file__).with_name("consumer")
SCAN = ROOT / "data" / "vase.ply"
JOBS = str(os.cpu_count())


@pytest.fixture(scope="module")
def work(tmp_path_factory):
    return tmp_path_factory.mktemp("package")


@pytest.fixture(scope="module")
def env():
    clean = {name: value for name, value in os.environ.items()
             if name not in ("PYTHONPATH", "ROS_VERSION")}
    return {**clean, "CMAKE_CXX_COMPILER_LAUNCHER": "ccache", "CMAKE_BUILD_TYPE": "Release",
            "MAKEFLAGS": f"-j{JOBS}", "PATH": "/usr/bin:" + os.environ["PATH"]}


@pytest.fixture(scope="module")
def checkout(work):
    folder = work / "src" / "pcl_lodd"
    shutil.copytree(ROOT, folder, ignore=shutil.ignore_patterns(".*", "build", "build-*"))
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for words in (["init", "-b", "main"], ["add", "."], [*identity, "commit", "-m", "Copy"]):
        call("git", *words, cwd=folder)
    return folder


def build_consumer(folder, env, *settings):
    call("cmake", "-S", CONSUMER, "-B", folder, "-G", "Ninja", *settings, env=env)
    call("cmake", "--build", folder, "-j", JOBS, env=env)
    assert call(folder / "consumer").stdout == "2 loops\n"


def manual_program(path):
    """The C++ of the docs, each block in a scope of its own, with a scan as `cloud`."""
    code = [b for page in ("README.md", "docs/cpp.md", "docs/ros.md") for b in blocks(page, "cpp")]
    includes = sorted({line for block in code for line in re.findall(r"#include <.*>", block)})
    scopes = "".join("{\n" + re.sub(r"#include <.*>", "", block) + "}\n" for block in code)
    path.write_text("\n".join(includes) + """
        #include <pcl/conversions.h>
        #include <fstream>
        #include <iostream>
        int main(int, char** argv) {
          auto cloud = std::make_shared<pcl::PointCloud<pcl::PointXYZ>>();
          std::ifstream file(argv[1], std::ios::binary);
          for (std::string line; line != "end_header";) std::getline(file, line);
          for (pcl::PointXYZ p; file.read(reinterpret_cast<char*>(&p), 12);) cloud->push_back(p);
          pcl::PCLPointCloud2 message;
          pcl::toPCLPointCloud2(*cloud, message);
        """ + scopes + "}\n")
    return path


def test_an_old_pcl_gets_one_clear_line(tmp_path):
    (tmp_path / "PCLConfig.cmake").touch()
    (tmp_path / "PCLConfigVersion.cmake").write_text("set(PACKAGE_VERSION 1.10.0)")
    installed = re.search(r"PCL_DIR:PATH=(.*)", (BIN.parent / "CMakeCache.txt").read_text())[1]
    done = call("cmake", "-S", ROOT, "-B", tmp_path / "build", f"-DPCL_DIR={tmp_path}",
                f"-DCMAKE_IGNORE_PATH={installed};{installed.removeprefix('/usr')}", status=1)
    assert "pcl_lodd needs PCL 1.12 or later, but this is PCL 1.10.0." in done.stderr
    assert done.stderr.count("CMake Error") == 1


def test_the_deb_runs_and_builds_the_manual(work, env):
    call("cpack", "-B", work / "deb", cwd=BIN.parent)
    deb, = (work / "deb").glob("*.deb")
    depends = call("dpkg-deb", "-f", deb, "Depends").stdout
    assert all(name in depends for name in ("libpcl-dev", "libhwy1", "libgomp1"))
    call("dpkg-deb", "-x", deb, work / "root")
    prefix = work / "root" / "usr"
    assert "5 holes" in call(prefix / "bin" / "pcl_lodd", "detect", SCAN).stdout
    assert "pcl_lodd" in call(prefix / "bin" / "pcl_lodd_viewer", "--version").stdout
    for source, output in ((SCAN, "a.laz"), ("a.laz", "b.laz")):
        words = ["detect", source, "-o", output, "--loops", "a.gpkg"]
        assert "5 holes" in call(prefix / "bin" / "pcl_lodd", *words, cwd=work).stdout
    linked = call("ldd", *prefix.glob("**/pcl_lodd_laszip")).stdout
    assert "liblaszip" in linked and str(ROOT) not in linked
    assert (prefix / "share" / "man" / "man1" / "pcl_lodd.1").exists()
    manual = manual_program(work / "manual.cpp")
    build_consumer(work / "installed", env, f"-DCMAKE_PREFIX_PATH={prefix}", f"-DMANUAL={manual}")
    shutil.copytree(ROOT / "data", work / "data")
    done = call(work / "installed" / "manual", SCAN, cwd=work)
    assert "5 holes filled" in done.stdout and done.stderr == ""


def test_the_wheel_runs_the_manual(work, env, checkout):
    call(sys.executable, "-m", "venv", "--system-site-packages", work / "venv", env=env)
    if (ROOT / "build" / "laszip").is_dir():
        shutil.copytree(ROOT / "build" / "laszip", checkout / "build" / "laszip", symlinks=True)
    call(work / "venv" / "bin" / "pip", "install", "--no-index", checkout, env=env)
    trip = "import pcl_lodd as p; p.write('a.laz', [[1, 2, 3]]); print(p.read('a.laz').points)"
    done = call(work / "venv" / "bin" / "python", "-c", trip, env=env, cwd=work)
    assert done.stdout == "[[1. 2. 3.]]\n"
    code = "\n".join(blocks("docs/python.md", "python"))
    done = call(work / "venv" / "bin" / "python", "-c", code, env=env, cwd=checkout)
    assert re.findall(r"^hole (\d+) ", done.stdout, re.MULTILINE) == ["1", "2", "3", "4", "5"]
    assert list(work.glob("venv/lib/*/site-packages/pcl_lodd/py.typed"))


def test_fetch_content_builds_the_library_alone_and_needs_no_highway(work, env, checkout):
    build_consumer(work / "fetched", env, f"-DLODD_GIT=file://{checkout}",
                   "-DCMAKE_BUILD_TYPE=None", "-DPCL_LODD_HIGHWAY=OFF")
    library, = work.glob("fetched/**/libpcl_lodd.so")
    without = {**env, "LD_LIBRARY_PATH": str(library.parent)}
    assert "libhwy" not in call("ldd", BIN / "pcl_lodd", env=without).stdout
    for name, settings in (("with.csv", env), ("without.csv", without)):
        call(BIN / "pcl_lodd", "detect", SCAN, "-o", work / name, env=settings)
    assert (work / "with.csv").read_bytes() == (work / "without.csv").read_bytes()
    assert not list(work.glob("fetched/**/bin/pcl_lodd*"))
    assert not list(work.glob("fetched/**/pcl_lodd_companions/*"))


@pytest.fixture(scope="module")
def workspace(work, checkout):
    if not (BIN / "pcl_lodd_node").exists():
        pytest.skip("ROS 1 is not installed")
    shutil.copytree(CONSUMER, work / "src" / "consumer")
    (work / "src" / "consumer" / "package.xml.in").rename(work / "src" / "consumer" / "package.xml")
    return work


def test_catkin_make_accepts_it_and_a_package_that_depends_on_it(workspace, env):
    words = ["catkin_make", "--directory", workspace, "help"]
    targets = call(*words, cwd=workspace, env=env).stdout
    assert "pcl_lodd_node" in targets and "consumer" in targets
    assert "pcl_lodd_gdal" not in targets and "... pcl_lodd_viewer\n" not in targets


def test_colcon_builds_both_and_the_launch_file_starts_the_node(workspace, env):
    from support import ros

    # The node gets no cloud here, so it is built in the quickest way.
    call("colcon", "build", "--paths", ROOT, "src/consumer", "--base-paths", "src/consumer",
         "--build-base", "colcon", "--merge-install", "--cmake-args", "-DCMAKE_BUILD_TYPE=None",
         "-DPCL_LODD_HIGHWAY=OFF", "-DPCL_LODD_WERROR=ON",
         cwd=workspace, env=env)
    program = "source install/setup.sh && install/bin/consumer"
    assert call("bash", "-c", program, cwd=workspace, env=env).stdout.endswith("2 loops\n")
    manual, = (block for block in blocks("docs/ros.md", "sh") if "roslaunch" in block)
    launch, tune = manual.splitlines()
    with ros.master(workspace) as master:
        env = {**env, **{k: v for k, v in os.environ.items() if k.startswith("ROS_")}}
        script = f"source install/setup.sh && exec {launch}"
        with running("bash", "-c", script, cwd=workspace, env=env):
            wait_until(lambda: "/camera/depth/points" in str(master.getSystemState("/test")))
            call("bash", "-c", tune, env=env)
            assert master.getParam("/test", "/pcl_lodd/min_diameter")[2] == 0.05
            rviz = yaml.safe_load((ROOT / "apps/ros/rviz/pcl_lodd.rviz").read_text())
            shown = {d.get("Topic", d.get("Marker Topic"))
                     for d in rviz["Visualization Manager"]["Displays"]}
            assert shown <= {topic for topic, _ in master.getSystemState("/test")[2][0]}
