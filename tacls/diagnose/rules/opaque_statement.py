from tacls.diagnose.rule import Rule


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
