"""What tacls says about its own work: how it read a line, and what it left out."""

from tacls.diagnose.rule import Rule


class LongExpression(Rule):
    """A statement of TAC has more than three addresses. tacls analyses and runs it as it is written.

    ```tac
    # inputs: a, b, c
    x = a + b * c
    ```

    There is no such hint under [Nielson's convention](conventions.md#books).

    **Fix:** "Split into temporaries" gives each operator a line of its own. Fix-all does not do this.
    """

    code = "long-expression"
    severity = "hint"


class OpaqueStatement(Rule):
    """A statement has a word that tacls does not know. tacls reports this once for each shape of line.

    ```tac
    k = 4
    push k
    ```

    tacls assumes that the statement reads its operands and may change anything. It assumes that the statement does
    not jump, unless it names a label. A run stops at the statement. In [LLVM IR](llvm.md), such a statement may
    change only memory. There, and in [Bril](bril.md), it has no fix.

    **Fix:** choose what your line means. tacls keeps the choice as a [lesson](notations.md#teaching-a-spelling). Only
    you know what the word means, so fix-all does not do this.
    """

    code = "opaque-statement"
    severity = "hint"


class SkippedText(Rule):
    """tacls skipped a line that looks like a title, prose or a Markdown fence. The line affects no result.

    ```tac
    Listing made by our compiler
    print 1
    ```

    If the line is really a statement, [teach tacls its spelling](notations.md#teaching-a-spelling).
    """

    code = "skipped-text"
    severity = "hint"
    faded = True


class UnsureReading(Rule):
    """A function can be read in two ways. The message says what is in doubt.

    ```tac
    add a, b, c
    ```

    Here the result could be `a` or `c`. The tables follow the more likely reading. tacls reports nothing else in the
    function, and no fix changes the function. The same holds for a Bril function that
    [speculates](bril.md#speculation).

    **Fix:** where the doubt is about a column or the first statement number, choose what your line means. tacls keeps
    the choice as a [lesson](notations.md#teaching-a-spelling).
    """

    code = "unsure-reading"
    severity = "information"


class IgnoredDirective(Rule):
    """A comment seems to choose a convention, but tacls does not know the word in it.

    ```tac
    # blocks: leader
    print 1
    ```

    Here the word should be `leaders`. The tables follow the usual [convention](conventions.md) instead. The rule
    also reports an [answer](answers.md) that names no set that tacls knows, or that is not beside a statement.
    """

    code = "ignored-directive"
    severity = "information"


class LimitReached(Rule):
    """tacls left out some work in order to stay fast. The message says what was left out.

    tacls skips the slower rules in a very long function, and [limits](limits.md) the number of diagnostics in an
    editor. If a rule fails because of a bug in tacls, that is reported in the same way, and the other rules still
    run.
    """

    code = "limit-reached"
    severity = "information"
