import pytest

from tacls.read.recognition import recognised

CASES = [
    ("tac", ""),
    ("tac", "t1 = a + b;\nif (t1 > 0) goto L1;\nL1: print t1;\n"),
    ("tac", "100 (j<, a, b, 102)\n101 (j, _, _, 103)\n102 (=, 1, _, x)\n"),
    ("tac", "a = b + 1  # expect live-out: {a}\n"),
    ("tac", "# while (i < n) { i++; }\nL1: if i >= n goto L2\ni = i + 1\ngoto L1\nL2: print i\n"),
    ("tac", "/* for (;;) { */\n; while (1) {\nL: goto L\n"),
    ("tac", "func main() {\n  t1 = 1\n  t2 = t1 + 1\n  print t2\n}\n"),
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
    assert recognised(text) == language
