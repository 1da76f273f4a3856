from tacls.diagnose.rule import Rule


class DuplicateValue(Rule):
    """In LLVM IR, a value, global or type that is defined twice.

    Each value has one definition. A variable that changes needs an `alloca`, or a `phi`.

    ```llvm
    define i32 @next(i32 %n) {
      %n = add i32 %n, 1
      ret i32 %n
    }
    ```
    """

    code = "duplicate-value"
    severity = "error"
