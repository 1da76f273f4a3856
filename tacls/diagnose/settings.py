"""Settings, from `tacls.toml` and from an editor or the command line."""

import os
from collections.abc import Mapping
from typing import Any, NamedTuple

from tacls.read.document import Document
from tacls.read.files.decoding import read_file
from tacls.read.front_end import Lessons
from tacls.read.languages import language_of
from tacls.represent.ir.conventions import CHOICES, NONE_CHOSEN, Conventions, Preferences
from tacls.support.errors import TaclsError
from tacls.support.words import one_of, unknown

FILE_NAME = "tacls.toml"
OFF = "off"
_EDITOR_ONLY = ("python", "trace", "iterationTable")


class Settings(NamedTuple):
    rules: Mapping[str, str] = {}  # severities that differ from the default, or `off`
    hover_analyses: tuple[str, ...] = ("live", "reaching", "available", "busy", "constants")
    inlay_analysis: str = OFF
    lessons: Lessons = ()  # spellings of TAC, the most important first
    problems: tuple[str, ...] = ()  # each names a setting that was ignored
    conventions: Conventions = NONE_CHOSEN
    practice: bool = False  # hide what would give an exercise's answer away

    def severity(self, code: str) -> str:
        from tacls.diagnose.catalog import ADVICE, RULES, WARNINGS  # every command reads settings, but few need rules

        if self.practice and RULES[code] in (*WARNINGS, *ADVICE):  # a dead store shows what is not live, and so on
            return OFF
        return self.rules.get(code) or RULES[code].severity

    def document_of(self, name: str, text: str, language: str | None, flags: Conventions) -> Document:
        """Without a `language`, the file's name and its text decide."""
        language = language or language_of(name, text, self.lessons)
        return Document.of(text, language, self.lessons, Preferences(self.conventions, flags))

    def overridden(self, table: object, origin: str) -> "Settings":
        """With the values of a nested table. A wrong one costs only itself; null leaves a setting alone."""
        if not isinstance(table, Mapping):
            return self if table is None else self.with_problem(f"{origin}: expected a table of settings")
        settings = self
        for key, value in _flattened(table, ""):
            try:
                settings = settings._with(key, value)
            except (ValueError, TaclsError) as error:
                settings = settings.with_problem(f"{origin}: {key}: {error}")
        own = settings.lessons[len(self.lessons) :]
        return settings._replace(lessons=own + self.lessons)

    def with_problem(self, problem: str) -> "Settings":
        return self._replace(problems=(*self.problems, problem))

    def _with(self, key: str, value: object) -> "Settings":
        from tacls.analyse.catalog import ANALYSES
        from tacls.diagnose.catalog import RULES
        from tacls.diagnose.rule import SEVERITIES

        section, _, name = key.partition(".")
        if value is None or section in _EDITOR_ONLY:
            return self
        if section == "rules" and name:
            choice = one_of("severity", str(value), (*SEVERITIES, OFF))
            return self._replace(rules={**self.rules, one_of("rule", name, RULES): choice})
        if section == "notation" and name:
            from tacls.read.tac.notation.teaching import check_lesson

            check_lesson(name, value)
            return self._replace(lessons=(*self.lessons, (name, str(value))))
        if key == "hover.analyses":
            if not isinstance(value, list):
                raise ValueError('Expected a list, such as ["live", "reaching"].')
            return self._replace(hover_analyses=tuple(one_of("analysis", str(each), ANALYSES) for each in value))
        if key in ("inlayHints.analysis", "inlay-hints.analysis"):
            return self._replace(inlay_analysis=one_of("analysis", str(value), (*ANALYSES, OFF)))
        if key == "practice":
            if not isinstance(value, bool):
                raise ValueError("Expected true or false.")
            return self._replace(practice=value)
        if key in CHOICES:
            chosen = Conventions(**{key: one_of("choice", str(value), CHOICES[key])}, order=(), constants=())
            return self._replace(conventions=chosen.over(self.conventions))
        known = ("rules.CODE", "hover.analyses", "inlayHints.analysis", "notation.SPELLING", "practice", *CHOICES)
        raise ValueError(unknown("setting", key, known))


def _flattened(table: Mapping[str, Any], prefix: str) -> list[tuple[str, object]]:
    found: list[tuple[str, object]] = []
    for key, value in table.items():
        nested = isinstance(value, Mapping) and not prefix
        found += _flattened(value, f"{key}.") if nested else [(prefix + key, value)]
    return found


def settings_for(path: str) -> Settings:
    """From the nearest `tacls.toml` above a file."""
    folder = os.path.dirname(os.path.abspath(path))
    while not os.path.isfile(found := os.path.join(folder, FILE_NAME)):
        if folder == os.path.dirname(folder):
            return Settings()
        folder = os.path.dirname(folder)
    try:
        return settings_in(read_file(found).text, found)
    except TaclsError as error:
        return Settings().with_problem(str(error))


def settings_in(text: str, origin: str) -> Settings:
    import tomllib

    try:
        return Settings().overridden(tomllib.loads(text), origin)
    except (ValueError, RecursionError) as error:
        return Settings().with_problem(f"{origin}: {error}")
