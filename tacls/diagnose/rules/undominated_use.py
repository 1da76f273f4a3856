from tacls.diagnose.rule import Rule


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
