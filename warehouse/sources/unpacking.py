"""Files inside gzip and zip, with their size checked before they are held in memory."""

import gzip
import io
import lzma
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import PurePath

from warehouse.sources.context import Context

DAMAGE = (OSError, EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, ValueError)
_CHUNK = 1 << 22
_SKIPPED_NAMES = ("readme", "license", "licence", "copying", "notice", "changelog", "citation")
_SKIPPED_SUFFIXES = (
    ".md", ".rst", ".yml", ".yaml", ".duckdb", ".wal", ".lock", ".log", ".pdf", ".doc", ".docx",
    ".png", ".jpg", ".jpeg", ".py", ".r", ".sql", ".sh", ".tmp", ".part", ".crdownload", ".bak",
)  # fmt: skip


def is_beside_data(path: PurePath) -> bool:
    """Whether a file found in a folder or a zip is hidden, a lock, or no table by its name."""
    name = path.name.lower()
    return (
        any(part.startswith((".", "~$", "__MACOSX")) for part in path.parts)
        or name in ("thumbs.db", "desktop.ini", "makefile")
        or name.split(".")[0] in _SKIPPED_NAMES
        or name.endswith(_SKIPPED_SUFFIXES)
    )


def damaged(context: Context, what: str) -> Exception:
    return context.refusal(None, f"the {what} is cut off or damaged.", "Download or copy it again.")


def gunzip(data: bytes, context: Context) -> bytes:
    """Measured first without keeping anything: gzip's own size field wraps at 4 GB and can lie."""
    try:
        size, chunks = 0, []
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
            while chunk := stream.read(_CHUNK):
                size += len(chunk)
                if size > context.limits.file_bytes:
                    raise context.past_limit("file_bytes", f"it unpacks to {size:,} bytes or more")
                chunks.append(chunk)
                if size > 32 * _CHUNK:
                    chunks.clear()
        return b"".join(chunks) if size <= 32 * _CHUNK else gzip.decompress(data)
    except DAMAGE:
        raise damaged(context, "gzip file") from None


def open_zip(data: bytes, context: Context) -> zipfile.ZipFile:
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except (*DAMAGE, NotImplementedError):
        raise damaged(context, "zip file or workbook") from None
    # The declared sizes can be trusted: zipfile never gives more than they say.
    size = sum(member.file_size for member in archive.infolist())
    if size > context.limits.file_bytes:
        raise context.past_limit("file_bytes", f"it unpacks to {size:,} bytes")
    return archive


def member_chunks(archive: zipfile.ZipFile, name: str, context: Context) -> Iterator[bytes]:
    try:
        with archive.open(name) as stream:
            while chunk := stream.read(_CHUNK):
                yield chunk
    except DAMAGE:
        raise damaged(context, "zip file or workbook") from None
    except RuntimeError:
        raise context.refusal(
            name, "it is encrypted, or packed in a way that cannot be read.", "Unpack it first."
        ) from None


def data_members(archive: zipfile.ZipFile) -> list[str]:
    names = {member.filename for member in archive.infolist() if not member.filename.endswith("/")}
    return sorted(name for name in names if not is_beside_data(PurePath(name)))
