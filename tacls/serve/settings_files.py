"""The `tacls.toml` files that an editor sends, because the server cannot read them: they are on no disk of its own."""

from urllib.parse import unquote

from tacls.diagnose.settings import FILE_NAME, Settings, settings_in


class SentFiles:
    def __init__(self, message: object = None) -> None:
        """`message` may have `settingsFiles`, which holds the text of each by its URI."""
        files = message.get("settingsFiles") if isinstance(message, dict) else None
        self._texts = files if isinstance(files, dict) else {}

    def settings_for(self, uri: str) -> Settings:
        """From the nearest above a file."""
        while "/" in uri:
            uri = uri.rpartition("/")[0]
            if isinstance(text := self._texts.get(found := f"{uri}/{FILE_NAME}"), str):
                return settings_in(text, unquote(found))
        return Settings()
