from tacls.diagnose.rule import Rule


class MismatchedCall(Rule):
    """In LLVM IR, the arguments or the result of a call do not match the function that is called.

    ```llvm
    declare void @putint(i32)
    define void @main() {
      call void @putint(double 1.0)
      ret void
    }
    ```

    LLVM 15 and later accept such a call, but its behaviour is undefined. Earlier versions refuse it.
    """

    code = "mismatched-call"
    severity = "warning"
