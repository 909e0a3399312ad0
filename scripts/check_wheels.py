"""Fails unless every locked package has a wheel for Windows and macOS, so that a laptop needs no compiler."""

import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# Not Windows for Arm, for which Typst and psycopg have none. It runs the x64 build of Python.
PLATFORMS = ("x86_64-pc-windows-msvc", "aarch64-apple-darwin", "x86_64-apple-darwin")


def lacking(platform: str) -> str:
    """What uv says is missing, or nothing."""
    with tempfile.TemporaryDirectory() as target:
        command = [
            sys.executable,
            str(ROOT / "scripts" / "run.py"),
            "uv",
            "pip",
            "install",
            "--dry-run",
            "--quiet",
        ]
        command += ["--python", sys.executable, "--target", target, "--only-binary", ":all:", "--no-deps"]
        command += [
            "--python-platform",
            platform,
            "--python-version",
            "3.12",
            "-r",
            str(ROOT / "requirements/run.txt"),
        ]
        done = subprocess.run(command, capture_output=True, text=True)
    return done.stderr or "uv failed" if done.returncode else ""


if __name__ == "__main__":
    problems = {platform: lacking(platform) for platform in PLATFORMS}
    for platform, problem in problems.items():
        print(f"{platform}: {problem or 'every package has a wheel'}")
    sys.exit(any(problems.values()))
