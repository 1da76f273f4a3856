"""The errors. The front ends find them, so these classes only name and document them."""

from tacls.diagnose.rule import Rule


class SyntaxProblem(Rule):
    """Text that cannot be read. The message says what was expected.

    The line may read, write and jump anywhere, so it causes no warnings of its own, and fixes that it
    could make wrong are withheld. A line with several operators is the exception: it is analysed as written.
    Fix-all changes nothing [while a file has an error](files.md#while-a-file-has-an-error).

    ```tac
    # inputs: a, b, c
    x = a + b * c
    print x
    ```

    **Fix:** the nearest keyword or label, or "Split into temporaries".
    """

    code = "syntax-error"
    severity = "error"


class UndefinedLabel(Rule):
    """A jump to a label or statement number that the function does not have.

    ```tac
    goto dnoe
    done: print 1
    ```

    **Fix:** the nearest label.
    """

    code = "undefined-label"
    severity = "error"


class DuplicateLabel(Rule):
    """A label, function or `case` that is defined twice, so that a jump to it has two meanings.

    ```tac
    L1: print 1
    L1: print 2
    ```
    """

    code = "duplicate-label"
    severity = "error"


class TypeProblem(Rule):
    """In Bril, annotations, operands and results that disagree. In toy, also an undeclared name, a wrong call,
    a format that does not fit its arguments, or an assignment to a constant.

    ```bril
    @main {
      yes: bool = const true;
      sum: int = add yes yes;
      print sum;
    }
    ```
    """

    code = "type-error"
    severity = "error"


class LimitReached(Rule):
    """Something was left out to keep up: costly rules in a very long function, or diagnostics past the cap.

    The message says what. A rule that fails inside tacls is reported the same way, and the others go on.
    """

    code = "limit-reached"
    severity = "information"


class OpaqueStatement(Rule):
    """A statement whose word tacls does not know. Reported once for each word.

    It reads its operands, may change anything, and does not jump unless it names a label. A run stops there.

    ```tac
    k = 4
    push k
    ```

    **Fix:** add a `# notation:` line that [teaches its meaning](notations.md#teaching-a-spelling). Only you know
    which meaning is right, so fix-all adds none.
    """

    code = "opaque-statement"
    severity = "hint"


class SkippedText(Rule):
    """A title, prose or a Markdown fence around the code. It has no part in any result.

    If it is a statement, [teach its spelling](notations.md#teaching-a-spelling).

    ```tac
    Listing made by our compiler
    print 1
    ```
    """

    code = "skipped-text"
    severity = "hint"
    faded = True


class UnsureReading(Rule):
    """A function that can be read in two ways. The message says what is in doubt.

    The tables follow the likelier reading. Nothing else is reported in the function, and no fix changes it.

    ```tac
    add a, b, c
    ```
    """

    code = "unsure-reading"
    severity = "information"
