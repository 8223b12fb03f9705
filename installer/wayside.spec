# PyInstaller's recipe. `python3 installer/run.py package` runs it.
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules, copy_metadata

root = Path(SPECPATH).parent
sys.path.insert(0, str(root))

data = [
    (str(path), str(path.parent.relative_to(root)))
    for path in (root / "resources").rglob("*")
    if path.is_file() and path.suffix not in (".py", ".pyc")
]
# Commands, tables, sheets and panels are imported by name, when they are first needed.
modules = [name for top in ("app", "widgets", "export", "model") for name in collect_submodules(top)]
metadata = copy_metadata("wayside")  # it looks up its own version
analysis = Analysis(
    [str(root / "app" / "__main__.py")],
    pathex=[str(root)],
    datas=[*data, (str(root / "docs"), "resources/manual"), *metadata, *collect_data_files("docx")],
    # python-docx reaches its templates through its own folders, so those must exist.
    module_collection_mode={"docx": "pyz+py"},
    hiddenimports=modules,
    excludes=[
        *("tkinter", "readline", "pytest", "hypothesis", "mypy", "setuptools"),
        *("matplotlib", "pandas", "scipy", "ezdxf.addons"),
    ],
)
# The GTK theme would bring the whole of GTK with it.
analysis.binaries = [entry for entry in analysis.binaries if "libqgtk" not in entry[0]]
if sys.platform == "linux":
    # These must match the machine's graphics driver and desktop, so they are the system's own.
    analysis.exclude_system_libraries(
        ["libpython*", "libssl*", "libcrypto*", "libffi*", "libbz2*", "liblzma*", "libexpat*"]
    )
Path(workpath, "binaries.txt").write_text("\n".join(entry[1] for entry in analysis.binaries))

archive = PYZ(analysis.pure)
options = {"exclude_binaries": True, "upx": False}
if sys.platform == "win32":
    options["icon"] = str(root / "build" / "wayside.ico")
programs = [EXE(archive, analysis.scripts, name="wayside", **options)]
if sys.platform == "win32":
    # The shortcut and the file association use this one, which opens no console.
    programs.append(EXE(archive, analysis.scripts, name="wayside-editor", console=False, **options))
COLLECT(*programs, analysis.binaries, analysis.datas, name="wayside", upx=False)
