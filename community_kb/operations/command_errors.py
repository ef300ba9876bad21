"""How a command reports what an operator can put right."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

from django.conf import settings
from django.core.management.base import CommandError
from django.db import DatabaseError

from community_kb.operations.backups import BackupError
from community_kb.runtime.refusals import RefusalError


@contextmanager
def in_one_line(subject: object) -> Iterator[None]:
    """Turns the errors that an operator can put right into one line, with no traceback.

    `subject` is the file, folder or knowledge base that the command is working on.
    """
    try:
        yield
    except DatabaseError as error:
        source = "DATABASE_URL" if os.environ.get("DATABASE_URL") else settings.DATABASES["default"]["NAME"]
        first_line, _, _ = str(error).partition("\n")
        raise CommandError(f"The database cannot be used. Check {source}. It said: {first_line}") from None
    except OSError as error:
        raise CommandError(f"{subject}: {error.strerror or error}.") from None
    except RefusalError as error:
        raise CommandError(str(error)) from None
    except BackupError as error:
        raise CommandError(f"{subject}: {error}") from None
