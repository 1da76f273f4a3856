from tacls.diagnose.rule import Rule


class TypeProblem(Rule):
    """In Bril, annotations, operands and results that disagree. In toy, also an undeclared name, a wrong call,
    a format that does not fit its arguments, or an assignment to a constant. In LLVM IR, a value or a constant that
    does not have the type in front of it, or a type that the instruction cannot take.

    ```bril
    @main {
      yes: bool = const true;
      sum: int = add yes yes;
      print sum;
    }
    ```
    """

    code = "type-error"
    severity = "error"
