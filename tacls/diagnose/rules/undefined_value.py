from tacls.diagnose.rule import Rule


class UndefinedValue(Rule):
    """In LLVM IR, a value, global or function that is used but never defined or declared.

    ```llvm
    define i32 @twice(i32 %count) {
      %sum = add i32 %count, %cuont
      ret i32 %sum
    }
    ```

    **Fix:** the nearest name.
    """

    code = "undefined-value"
    severity = "error"
