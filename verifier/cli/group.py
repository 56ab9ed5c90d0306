"""The command group: the default command, notices, and the exit status of every ending."""

import logging
import os
import sys
import traceback
from enum import IntEnum
from typing import Any, NoReturn

import click

from verifier.errors import InputError, InternalError


class Status(IntEnum):
    """The exit statuses that scripts rely on."""

    OK = 0
    BIASED = 1
    BAD_INPUT = 2
    INCOMPLETE = 3
    INTERNAL_ERROR = 70
    BROKEN_PIPE = 141


_BY_VERDICT = {
    "uniform": Status.OK,
    "consistent": Status.OK,
    "biased": Status.BIASED,
    "incomplete": Status.INCOMPLETE,
}


def exit_with(verdict: str) -> NoReturn:
    """End the command with the status of a verdict."""
    raise click.exceptions.Exit(_BY_VERDICT[verdict])


class _Notices(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        message = record.getMessage()
        print(message if message.startswith("Warning") else f"Note: {message}", file=sys.stderr)


class VerifyGroup(click.Group):
    """Left alone, Python and Click end many failures with status 1, which here means "biased"."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if args and args[0].startswith("-") and args[0] not in ("-h", "--help", "--version"):
            if args[0] == "--json" and args[1:2] and args[1] in self.commands:
                args = [args[1], "--json", *args[2:]]
            else:
                args = ["sweep", *args]
        return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        logger, notices = logging.getLogger("verifier"), _Notices()
        logger.setLevel(logging.INFO)
        logger.addHandler(notices)
        try:
            return super().invoke(ctx)
        except (click.UsageError, click.exceptions.Exit):
            raise
        except InputError as error:
            status, message = Status.BAD_INPUT, f"Error: {error}"
        except MemoryError:
            status, message = Status.BAD_INPUT, "Error: out of memory. Ask for something smaller."
        except KeyboardInterrupt:
            status, message = Status.INCOMPLETE, "Interrupted: incomplete, with no verdict."
        except BrokenPipeError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            raise click.exceptions.Exit(Status.BROKEN_PIPE) from None
        except BaseException as error:
            cause = str(error) if isinstance(error, InternalError) else traceback.format_exc()
            status = Status.INTERNAL_ERROR
            message = f"Internal error, so there is no verdict. Please report it.\n{cause}"
        finally:
            logger.removeHandler(notices)
        click.echo(message, err=True)
        raise click.exceptions.Exit(status)
