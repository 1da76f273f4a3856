from tacls.diagnose.rule import Rule


class MissingTerminator(Rule):
    """In LLVM IR, a block does not end with a terminator, such as `br` or `ret`.

    ```llvm
    define void @main() {
    entry:
      %x = alloca i32
    next:
      ret void
    }
    ```

    **Fix:** add a jump to the next block. At the end of a function that has no result, add `ret void`.
    """

    code = "missing-terminator"
    severity = "error"
