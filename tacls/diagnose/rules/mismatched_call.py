from tacls.diagnose.rule import Rule


class MismatchedCall(Rule):
    """In LLVM IR, a call whose arguments or result do not suit the function that it names.

    LLVM 15 and later accept it, but what it does is undefined. Earlier versions refuse it.

    ```llvm
    declare void @putint(i32)
    define void @main() {
      call void @putint(double 1.0)
      ret void
    }
    ```
    """

    code = "mismatched-call"
    severity = "warning"
