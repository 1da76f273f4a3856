from tacls.diagnose.rule import Rule


class OtherLanguageRule(Rule):
    """The text is plainly in another language. The message names it.

    ```tac
    main:
        li a0, 7
        ret
    ```

    This is RISC-V assembly. tacls does not analyse, run or change [such a text](files.md#which-language-a-file-is-in).

    **Fix:** switch to the language, if tacls reads it. If the text is three-address code after all, the other fix
    puts the line `# language: tac` above it.
    """

    code = "other-language"
    severity = "error"
