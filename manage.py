#!/usr/bin/env python
"""Django's usual entry point, on the same data folder as the `guideword` command."""

import os
import sys

from django.core.management import execute_from_command_line

if __name__ == "__main__":
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "guideword.settings")
    execute_from_command_line(sys.argv)
