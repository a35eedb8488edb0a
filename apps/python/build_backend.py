"""A PEP 517 backend that builds the module with CMake.

It uses the standard library alone, so that `pip install .` downloads nothing.
"""

import base64
import hashlib
import io
import os
import stat
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import zipfile
from pathlib import Path
from xml.etree import ElementTree

_SOURCES = ["CMakeLists.txt", "LICENSE", "README.md", "package.xml", "pyproject.toml"]
_FOLDERS = ["apps", "cmake", "pcl_lodd"]
_COMPANIONS = "pcl_lodd/pcl_lodd_companions"


def _identity() -> tuple[str, str]:
    """The distribution's name with its version, and its core metadata."""
    manifest = ElementTree.parse("package.xml")
    version = manifest.findtext("version")
    metadata = (
        f"Metadata-Version: 2.1\nName: pcl_lodd\nVersion: {version}\n"
        f"Summary: {manifest.findtext('description')}\nLicense: {manifest.findtext('license')}\n"
        "Requires-Python: >=3.10\nRequires-Dist: numpy>=1.21\n"
    )
    return f"pcl_lodd-{version}", metadata


def _compile() -> dict[str, bytes]:
    with tempfile.TemporaryDirectory() as build:
        settings = ["-DPCL_LODD_WHEEL=ON", f"-DPython_EXECUTABLE={sys.executable}"]
        subprocess.run(["cmake", "-S", ".", "-B", build, *settings], check=True)
        subprocess.run(["cmake", "--build", build, "-j", str(os.cpu_count() or 1)], check=True)
        root = Path(build, "python")
        paths = [*root.glob("pcl_lodd/*"), *root.glob(f"{_COMPANIONS}/*")]
        return {str(p.relative_to(root)): p.read_bytes() for p in sorted(paths) if p.is_file()}


def _record(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def build_wheel(
    wheel_directory: str, config_settings: object = None, metadata_directory: object = None
) -> str:
    stem, metadata = _identity()
    python = f"cp{sys.version_info.major}{sys.version_info.minor}"
    tag = f"{python}-{python}-{sysconfig.get_platform().replace('-', '_').replace('.', '_')}"
    wheel = f"Wheel-Version: 1.0\nGenerator: pcl_lodd\nRoot-Is-Purelib: false\nTag: {tag}\n"
    files = _compile()
    files[f"{stem}.dist-info/METADATA"] = metadata.encode()
    files[f"{stem}.dist-info/WHEEL"] = wheel.encode()
    files[f"{stem}.dist-info/LICENSE"] = Path("LICENSE").read_bytes()
    records = "".join(_record(*file) for file in files.items()) + f"{stem}.dist-info/RECORD,,\n"
    files[f"{stem}.dist-info/RECORD"] = records.encode()
    name = f"{stem}-{tag}.whl"
    with zipfile.ZipFile(Path(wheel_directory, name), "w", zipfile.ZIP_DEFLATED) as archive:
        for path, content in files.items():
            entry = zipfile.ZipInfo(path)
            mode = stat.S_IFREG | (0o755 if path.startswith(_COMPANIONS) else 0o644)
            entry.external_attr = mode << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    stem, metadata = _identity()
    with tarfile.open(Path(sdist_directory, f"{stem}.tar.gz"), "w:gz") as archive:
        for path in _SOURCES + _FOLDERS:
            archive.add(path, f"{stem}/{path}")
        info = tarfile.TarInfo(f"{stem}/PKG-INFO")
        info.size = len(metadata.encode())
        archive.addfile(info, io.BytesIO(metadata.encode()))
    return f"{stem}.tar.gz"
