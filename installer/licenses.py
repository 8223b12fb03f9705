"""Gathers the licenses of all that ships inside the packaged program."""

import platform
import re
import shutil
import subprocess
import sys
import sysconfig
from importlib.metadata import Distribution, distribution
from pathlib import Path

from packaging.requirements import Requirement

import resources

_FILES = Path(__file__).parent / "files"
_LICENSE_FILE = re.compile(r"licen[cs]e|copying|notice|ofl", re.IGNORECASE)
_QT = (
    "Qt and PySide6 are used under the GNU LGPL version 3. Their libraries are separate files in "
    "_internal/PySide6, which you may replace. The Qt Project publishes their source."
)


def write_licenses(folder: Path, binaries: list[Path]) -> None:
    """Copy the license of every bundled package, and of each system binary, to `folder`."""
    shutil.rmtree(folder, ignore_errors=True)
    python = [
        Path(sysconfig.get_path("stdlib"), "LICENSE.txt"),
        Path(sys.base_prefix, "LICENSE.txt"),
    ]
    parts = {
        f"Python {platform.python_version()}": [path for path in python if path.is_file()][:1],
        "Qt": [_FILES / "LGPL-3.0.txt", _FILES / "GPL-3.0.txt"],
        "Liberation Sans": _license_files(list((resources.ROOT / "fonts").iterdir())),
        **_system_licenses(binaries),
    }
    index = []
    for package in [*runtime_packages(), distribution("pyinstaller")]:
        name = f"{package.name} {package.version}"
        files = [Path(str(file.locate())) for file in package.files or ()]
        parts[name] = _license_files([file for file in files if ".dist-info" in str(file)])
        stated = package.metadata.json.get("license_expression") or package.metadata.json.get(
            "license"
        )
        index.append(f"{name}: {str(stated or 'see its folder').splitlines()[0]}")
    for name, files in parts.items():
        for number, file in enumerate(files, 1):
            (folder / name).mkdir(parents=True, exist_ok=True)
            taken = (folder / name / file.name).exists()
            shutil.copyfile(file, folder / name / (f"{number}-{file.name}" if taken else file.name))
    text = ["Wayside includes the software in these folders, each under its own license.", "", _QT]
    (folder / "README.txt").write_text("\n".join([*text, "", *index, ""]), encoding="utf-8")


def runtime_packages() -> list[Distribution]:
    """Return the packages that Wayside needs at run time, directly or not."""
    found: dict[str, Distribution] = {}
    waiting = [distribution("wayside")]
    while waiting:
        for requirement in map(Requirement, waiting.pop().requires or ()):
            if requirement.marker is None or requirement.marker.evaluate({"extra": ""}):
                package = distribution(requirement.name)
                if found.setdefault(package.name.lower(), package) is package:
                    waiting.append(package)
    return [found[name] for name in sorted(found)]


def _license_files(files: list[Path]) -> list[Path]:
    return [file for file in files if _LICENSE_FILE.search(file.name) and file.is_file()]


def _system_licenses(binaries: list[Path]) -> dict[str, list[Path]]:
    names = [f"*/{path.name}" for path in binaries if path.parts[1:2] in (("lib",), ("usr",))]
    if not names or not shutil.which("dpkg-query"):
        return {}
    owners = subprocess.run(["dpkg-query", "--search", *names], capture_output=True, text=True)
    packages = {re.split("[:,]", line)[0] for line in owners.stdout.splitlines()}
    texts = {package: Path("/usr/share/doc", package, "copyright") for package in packages}
    return {package: [text] for package, text in sorted(texts.items()) if text.is_file()}
