"""The progress of a batch on the terminal."""

from collections.abc import Mapping

from rich import progress

from axode.batch.run import Batch, Options, run_batch
from axode.cli.display import console
from axode.design.sources import Source
from axode.errors import printable

MOST_FAILURES_SHOWN = 20


def shown_batch(source: Source, keys: Mapping[str, object], options: Options) -> Batch:
    errors = console(errors=True)
    columns = (
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeRemainingColumn(),
        "left",
    )
    with progress.Progress(
        *columns, console=errors, transient=True, disable=not errors.is_terminal
    ) as bar:
        task = bar.add_task("", total=None)

        def observe(batch: Batch, row: Mapping[str, str]) -> None:
            bar.update(task, total=batch.total, advance=1)
            if row["status"] != "ok" and batch.failed <= MOST_FAILURES_SHOWN:
                errors.print(printable(row["reason"]), soft_wrap=True)

        batch = run_batch(source, keys, options, observe)
    for line in (*batch.notes, f"{batch} See {printable(str(batch.summary))} and index.html."):
        console().print(line, soft_wrap=True)
    return batch
