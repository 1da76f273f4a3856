from tacls.diagnose.rule import Rule


class UndefinedValue(Rule):
    """In LLVM IR, a value, a global or a function is used but is never defined or declared.

    ```llvm
    define i32 @twice(i32 %count) {
      %sum = add i32 %count, %cuont
      ret i32 %sum
    }
    ```

    **Fix:** use the most similar name.
    """

    code = "undefined-value"
    severity = "error"
