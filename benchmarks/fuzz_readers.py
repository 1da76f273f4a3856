"""Fuzzes one reader of users' text, without the pipeline behind it. Needs `pip install -e '.[fuzz]'`.

python -m benchmarks.fuzz_readers READER FOLDER [TEXTS]

It stops after that many different texts. A refusal is fine. Any other exception, a logged fault or a hang is saved in
FOLDER/faults, once for each place in the code, and the run goes on. A parser reuses its work on the text before,
as in an editor, so that text is saved too.
"""

import gc
import logging
import os
import signal
import sys
import time
import traceback
from collections.abc import Callable
from functools import partial
from importlib import import_module
from pathlib import Path
from types import FunctionType

import atheris

from benchmarks.mutation import mutated
from benchmarks.readers import PROJECT, READERS, Reader
from tacls.support.errors import TaclsError
from tests.helpers.behaviour import Raising

_HANG_SECONDS = 5  # of processor time


class Hang(BaseException):
    """Not an `Exception`, so that tacls cannot contain it."""


def _interrupt(*_: object) -> None:
    raise Hang


class Run:
    def __init__(self, read: Callable[[bytes], object], folder: Path, wanted: int) -> None:
        self._read, self._folder, self._wanted = read, folder, wanted
        self._seen: set[bytes] = set()
        self._faults: set[str] = set()
        self._last = b""

    def attempt(self, data: bytes) -> None:
        if data in self._seen:
            return
        self._seen.add(data)
        signal.setitimer(signal.ITIMER_PROF, _HANG_SECONDS)
        try:
            self._read(data)
        except TaclsError:
            pass
        except (Exception, Hang) as error:
            self._save(data, error)
        signal.setitimer(signal.ITIMER_PROF, 0)
        self._last = data
        if len(self._seen) == self._wanted:
            print(f"{self._wanted:,} texts, {len(self._faults)} faults, {time.process_time():.0f} s", flush=True)
            os._exit(bool(self._faults))  # libFuzzer never returns

    def _save(self, data: bytes, error: BaseException) -> None:
        place = traceback.extract_tb(error.__traceback__)[-1]
        name = f"{type(error).__name__}-{Path(place.filename).stem}-{place.lineno}"
        if name not in self._faults:
            self._faults.add(name)
            (self._folder / name).write_bytes(data)
            (self._folder / f"{name}.before").write_bytes(self._last)
            (self._folder / f"{name}.log").write_text("".join(traceback.format_exception(error)), errors="replace")


def _guide_by(reader: Reader) -> None:
    """The fuzzer follows only the reader's own code. Following all of tacls would take three times as long."""
    paths = [path.relative_to(PROJECT) for pattern in reader.sources for path in PROJECT.glob(pattern)]
    modules = {".".join(path.with_suffix("").parts) for path in paths if path.suffix == ".py"}
    for module in modules:
        import_module(module)
    for each in gc.get_objects():
        if isinstance(each, FunctionType) and each.__module__ in modules:
            atheris.instrument_func(each)


def main() -> None:
    name, folder, *wanted = sys.argv[1:]
    reader, texts, faults = READERS[name], Path(folder, "texts"), Path(folder, "faults")
    for each in (texts, faults):
        each.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(reader.seeds()):
        (texts / f"seed{number}").write_bytes(seed)
    _guide_by(reader)
    logging.getLogger("tacls").handlers = [Raising()]
    signal.signal(signal.SIGPROF, _interrupt)
    run = Run(reader.read, faults, int(wanted[0]) if wanted else 200_000)
    options = [sys.argv[0], str(texts), f"-max_len={reader.longest}", f"-artifact_prefix={faults}/"]
    atheris.Setup(options, run.attempt, custom_mutator=partial(mutated, reader.words()))
    atheris.Fuzz()


if __name__ == "__main__":
    main()
