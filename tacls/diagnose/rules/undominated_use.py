from tacls.diagnose.rule import Rule


class UndominatedUse(Rule):
    """In LLVM IR, some path gets to a use of a value without passing its definition. The message gives that path.

    A `phi` uses each of its values at the end of the block that the value comes from.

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
    """

    code = "undominated-use"
    severity = "error"
