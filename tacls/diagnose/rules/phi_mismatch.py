from tacls.diagnose.rule import Rule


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
