from tacls.diagnose.rule import Rule


class MissingTerminator(Rule):
    """In LLVM IR, a block that does not end with a terminator, such as `br` or `ret`.

    ```llvm
    define void @main() {
    entry:
      %x = alloca i32
    next:
      ret void
    }
    ```

    **Fix:** jump to the next block, or end a function that has no result with `ret void`.
    """

    code = "missing-terminator"
    severity = "error"
