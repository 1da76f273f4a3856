from tacls.diagnose.rule import Rule


class MisnumberedValue(Rule):
    """In LLVM IR, a numbered value or block that does not have the next number.

    Parameters, blocks and values share one count, from 0. A block with no label takes a number too, and so does a
    result with no name. The newest versions of LLVM allow gaps, but LLVM 16 does not.

    ```llvm
    define i32 @next(i32 %0) {
      %1 = add i32 %0, 1
      ret i32 %1
    }
    ```

    **Fix:** renumber the function.
    """

    code = "misnumbered-value"
    severity = "error"
