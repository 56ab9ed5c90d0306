"""``verify chain``."""

import click

from verifier.cli import options
from verifier.cli.group import exit_with
from verifier.cli.output import print_json
from verifier.errors import InputError
from verifier.reporting.chains import chain_blocks
from verifier.reporting.terminal import show
from verifier.search.single import chain


@click.command("chain")
@options.sampler
@options.degrees
@options.engine
@options.max_states
@options.as_json
def chain_command(
    *,
    space: str,
    directed: bool | None,
    method: str,
    labelling: str,
    metropolis: bool,
    node_degrees: str | None,
    edge_degrees: str | None,
    engine: str,
    max_states: int,
    as_json: bool,
) -> None:
    """Build and analyze the exact chain of one degree sequence."""
    if node_degrees is None or edge_degrees is None:
        raise InputError("Give both --node-degrees and --edge-degrees.")
    result = chain(
        space,
        node_degrees,
        edge_degrees,
        method=method,
        labelling=labelling,
        metropolis=metropolis,
        directed=directed,
        engine=engine,
        max_states=max_states,
    )
    if as_json:
        print_json(result.to_json())
    result.require_states()
    if not as_json:
        show(chain_blocks(result))
    exit_with(result.verdict)
