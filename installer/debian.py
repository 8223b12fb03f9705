"""Wraps the program in a .deb, with its icon, menu entry and file association."""

import platform
import shutil
import subprocess
import tempfile
from pathlib import Path

import resources
from installer.qt_libraries import FOR_A_WINDOW, FOR_ANY_USE
from installer.system_packages import say

_FILES = Path(__file__).parent / "files"


def build_deb(program: Path, version: str, folder: Path) -> Path | None:
    """Build the .deb in `folder` and return its path, or None if there is no dpkg-deb."""
    if not shutil.which("dpkg-deb"):
        say("There is no dpkg-deb here, so no .deb was made.")
        return None
    architecture = subprocess.check_output(["dpkg", "--print-architecture"], text=True).strip()
    deb = folder / f"wayside_{version}_{architecture}.deb"
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch, "root")
        lay_out(root, program, version, architecture)
        subprocess.check_call(
            ["dpkg-deb", "--root-owner-group", "-Zxz", "-z3", "--build", root, deb]
        )
    return deb


def lay_out(root: Path, program: Path, version: str, architecture: str) -> None:
    """Put the package's files and its control file under `root`."""
    shutil.copytree(program, root / "opt/wayside", symlinks=True)
    icon = resources.ROOT / "icons" / "wayside.svg"
    for source, place in (
        (_FILES / "wayside.desktop", "applications/wayside.desktop"),
        (_FILES / "wayside-mime.xml", "mime/packages/wayside.xml"),
        (icon, "icons/hicolor/scalable/apps/wayside.svg"),
        (icon, "icons/hicolor/scalable/mimetypes/application-x-wayside.svg"),
    ):
        target = root / "usr/share" / place
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, target)
    (root / "usr/bin").mkdir()
    (root / "usr/bin/wayside").symlink_to("/opt/wayside/wayside")
    libraries = {debian for debian, _ in (FOR_ANY_USE | FOR_A_WINDOW).values()}
    depends = [f"libc6 (>= {platform.libc_ver()[1]})", "libstdc++6", "zlib1g", *sorted(libraries)]
    size = sum(path.lstat().st_size for path in root.rglob("*"))
    fields = {
        "Package": "wayside",
        "Version": version,
        "Architecture": architecture,
        "Maintainer": "Wayside maintainers",
        "Section": "graphics",
        "Priority": "optional",
        "Installed-Size": size // 1024,
        "Depends": ", ".join(depends),
        # Their triggers register the menu entry, the file type and the icon.
        "Recommends": "desktop-file-utils, shared-mime-info, hicolor-icon-theme",
        "Description": "Signal layouts, aspect charts and braking checks for railroads",
    }
    (root / "DEBIAN").mkdir()
    (root / "DEBIAN/control").write_text("".join(f"{k}: {v}\n" for k, v in fields.items()))
    for path in (root, *root.rglob("*")):
        if not path.is_symlink():
            path.chmod(0o755 if path.stat().st_mode & 0o100 else 0o644)
