"""Runs in the browser as IPython starts: makes pictures show as they do in a desktop kernel."""

import base64
import logging
from typing import Any


def mend(shell: Any) -> None:
    """JupyterLite's kernel sends a picture's bytes as they are, but a notebook needs base64."""
    original = shell.display_formatter.format

    def encoded(*args: Any, **kwargs: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        data, about = original(*args, **kwargs)
        raw = {kind: value for kind, value in data.items() if isinstance(value, bytes)}
        return data | {kind: base64.b64encode(raw[kind]).decode() for kind in raw}, about

    shell.display_formatter.format = encoded
    # With no threads, matplotlib announces its font cache at every start, in red.
    logging.getLogger("matplotlib.font_manager").setLevel(logging.ERROR)
