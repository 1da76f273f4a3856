import json
import shutil
import subprocess

import pytest

from tacls import api
from tacls.read.document import Document
from tacls.read.languages import language_of
from tests.helpers.commands import output, tacls

CASES = [
    ("tac", ""),
    ("tac", "t1 = a + b;\nif (t1 > 0) goto L1;\nL1: print t1;\n"),
    ("tac", "100 (j<, a, b, 102)\n101 (j, _, _, 103)\n102 (=, 1, _, x)\n"),
    ("tac", "a = b + 1  # expect live-out: {a}\n"),
    ("tac", "# while (i < n) { i++; }\nL1: if i >= n goto L2\ni = i + 1\ngoto L1\nL2: print i\n"),
    ("tac", "/* for (;;) { */\n; while (1) {\nL: goto L\n"),
    ("tac", "func main() {\n  t1 = 1\n  t2 = t1 + 1\n  print t2\n}\n"),
    ("tac", "int main() {\n  t1 = a + b;\n  if (t1 > 0) goto L1;\nL1: return t1;\n}\n"),
    ("tac", "Source:\nwhile (i < n) {\n  i++;\n  j++;\n}\nL1: if i >= n goto L2\ni = i + 1\ngoto L1\nL2: halt\n"),
    ("tac", "read x\nwhile (x < 5) {\nx = x + 1\n}\n"),
    ("tac", "push a\npush b\ncall f\npop x\n"),
    ("tac", "li t1, 5\nadd t2, t1, x\nprint t2\n"),
    ("tac", "add $t0, $a, $b\nmul $t1, $t0, $c\n"),
    ("tac", "eax = 1\nebx = eax + 1\n"),
    ("tac", "loadI 4 => r1\nadd r1, r1 => r2\n"),
    ("tac", "@L1:\nx: int = a + b\ngoto @L1\n"),
    ("tac", "add"),
    ("tac", "int main() {\nL1: i = i + 1;\nif (i < 9) goto L1;\n}\n"),
    ("toy", "int main() { return 0; }"),
    ("toy", "// long\n" * 500 + "int main() {\n  return 0;\n}\n"),
    ("bril", '{"functions": [{"name": "main", "instrs": []}]}'),
    ("toy", "int main()\n{\n  return 0;\n}\n"),
    ("toy", "while (i < n) i = i + 1;\n"),
    ("toy", "#include <stdio.h>\nint main() {\n  int a = 1\n  int b = 2;\n  return a + b;\n}\n"),
    ("llvm", "@g = global i32 0\ndefine i32 @main() {\n  ret i32 0\n}\n"),
    ("llvm", "; ModuleID = 'a.c'\ndefine void @f(i32 %0) {\n  %1 = add i32 %0, 1 ; a mistake\n  ret void\n}\n"),
    ("bril", "@main {\n  x: int = const 1;\n  print x;\n}\n"),
    ("bril", "@f(n: int): int {\r\n  ret n;\r\n}\r\n"),
]


@pytest.mark.parametrize(("language", "text"), CASES)
def test_the_language_of_a_pasted_text(language, text):
    assert language_of("pasted", text) == language
    assert "other-language" not in [each.code for each in Document.of(text, language).program.errors]


