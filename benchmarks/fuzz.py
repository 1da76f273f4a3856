"""Fuzzes a parser and everything behind it. Needs `pip install -e '.[fuzz]'`.

python -m benchmarks.fuzz tac|toy|bril FOLDER -max_total_time=600
"""

import logging
import re
import sys
from contextlib import suppress
from functools import partial
from pathlib import Path

import atheris

from benchmarks.mutation import mutated

with atheris.instrument_imports(include=["tacls.read", "tacls.represent.ir"]):
    import tacls.read.tac.program  # noqa: F401  (a reader is otherwise loaded late, and so would not be watched)
    from tests.helpers.behaviour import Raising
    from tests.helpers.exercise import exercise
    from tests.helpers.programs import GENERATORS, plain_statements
    from tests.helpers.programs.notations import in_random_notation
    from tests.read.tac.test_spellings import SPELLINGS

PROJECT = Path(__file__).parent.parent


def main() -> None:
    language, folder, *flags = sys.argv[1:]
    grammar = (PROJECT / "grammars" / f"{language}.lark").read_text()
    words = [word.encode() for word in re.findall(r'"([^"\s]+)"', grammar)] + [b"\n", b"0", b"-1", b"0.5", b"'a'"]
    Path(folder).mkdir(exist_ok=True)
    seeds = [GENERATORS[language](seed) for seed in range(10)]
    seeds += [example.read_text() for example in (PROJECT / "examples").glob(f"*.{language}")]
    seeds += ["\n".join(spellings) for spellings in SPELLINGS.values() if language == "tac"]
    seeds += [in_random_notation(plain_statements(seed), seed) for seed in range(30) if language == "tac"]
    for number, text in enumerate(seeds):
        Path(folder, f"seed{number}").write_text(text)

    def attempt(data: bytes) -> None:
        with suppress(UnicodeDecodeError):
            exercise(data.decode(), language)

    logging.getLogger("tacls").handlers = [Raising()]
    options = ["-timeout=30", "-max_len=600", f"-artifact_prefix={folder}/", *flags]
    atheris.Setup([sys.argv[0], folder, *options], attempt, custom_mutator=partial(mutated, words))
    atheris.Fuzz()


if __name__ == "__main__":
    main()
