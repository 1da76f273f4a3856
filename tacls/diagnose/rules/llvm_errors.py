"""What LLVM refuses in its IR, or leaves undefined. The front end for LLVM IR finds these."""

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


class UndominatedUse(Rule):
    """In LLVM IR, some path reaches a use of a value without passing its definition. The message gives that path.

    ```llvm
    define i32 @pick(i1 %c) {
    entry:
      br i1 %c, label %then, label %done
    then:
      %x = add i32 1, 2
      br label %done
    done:
      ret i32 %x
    }
    ```

    Here the path from `entry` straight to `done` does not define `%x`. In a `phi`, each value counts as used at the
    end of the block that the value comes from.
    """

    code = "undominated-use"
    severity = "error"


class PhiMismatch(Rule):
    """In LLVM IR, a `phi` does not have one value for each edge into its block, or is not at the top of the block.

    ```llvm
    define i32 @pick(i1 %c) {
    entry:
      br i1 %c, label %then, label %done
    then:
      br label %done
    done:
      %x = phi i32 [ 1, %then ]
      ret i32 %x
    }
    ```

    Here the `phi` has no value for the edge from `entry`.
    """

    code = "phi-mismatch"
    severity = "error"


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


class CodeAfterTerminator(Rule):
    """In LLVM IR, code follows a `br` or a `ret` and makes the function invalid.

    ```llvm
    define i32 @main() {
      ret i32 0
      %x = add i32 1, 2
    }
    ```

    LLVM starts a new block after each terminator. The new block takes a number and needs its own terminator. If the
    numbers are right and that terminator is there, LLVM accepts the code, and tacls reports it only as
    [unreachable](#unreachable-code).

    **Fix:** remove the code, unless other code uses its values.
    """

    code = "code-after-terminator"
    severity = "error"


class JumpToEntry(Rule):
    """In LLVM IR, a jump leads to the first block of a function. LLVM allows no jump to that block.

    ```llvm
    define void @spin() {
    again:
      br label %again
    }
    ```
    """

    code = "jump-to-entry"
    severity = "error"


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