C = "int main() {\n  int x = 1;\n  int s = 0;\n  while (x < 5) {\n    s = s + x;\n    x++;\n  }\n"
C += '  printf("%d", s);\n}\n'
LLVM = "define i32 @f() {\n  %1 = alloca i32\n  store i32 1, ptr %1\n  store i32 2, ptr %1\n  %2 = load i32, ptr %1\n"
LLVM += "  ret i32 %2\n}\n"
RISC_V = "  .text\n  .globl main\nmain:\n  li a0, 7\n  ret\n"
STACK = "push 3\npush x\nadd\npop y\n"
NOT_READ = [
    ("Koopa IR", "fun @main(): i32 {\n%entry:\n  @x = alloc i32\n  store 3, @x\n  %0 = load @x\n  ret %0\n}\n"),
    ("Koopa IR", "%0 = load @x\n%1 = add %0, 1\nstore %1, @x\n"),
    ("RISC-V assembly", RISC_V),
    ("RISC-V assembly", "main:\n li t0, 3\n li t1, 4\n add a0, t0, t1\n ret\n"),
    ("MIPS assembly", ".data\n" + "x: .word 0\n" * 500 + ".text\nli $v0, 10  # exit\nsyscall\n"),
    ("x86 assembly", "_start:\n mov eax, 1 ; exit\n mov ebx, 7\n int 0x80\n"),
    ("x86 assembly", "DATA SEGMENT\n a DW ?\nDATA ENDS\nSTART: MOV AX, a\n ADD AX, 1\n MOV a, AX\n INT 21H\n"),
    ("ARM assembly", "main:\n mov w0, #7\n ret\n"),
    ("stack code", STACK),
    ("stack code", "0 JMP 0 1\n1 INT 0 5\n2 LIT 0 3\n3 STO 0 3\n4 LOD 0 3\n5 OPR 0 0\n"),
    ("stack code", "0: iload_0\n1: iconst_2\n2: imul\n3: ireturn\n"),
]


@pytest.mark.parametrize("name", ["a.txt", "a.ir", "a.cpp", "a"])
def test_the_text_decides_where_the_extension_does_not(name, tmp_path):
    (path := tmp_path / name).write_text(C)
    assert output("run", path) == "10"
    assert [function.name for function in api.load(path).functions] == ["main"]
    path.write_text(LLVM)
    found = json.loads(tacls("check", path, "--format", "json").out)
    assert [each["line"] for each in found if each["code"] == "dead-store"] == [3]


@pytest.mark.parametrize("name", ["a.tac", "a.bril", "a.ll"])
def test_a_file_in_another_language_than_its_extension_says_so(name, tmp_path):
    (path := tmp_path / name).write_text(C)
    finished = tacls("run", path)
    assert (finished.status, finished.out) == (2, "")
    assert "This is toy C, not " in finished.err
    assert output("run", path, "--language", "toy") == "10"


@pytest.mark.parametrize(("name", "text"), NOT_READ)
def test_a_language_that_is_not_read_is_named(name, text):
    document = Document.of(text, language_of("a.txt", text))
    assert [each.message for each in document.program.errors] == [f"This is {name}, which tacls does not read yet"]
    assert document.units == []


@pytest.mark.parametrize("command", ["analyze", "cfg", "run", "opt", "lower", "registers", "dag", "notation", "fmt"])
def test_no_command_works_on_it(command, tmp_path):
    (path := tmp_path / "a.s").write_text(RISC_V)
    message = f"tacls: {path}:4:3: This is RISC-V assembly, which tacls does not read yet\n"
    assert tacls(command, path) == (2, "", message)
    assert path.read_text() == RISC_V


@pytest.mark.skipif(not shutil.which("clang-16"), reason="needs clang-16")
@pytest.mark.parametrize(
    ("target", "name"),
    [("riscv32", "RISC-V"), ("mips", "MIPS"), ("x86_64", "x86"), ("aarch64", "ARM"), ("wasm32", "stack code")],
)
def test_what_clang_writes_is_named(target, name):
    source = "int g[9]; int f(int n) { int s = 0; while (n--) s += g[n]; return s; }"
    command = ["clang-16", f"--target={target}", "-S", "-xc", "-", "-o", "-"]
    text = subprocess.run(command, input=source, capture_output=True, text=True, check=True).stdout
    assert Document.of(text).program.errors[0].message.startswith(f"This is {name}")


def test_the_user_can_insist_on_tac():
    assert Document.of("# language: tac\n" + STACK).units
    assert Document.of('# notation: "push $x" = "param $x"\n' + STACK).units
    assert Document.of(STACK, "tac", (("push $x", "param $x"),)).units
    assert not Document.of(STACK, "tac", (("goifnot $L $c", "ifFalse $c goto $L"),)).units


def test_c_that_lacks_its_semicolons_keeps_its_own_errors():
    assert {each.code for each in Document.of("t1 = 1\nt2 = 2\nt3 = 3\n", "toy").program.errors} == {"syntax-error"}
