import sys
from contextlib import suppress

_OPEN_FILES = 65_536


def allow_many_connections() -> None:
    """Each viewer is an open file, and a process usually starts with leave for only 1,024 (macOS: 256)."""
    if sys.platform == "win32":
        return
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = _OPEN_FILES if hard == resource.RLIM_INFINITY else min(hard, _OPEN_FILES)
    if 0 < soft < wanted:
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))
