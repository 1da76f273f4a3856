from tacls.analyse.paths.log import Mistake
from tacls.diagnose.pointer_findings import PointerRule
from tacls.diagnose.pointer_paths import Path
from tacls.represent.ir.expressions import source_name


class DanglingPointer(PointerRule):
    """The address of a local variable is returned, or is used after the variable's block has ended.

    ```toy
    char *greeting() {
        char text[8] = "hello";
        return text;
    }
    ```

    `text` ends when the function returns. Let the caller pass an array, or use `malloc`. A function may also leave such
    an address in a global, or in its caller's memory. tacls then warns where the address is used. If the file has
    no `main` and does not call the function, it warns where the function returns.
    """

    code = "dangling-pointer"
    title = "Dangling pointer"
    mistakes = (Mistake.RETURNS_LOCAL, Mistake.LEAVES_LOCAL, Mistake.USE_AFTER_BLOCK)

    @classmethod
    def describe(cls, path: Path) -> str:
        fault, local = path.fault, path.local
        if fault.mistake is Mistake.RETURNS_LOCAL:
            return f"this returns the address of {local}, which ends when the function returns"
        if fault.mistake is Mistake.LEAVES_LOCAL:
            return (
                f"{local} ends here, but {source_name(fault.holder) or 'memory of the caller'} still holds its address"
            )
        return f"{path.pointer} points to {local}, which no longer exists"
