"""Installs Linux packages, with the user's consent."""

import os
import shutil
import subprocess
import sys

_INSTALL = {
    "apt-get": ["apt-get", "install", "-y", "--no-install-recommends"],
    "dnf": ["dnf", "install", "-y"],
    "zypper": ["zypper", "--non-interactive", "install"],
    "pacman": ["pacman", "-S", "--needed", "--noconfirm"],
}


def say(text: str) -> None:
    """Print on standard error, since standard output may be a table on its way to a file."""
    print(text, file=sys.stderr, flush=True)


def offer_to_install(need: str, packages: dict[str, list[str]]) -> bool:
    """Install packages if the user agrees, and return whether they were installed.

    `packages` has the names for each package manager. Root is not asked.
    """
    manager = next((name for name in packages if shutil.which(name)), None)
    if manager is None:
        say(f"{need} {', '.join(next(iter(packages.values())))}. Install their equivalents.")
        return False
    is_root = sys.platform != "win32" and os.geteuid() == 0
    prefix = [] if is_root else ["sudo"]
    command = [*prefix, *_INSTALL[manager], *packages[manager]]
    say(f"{need} {', '.join(packages[manager])}.")
    if not is_root and not (shutil.which("sudo") and _agrees(command)):
        say(f"To install them:\n    {subprocess.list2cmdline(command)}")
        return False
    quiet = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
    if manager == "apt-get":
        subprocess.call([*prefix, "apt-get", "update", "-qq"], stdout=sys.stderr)
    return subprocess.call(command, stdout=sys.stderr, env=quiet) == 0


def _agrees(command: list[str]) -> bool:
    if not sys.stdin.isatty():
        return False
    say(f"Run `{subprocess.list2cmdline(command)}` now? [Y/n]")
    answer = sys.stdin.readline()
    return bool(answer) and answer.strip().lower() in ("", "y", "yes")
