"""The errors in the text of a program, in any language. The front ends find them."""

from tacls.diagnose.rule import Rule


class SyntaxProblem(Rule):
    """tacls cannot read this text. The message says what tacls expected to find.

    ```tac
    x = 1
    prnt x
    ```

    tacls assumes that a line with an error may read, write and jump anywhere. So that line causes no warnings, and
    tacls offers no fix that the line could make wrong. Fix-all changes nothing
    [while a file has an error](files.md#while-a-file-has-an-error).

    **Fix:** use the most similar keyword or label.
    """

    code = "syntax-error"
    severity = "error"


class OtherLanguageRule(Rule):
    """The text is plainly in another language. The message names it.

    ```tac
    main:
        li a0, 7
        ret
    ```

    This is RISC-V assembly. tacls does not analyse, run or change [such a text](files.md#which-language-a-file-is-in).

    **Fix:** switch to the language, if tacls reads it. If the text is three-address code after all, the other fix
    puts the line `# language: tac` above it.
    """

    code = "other-language"
    severity = "error"


class UndefinedLabel(Rule):
    """A jump names a label or a statement number that the function does not have.

    ```tac
    goto dnoe
    done: print 1
    ```

    **Fix:** use the most similar label.
    """

    code = "undefined-label"
    severity = "error"


class DuplicateLabel(Rule):
    """A label, a function or a `case` is defined twice. A jump to it would have two meanings.

    ```tac
    L1: print 1
    L1: print 2
    ```
    """

    code = "duplicate-label"
    severity = "error"


class TypeProblem(Rule):
    """A value has the wrong type, or a name is used in a way that its declaration does not allow.

    ```bril
    @main {
      yes: bool = const true;
      sum: int = add yes yes;
      print sum;
    }
    ```

    - In Bril, the declared type, the operands and the result of an instruction must agree.
    - In toy, this rule also reports an undeclared name, a wrong call, a format that does not fit its arguments, and
      an assignment to a constant.
    - In LLVM IR, a value or a constant must have the type that is written before it, and the instruction must accept
      that type.
    """

    code = "type-error"
    severity = "error"
