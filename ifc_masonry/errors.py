"""The one error that users are meant to see."""

from ifc_masonry.text.messages import Message


class InputError(Exception):
    """An unusable file or setting. The message names the file, the place in it and the cure."""

    def __init__(self, message: Message) -> None:
        super().__init__(message)
        self.message = message
