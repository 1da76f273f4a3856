"""Files as people save them."""

import codecs
import os

import pytest

from tacls.api import load
from tests.helpers.commands import output, tacls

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


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *(
            (text, "cp1252")
            for text in ("Atenção", "ação", "é", "código", "Größe", "déjà à", "¿Qué?", "25°C ±1", "«\xa0a\xa0»")
        ),
        *((text, "cp1251") for text in ("сумма", "Итог работы", "ОШИБКА ВВОДА", "x и сумма", "лічильник")),
        *((text, "gbk") for text in ("变量", "和", "循环结束：", "←", "计算x的值")),
        *((text, "cp932") for text in ("合計", "ループの表示", "ソート")),
        *((text, "cp949") for text in ("합계", "반복문 끝", "결과를 출력")),
    ],
)
def test_legacy_encodings_are_told_apart(text, encoding):
    assert output("run", "-", stdin=f'print "{text}"'.encode(encoding)) == text + "\n"


def test_a_line_of_gbk_that_happens_to_be_valid_utf8():
    assert output("run", "-", stdin="系统 = 1\nprint 系统  # 输出结果".encode("gbk")) == "1\n"


def test_the_encoding_can_be_named(tmp_path):
    (path := tmp_path / "a.tac").write_bytes('print 1 + 1\nprint "Žluťoučký"\n'.encode("cp1250"))
    assert output("run", path, "--encoding", "cp1250") == "2\nŽluťoučký\n"
    assert "Žluťoučký" in load(path, encoding="cp1250").functions[0].table("live")
    output("opt", "--write", path, "--encoding", "cp1250")
    assert path.read_bytes().decode("cp1250") == 'print 2\nprint "Žluťoučký"\n'
    assert "line 2 is not valid utf-8: it has the byte 0x8e" in tacls("check", path, "--encoding", "UTF8").err
    for name in ("klingon", "base64"):
        assert f"Unknown encoding '{name}'" in tacls("check", path, "--encoding", name).err


def test_text_that_its_encoding_would_not_give_back_is_not_written(tmp_path):
    (path := tmp_path / "a.tac").write_bytes(saved := b"print 1 + 1  # \x87\x90\n")  # cp932 has this sign twice
    assert "without changing other text" in tacls("opt", "--write", path, "--encoding", "cp932").err
    assert path.read_bytes() == saved


@pytest.mark.parametrize("mark", [b"", codecs.BOM_UTF8])
@pytest.mark.parametrize("command", [("opt", "--write"), ("check", "--fix"), ("fmt",)], ids=" ".join)
def test_a_file_of_mixed_encodings_keeps_its_bytes(command, mark, tmp_path):
    new, old = "voilà".encode(), "voilà".encode("cp1252")
    text = b'print 1+1 # %s\r\nprint 2+2 # %s\nprint "%s"\nprint "%s"\n# %s %s\n' % (new, old, old, new, old, new)
    (path := tmp_path / "a.tac").write_bytes(mark + text)
    assert output("run", path).split() == ["2", "4", "voilà", "voilà"]
    output(*command, path)
    first, second = (b"1 + 1", b"2 + 2") if command == ("fmt",) else (b"2", b"4")
    assert path.read_bytes() == mark + text.replace(b"1+1", first).replace(b"2+2", second)


@pytest.mark.parametrize("encoding", ["utf-16", "utf-8-sig", "gbk"])
def test_settings_are_read_like_programs(encoding, tmp_path):
    (tmp_path / "tacls.toml").write_bytes('[notation]\n"输出 $a" = "print $a"\n'.encode(encoding))
    (tmp_path / "a.tac").write_text("x = 7\n输出 x\n")
    assert output("run", tmp_path / "a.tac") == "7\n"


def test_a_stray_byte_does_not_spoil_its_line(tmp_path):
    (path := tmp_path / "a.tac").write_bytes(saved := 'print 1 + 1\nprint "Привет"  # '.encode() + b"\xeb\n")
    assert output("run", path) == "2\nПривет\n"
    output("opt", "--write", path)
    assert path.read_bytes() == saved.replace(b"1 + 1", b"2")
