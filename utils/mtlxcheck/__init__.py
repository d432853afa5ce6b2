"""Checks the documents that slxc writes against the real MaterialX."""


class CheckError(Exception):
    """A check failed, or could not be made. The message is for the user."""
