from tacls.diagnose.rule import Rule


class OpaqueStatement(Rule):
    """A statement whose word tacls does not know. Reported once for each word.

    It reads its operands, may change anything, and does not jump unless it names a label. A run stops there.
    In [LLVM IR](llvm.md), it may change only memory, and there is no fix.

    ```tac
    k = 4
    push k
    ```

    **Fix:** add a `# notation:` line that [teaches its meaning](notations.md#teaching-a-spelling). Only you know
    which meaning is right, so fix-all adds none.
    """

    code = "opaque-statement"
    severity = "hint"
