"""Builds the wheel for `pip install`, as PEP 517 asks: by CMake's own install, packed in a zip.

Debian 12 has no scikit-build-core, and a backend that pip must fetch fails on a cluster without a
network. The wheel uses the system's libraries, so it is for the machine that has built it.

With `--config-settings build-dir=FOLDER` it builds there, and not in a temporary folder.
"""

import base64
import hashlib
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import tomllib
import zipfile
from pathlib import Path

SOURCE = Path(__file__).resolve().parent.parent
PROJECT = tomllib.loads((SOURCE / "pyproject.toml").read_text())["project"]
VERSION = re.findall(r"project\(curvale VERSION (\S+)", (SOURCE / "CMakeLists.txt").read_text())[0]
PYTHON = f"cp{sys.version_info.major}{sys.version_info.minor}"
TAG = f"{PYTHON}-{PYTHON}{sys.abiflags}-{re.sub('[-.]', '_', sysconfig.get_platform())}"


def lack(what: str) -> SystemExit:
    packages = subprocess.check_output(
        [SOURCE / "scripts/packages", "formats", "trilinos", "python"], text=True).split()
    return SystemExit(f"{what}. docs/install.md lists what the build needs. On Debian, run as root:"
                      f"\n  apt-get install --no-install-recommends {' '.join(packages)}")


def install(build: Path, prefix: Path) -> None:
    if shutil.which("cmake") is None:
        raise lack("There is no cmake")
    if not (build / "CMakeCache.txt").exists():
        configure = ["cmake", "-S", str(SOURCE), "-B", str(build), "-DCURVALE_TESTS=OFF",
                     "-DCURVALE_BENCHMARKS=OFF", f"-DPython3_EXECUTABLE={sys.executable}"]
        if subprocess.call(configure + (["-GNinja"] if shutil.which("ninja") else [])) != 0:
            (build / "CMakeCache.txt").unlink(missing_ok=True)
            raise lack("CMake has failed")
    if "curvale_PYTHONPATH" not in (build / "CMakeCache.txt").read_text():
        raise lack(f"{build} is configured without the Python package")
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(len(os.sched_getaffinity(0)))
    subprocess.check_call(["cmake", "--build", build, "-j", jobs, "--target", "curvale_programs"])
    subprocess.check_call(["cmake", "--install", build, "--prefix", prefix, "--strip"])


def arrange(prefix: Path, package: Path) -> None:
    """Turns the install inside out: the package on top, with the rest of it as `prefix`."""
    installed, = prefix.glob("lib/python*/site-packages/curvale")
    if not (installed / f"_core{sysconfig.get_config_var('EXT_SUFFIX')}").exists():
        raise SystemExit(f"The build folder is for another Python than {sys.executable}.")
    installed.rename(package)
    prefix.rename(package / "prefix")


def describe(folder: Path) -> None:
    folder.mkdir()
    requirements = "".join(f"Requires-Dist: {name}\n" for name in PROJECT["dependencies"])
    (folder / "METADATA").write_text(
        f"Metadata-Version: 2.1\nName: curvale\nVersion: {VERSION}\n"
        f"Summary: {PROJECT['description']}\nRequires-Python: {PROJECT['requires-python']}\n"
        + requirements)
    (folder / "WHEEL").write_text(
        f"Wheel-Version: 1.0\nGenerator: curvale\nRoot-Is-Purelib: false\nTag: {TAG}\n")
    scripts = "".join(f"{name} = {entry}\n" for name, entry in PROJECT["scripts"].items())
    (folder / "entry_points.txt").write_text("[console_scripts]\n" + scripts)


def pack(root: Path, record: str, file: Path) -> None:
    lines = []
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as wheel:
        for path in sorted(root.rglob("*")):
            # A wheel has no links. The only ones are the names of the libraries for a linker.
            if path.is_symlink() or not path.is_file():
                continue
            data, name = path.read_bytes(), path.relative_to(root)
            digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")
            lines.append(f"{name},sha256={digest},{len(data)}\n")
            wheel.write(path, name)
        wheel.writestr(record, "".join(lines) + f"{record},,\n")


def build_wheel(wheel_directory: str, config_settings: dict[str, str] | None = None,
                metadata_directory: str | None = None) -> str:
    name, details = f"curvale-{VERSION}-{TAG}.whl", f"curvale-{VERSION}.dist-info"
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        install(Path((config_settings or {}).get("build-dir", work / "build")), work / "prefix")
        (work / "wheel").mkdir()
        arrange(work / "prefix", work / "wheel/curvale")
        describe(work / "wheel" / details)
        pack(work / "wheel", f"{details}/RECORD", Path(wheel_directory) / name)
    return name


def build_sdist(sdist_directory: str, config_settings: dict[str, str] | None = None) -> str:
    name = f"curvale-{VERSION}.tar.gz"
    with tempfile.TemporaryDirectory() as folder:
        describe(Path(folder) / "details")
        (Path(folder) / "details/METADATA").rename(Path(folder) / "PKG-INFO")
        subprocess.check_call(["git", "-C", SOURCE, "archive", f"--prefix=curvale-{VERSION}/",
                               f"--add-file={folder}/PKG-INFO",
                               f"--output={Path(sdist_directory).resolve() / name}", "HEAD"])
    return name
