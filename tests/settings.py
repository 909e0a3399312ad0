"""The real settings, on a data folder that is thrown away."""

import atexit
import os
import shutil
import tempfile

os.environ["GUIDEWORD_HOME"] = tempfile.mkdtemp(prefix="guideword-tests-")
atexit.register(shutil.rmtree, os.environ["GUIDEWORD_HOME"], ignore_errors=True)
# A DATABASE_URL in the shell may be a real database, so tests take theirs from a variable of their own.
os.environ["DATABASE_URL"] = os.environ.get("TEST_DATABASE_URL", "")

from guideword.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Each test client loads the middleware anew, and would list every static file.
WHITENOISE_AUTOREFRESH = True
