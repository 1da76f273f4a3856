"""Files as people save them."""

import codecs
import os

import pytest

from tests.commands import output, tacls

PROGRAMS = {
    "tac": "# {note}\nread a\nx = 6 * 7\nL1: y = a - x\nif y > 99 goto L1\nprint y\n",
    "toy": "// {note}\na = input();\nx = 6 * 7;\nprint(a - x);\n",
    "bril": "# {note}\n@main {{\n  a: int = const -6;\n  x: int = mul a a;\n  print x;\n}}\n",
}
SAVINGS = {
    "utf-8 with a mark": ("注释", lambda text: codecs.BOM_UTF8 + text.encode()),
    "utf-16": ("注释", lambda text: text.encode("utf-16")),
    "utf-16 without a mark": ("note", lambda text: text.encode("utf-16-be")),
    "gbk": ("中文注释", lambda text: text.encode("gbk")),
    "latin-1": ("déjà vu", lambda text: text.encode("latin-1")),
    "crlf": ("note", lambda text: text.replace("\n", "\r\n").encode()),
    "cr": ("note", lambda text: text.replace("\n", "\r").encode()),
    "no final newline": ("note", lambda text: text.rstrip().encode()),
    "form feed in a comment": ("a\fb\u2028c", str.encode),
}


def check(path):
    return output("check", path, "--format", "json")


@pytest.mark.parametrize("language", PROGRAMS)
@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("command", [("opt", "--write"), ("check", "--fix")], ids=" ".join)
def test_a_file_reads_like_a_clean_one_and_is_written_back_as_it_was_saved(language, saving, command, tmp_path):
    note, save = SAVINGS[saving]
    path, text = tmp_path / f"program.{language}", PROGRAMS[language].format(note=note)
    path.write_text(text)
    expected = check(path)
    output(*command, path)
    changed = path.read_text()
    assert changed != text

    path.write_bytes(save(text))
    path.chmod(0o640)
    assert check(path) == expected
    output(*command, path)
    assert path.read_bytes() == save(changed)
    assert path.stat().st_mode & 0o777 == 0o640
    assert os.listdir(tmp_path) == [path.name]


@pytest.mark.parametrize("language", PROGRAMS)
@pytest.mark.parametrize("typed", [" \t", " \u00a0", " \u3000", ":：", "-−", "-–", ";；", "(（", "=＝"], ids=ascii)
def test_look_alike_characters(language, typed):
    text = PROGRAMS[language].format(note="note")
    words = ("check", "-", "--language", language, "--format", "json")
    assert output(*words, stdin=text.replace(*typed)) == output(*words, stdin=text)


@pytest.mark.parametrize("language", PROGRAMS)
@pytest.mark.parametrize("command", ["check", "analyze", "cfg", "opt", "run", "lower", "fmt"])
def test_empty_and_binary_files(language, command, tmp_path):
    path = tmp_path / f"program.{language}"
    path.write_bytes(b"")
    assert tacls(command, path)[::2] == (0, "")
    path.write_bytes(b"\x7fELF\x02\x01\x01" + bytes(range(256)))
    assert tacls(command, path) == (2, "", f"tacls: cannot read {path}: this is a binary file, not program text\n")


def test_a_failed_write_loses_nothing(tmp_path, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    path = tmp_path / "program.tac"
    path.write_text("x = 1 + 1\nprint x\n")
    monkeypatch.setattr(os, "fsync", full)
    assert "No space left on device" in tacls("opt", "--write", path).err
    assert [each.read_text() for each in tmp_path.iterdir()] == ["x = 1 + 1\nprint x\n"]


def test_writing_keeps_a_link(tmp_path):
    (tmp_path / "real.tac").write_text("print 1 + 1\n")
    (tmp_path / "link.tac").symlink_to("real.tac")
    output("opt", "--write", tmp_path / "link.tac")
    assert (tmp_path / "real.tac").read_text() == "print 2\n"
