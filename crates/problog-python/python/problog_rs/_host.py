"""The world outside a program. The native module calls these methods."""

from __future__ import annotations

import os
import sys
import warnings

from .errors import ProbLogWarning

#: A file's name as it was first spelt, and what it held.
File = tuple[str, bytes]


class Host:
    """It keeps each file as it was first read, so a copy of the program needs none of them."""

    def __init__(self, allows_files: bool) -> None:
        self.allows_files = allows_files
        self._names: dict[str, str] = {}
        self._consulted: dict[tuple[str, str], File] = {}

    def write(self, text: str) -> None:
        sys.stdout.write(text)

    def write_error(self, text: str) -> None:
        sys.stderr.write(text)

    def warn(self, message: str, place: tuple[str, int] | None) -> None:
        file, line = place or ("<program>", 0)
        warnings.warn_explicit(message, ProbLogWarning, file, line)

    def open(self, path: str | os.PathLike[str]) -> File:
        """A file keeps its first name, so that it is loaded once however it is spelt."""
        name = os.fspath(path)
        if not os.path.isfile(name) and os.path.isfile(name + ".pl"):
            name += ".pl"
        with open(name, "rb") as stream:
            contents = stream.read()
        real = os.path.realpath(name)
        # After a change of directory, another file may have had this name.
        is_taken = real not in self._names and name in self._names.values()
        return self._names.setdefault(real, real if is_taken else name), contents

    def locate(self, path: str, asker: str) -> str:
        if not self.allows_files:
            raise PermissionError("file access is turned off")
        return os.path.join(os.path.dirname(asker), path)

    def consult(self, path: str, asker: str) -> File:
        if path.endswith(".py"):
            raise PermissionError("a program cannot run Python files; use Program.define")
        if (path, asker) not in self._consulted:
            self._consulted[path, asker] = self.open(self.locate(path, asker))
        return self._consulted[path, asker]

    def mark(self) -> int:
        return len(self._consulted)

    def forget_since(self, mark: int) -> None:
        """After a load has failed, its files are read again, since they may have been mended."""
        for key in list(self._consulted)[mark:]:
            del self._consulted[key]
