from tacls.diagnose.rule import Rule


class DuplicateValue(Rule):
    """In LLVM IR, a value, a global or a type is defined twice.

    ```llvm
    define i32 @next(i32 %n) {
      %n = add i32 %n, 1
      ret i32 %n
    }
    ```

    Each value has exactly one definition. For a variable that changes, use an `alloca` or a `phi`.
    """

    code = "duplicate-value"
    severity = "error"
