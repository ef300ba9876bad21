"""The product's own settings, with a data folder that is thrown away.

Nothing from the developer's own site applies. TEST_DATABASE_URL puts the tests on another database.
"""

import atexit
import os
import shutil
import tempfile

from testbed.site import SETTINGS

for name in [name for name in os.environ if name.startswith(SETTINGS)]:
    del os.environ[name]
os.environ["DATABASE_URL"] = os.environ.get("TEST_DATABASE_URL", "")
os.environ["COMMUNITY_KB_DATA"] = tempfile.mkdtemp(prefix="kb-tests-")
atexit.register(shutil.rmtree, os.environ["COMMUNITY_KB_DATA"], ignore_errors=True)

from community_kb.settings import *  # noqa: E402, F403

# Otherwise every new test client would list all static files first.
WHITENOISE_AUTOREFRESH = True
# Webhooks can be added for it. No worker runs that would call it.
WEBHOOK_HOSTS = ["127.0.0.1:9"]
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):  # noqa: F405
    # A file, as in production. Threads would not share a database in memory in the same way.
    DATABASES["default"]["TEST"] = {"NAME": DATA_FOLDER / "test.sqlite3"}  # noqa: F405
