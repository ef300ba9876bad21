"""The `community-kb` command. Its file commands run without Django; the rest are Django's own."""

import os
import sys
from importlib import import_module

from community_kb.cli.interrupts import INTERRUPTED, stopping_at_once

_FILE_COMMANDS = ("analyze", "convert", "validate")
_USAGE = """\
usage: community-kb COMMAND [OPTIONS]

  serve      run the web app, the broker, a worker and the scheduler
  analyze    find the minimal core of the rules in a file
  convert    write a file, or only its core, in another format
  validate   judge a file of orders by the rules of a model
  token      print a new API token for a user
  appoint    make a user an owner of a knowledge base
  recheck    tell whether each release has the rules that a whole merge gives
  backup     write the whole database to one file
  restore    fill an unused database from a backup
  run        run one process of a larger site: web, worker or scheduler
  help       list Django's management commands, which also work here

Each command takes --help."""


def main() -> int:
    command, *arguments = sys.argv[1:] or ["--help"]
    if command in ("-h", "--help", "--version"):
        print(
            import_module("importlib.metadata").version("community-kb") if command == "--version" else _USAGE
        )
        return 0
    if command in _FILE_COMMANDS:
        return _run_file_command(command, arguments)
    return _run_django_command()


def _run_django_command() -> int:
    from community_kb.runtime.environment import BadSettingError

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "community_kb.settings")
    try:
        import_module("django.core.management").execute_from_command_line(["community-kb", *sys.argv[1:]])
    except BadSettingError as error:
        print(error, file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return INTERRUPTED
    return 0


def _run_file_command(command: str, arguments: list[str]) -> int:
    """Python exits with 1 after an uncaught exception, and here 1 means that a check found something."""
    try:
        with stopping_at_once():
            code: int = import_module(f"community_kb.cli.{command}").run(arguments)
            sys.stdout.flush()
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        # The reader, such as `head`, has seen enough. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except Exception:
        sys.excepthook(*sys.exc_info())
        return os.EX_SOFTWARE
    return code
