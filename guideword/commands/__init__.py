"""Each module has `register(commands)`, which adds its subcommands and sets their `run`."""

import argparse
from typing import Any, TypeAlias

Commands: TypeAlias = "argparse._SubParsersAction[Any]"
