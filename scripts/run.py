"""Sets up .venv from the lock files, and runs something in it. It needs only Python, on any system.

python scripts/run.py start [OPTIONS]      guideword serve
python scripts/run.py test [OPTIONS]       pytest
python scripts/run.py GROUPS COMMAND...    any command; GROUPS is "run" or "run test lint"
python scripts/run.py uv ARGUMENTS...      uv, which is installed into .tools/ where it is missing
"""

import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NoReturn

ROOT = Path(__file__).resolve().parent.parent
VENV, TOOLS = ROOT / ".venv", ROOT / ".tools"
PROGRAMS = "Scripts" if sys.platform == "win32" else "bin"
SHORTCUTS = {"start": ["run", "guideword", "serve"], "test": ["run test", "pytest"]}


def uv() -> str:
    folders = os.pathsep.join([os.environ.get("PATH", ""), str(TOOLS / PROGRAMS), str(TOOLS / "bin")])
    if not shutil.which("uv", path=folders):
        print(f"Installing uv into {TOOLS}", file=sys.stderr)
        install = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "uv"]
        # Debian and Ubuntu ship venv and pip separately, so either may be the one that is there.
        if subprocess.run([sys.executable, "-m", "venv", TOOLS], capture_output=True).returncode == 0:
            subprocess.run([TOOLS / PROGRAMS / "python", *install], stdout=sys.stderr)
        else:
            shutil.rmtree(TOOLS, ignore_errors=True)
            subprocess.run([sys.executable, *install, "--target", TOOLS], stdout=sys.stderr)
    found = shutil.which("uv", path=folders)
    return found or sys.exit("Could not install uv. Install it, or python3-venv, and try again.")


def install(group: str) -> None:
    """Stamped, so that later starts need no network."""
    lock, stamp = ROOT / "requirements" / f"{group}.txt", VENV / f"{group}.stamp"
    wanted = hashlib.sha256(bytes(ROOT) + (ROOT / "pyproject.toml").read_bytes() + lock.read_bytes()).digest()
    if stamp.exists() and stamp.read_bytes() == wanted:
        return
    print(f'Installing the "{group}" packages into .venv', file=sys.stderr)
    if not VENV.is_dir():
        call(uv(), "venv", "--quiet", "--python", ">=3.11", VENV)
    call(uv(), "pip", "install", "--quiet", "--compile-bytecode", "--python", VENV, "-r", lock, "-e", ROOT)
    stamp.write_bytes(wanted)


def call(*command: "str | Path") -> None:
    if status := subprocess.call(command):
        sys.exit(status)


def become(program: str, *arguments: str) -> NoReturn:
    found = shutil.which(program) or sys.exit(f"There is no program “{program}”.")
    if sys.platform != "win32":
        os.execv(found, [found, *arguments])
    # On Windows, exec would give the prompt back while the program runs.
    child = subprocess.Popen([found, *arguments])
    while True:
        try:
            sys.exit(child.wait())
        except KeyboardInterrupt:
            continue


def main(first: str = "", *rest: str) -> NoReturn:
    os.environ.pop("VIRTUAL_ENV", None)
    # Many container images set this. Every start would then compile every library again.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    if first == "uv":
        become(uv(), *rest)
    groups, *command = [*SHORTCUTS.get(first, [first]), *rest]
    if not command:
        sys.exit(__doc__)
    for group in groups.split():
        install(group)
    call(VENV / PROGRAMS / "python", ROOT / "scripts" / "compile_translations.py")
    os.environ["PATH"] = os.pathsep.join([str(VENV / PROGRAMS), os.environ.get("PATH", "")])
    if first == "test":
        os.chdir(ROOT)
        # The tests read and write text without naming its encoding, which on Windows is not UTF-8.
        os.environ["PYTHONUTF8"] = "1"
    become(*command)


if __name__ == "__main__":
    main(*sys.argv[1:])
