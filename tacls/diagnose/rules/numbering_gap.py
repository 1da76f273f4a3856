from tacls.diagnose.rule import Rule


class NumberingGap(Rule):
    """In LLVM IR, the numbers of values and blocks have a gap. tacls reports the first gap of each function.

    ```llvm
    define i32 @next(i32 %0) {
      %5 = add i32 %0, 1
      ret i32 %5
    }
    ```

    LLVM allows this since version 18, but earlier versions refuse the file. If your course uses one of those, make
    this rule an error in the [settings](settings.md).

    **Fix:** renumber the function.
    """

    code = "numbering-gap"
    severity = "hint"
