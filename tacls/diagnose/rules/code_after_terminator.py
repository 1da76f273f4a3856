from tacls.diagnose.rule import Rule


class CodeAfterTerminator(Rule):
    """In LLVM IR, code follows a `br` or a `ret` and makes the function invalid.

    ```llvm
    define i32 @main() {
      ret i32 0
      %x = add i32 1, 2
    }
    ```

    LLVM starts a new block after each terminator. The new block takes a number and needs its own terminator. If the
    numbers are right and that terminator is there, LLVM accepts the code, and tacls reports it only as
    [unreachable](#unreachable-code).

    **Fix:** remove the code, unless other code uses its values.
    """

    code = "code-after-terminator"
    severity = "error"
