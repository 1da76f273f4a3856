from tacls.diagnose.rule import Rule


class CodeAfterTerminator(Rule):
    """In LLVM IR, code after a `br` or `ret` that makes the function invalid.

    LLVM starts a new block there, which takes a number and needs a terminator of its own. If it has both, LLVM accepts
    it, and it is only [unreachable](#unreachable-code).

    ```llvm
    define i32 @main() {
      ret i32 0
      %x = add i32 1, 2
    }
    ```

    **Fix:** remove it, unless other code uses its values.
    """

    code = "code-after-terminator"
    severity = "error"
