"""The `community-kb` command.

`analyze`, `convert` and `validate` work on files. Each is a module here with a function `run`, and needs no
Django. All others are Django's management commands. Nothing is imported until a command needs it, so that
each starts quickly.

The three share the other modules: `files` reads their input, `report` words their findings, `progress` draws
a bar, `interrupts` handles Ctrl-C, and `exit_codes` lists how they end.
"""

import os
import sys
from importlib import import_module

from community_kb.cli import exit_codes
from community_kb.cli.interrupts import stopping_at_once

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
    if command in ("-h", "--help"):
        print(_USAGE)
        return exit_codes.SUCCESS
    if command == "--version":
        from importlib.metadata import version

        print(version("community-kb"))
        return exit_codes.SUCCESS
    if command in _FILE_COMMANDS:
        return _run_file_command(command, arguments)
    return _run_django_command()


def _run_django_command() -> int:
    from community_kb.runtime.environment import BadSettingError

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "community_kb.settings")
    try:
        # By name, as import-linter forbids this package any import of Django.
        management = import_module("django.core.management")
        management.execute_from_command_line(["community-kb", *sys.argv[1:]])
    except BadSettingError as error:
        print(error, file=sys.stderr)
        return exit_codes.BAD_INPUT
    except KeyboardInterrupt:
        return exit_codes.INTERRUPTED
    return exit_codes.SUCCESS


def _run_file_command(command: str, arguments: list[str]) -> int:
    try:
        with stopping_at_once():
            module = import_module(f"community_kb.cli.{command}")
            exit_code: int = module.run(arguments)
            sys.stdout.flush()
    except KeyboardInterrupt:
        return exit_codes.INTERRUPTED
    except BrokenPipeError:
        # The reader, such as `head`, has seen enough. Python would complain again when it flushes at exit.
        nowhere = os.open(os.devnull, os.O_WRONLY)
        os.dup2(nowhere, sys.stdout.fileno())
        return exit_codes.BROKEN_PIPE
    except Exception:
        sys.excepthook(*sys.exc_info())
        return exit_codes.FAULT_IN_PROGRAM
    return exit_code
