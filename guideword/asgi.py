import os

import django

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "guideword.settings")
django.setup(set_prefix=False)

from guideword.handler import Handler  # noqa: E402 (it imports models)

application = Handler()
