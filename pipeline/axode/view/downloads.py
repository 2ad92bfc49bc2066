"""A checked design's files in one format, made in memory."""

import io
import zipfile

from axode.errors import OutputError
from axode.export.formats import PICTURES, Exporter
from axode.model.job import Job


def download(job: Job, format: str, part: str | None, force: bool) -> tuple[str, bytes]:
    """A file's name and content. Several files come as one ZIP."""
    if not (job.ok or force or format in PICTURES):
        raise OutputError("A check fails. Mend it, or tick the box to have the parts anyway.")
    outputs = list(Exporter(job).outputs([format]))
    chosen = [each for each in outputs if part in each.parts] or outputs
    files = {each.file: each.content for each in chosen if isinstance(each.content, bytes)}
    if not files:
        raise OutputError(f"There is no {format.upper()}. {chosen[0].content!s}")
    if len(files) == 1:
        return files.popitem()
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return f"{job.name}-{format}.zip", buffer.getvalue()
