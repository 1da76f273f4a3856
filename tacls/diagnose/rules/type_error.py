from tacls.diagnose.rule import Rule


class TypeProblem(Rule):
    """A value has the wrong type, or a name is used in a way that its declaration does not allow.

    ```bril
    @main {
      yes: bool = const true;
      sum: int = add yes yes;
      print sum;
    }
    ```

    - In Bril, the declared type, the operands and the result of an instruction must agree.
    - In toy, this rule also reports an undeclared name, a wrong call, a format that does not fit its arguments, and
      an assignment to a constant.
    - In LLVM IR, a value or a constant must have the type that is written before it, and the instruction must accept
      that type.
    """

    code = "type-error"
    severity = "error"
