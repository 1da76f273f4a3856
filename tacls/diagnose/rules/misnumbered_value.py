from tacls.diagnose.rule import Rule


class MisnumberedValue(Rule):
    """In LLVM IR, a numbered value or block has a number that the count has already passed.

    ```llvm
    define i32 @next(i32 %0) {
      %1 = add i32 %0, 1
      ret i32 %1
    }
    ```

    Parameters, blocks and values share one count, which starts at 0. A block without a label takes a number too, and
    so does a result without a name. Here the first block is `%1`, so the sum must be `%2`. A gap in the numbers is
    no error, because LLVM allows gaps since version 18.

    **Fix:** renumber the function.
    """

    code = "misnumbered-value"
    severity = "error"
