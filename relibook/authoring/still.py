"""What stands in for a panel when no kernel is behind it.

A saved notebook keeps the view of a widget, but not the widget, and JupyterLab then shows an error
in its place. So a panel is three outputs: the widget, a picture, and this note. The note's style
shows the widget while it lives, and the other two when it does not.
"""

TEXT = "This is a picture of the panel. To bring its sliders to life, choose Run ▸ Run All Cells."

_OUTPUT = ".jp-OutputArea-child"
_STYLE = f"""
{_OUTPUT}:has(+ * + * .relibook-still):not(:has(.relibook-panel)),
{_OUTPUT}:has(.relibook-panel) + *, {_OUTPUT}:has(.relibook-panel) + * + * {{ display: none }}
"""

# ipywidgets gives neither a slider's handle nor a picture a name that a screen reader can find.
_SCRIPT = """
{ const area = document.currentScript?.closest(".jp-OutputArea") ?? document.body;
  const name = () => area.querySelectorAll(".relibook-panel").forEach(panel => {
    panel.querySelectorAll("[role=slider]").forEach(handle => handle.setAttribute("aria-label",
      handle.closest(".widget-slider").querySelector(".widget-label").textContent));
    panel.querySelector("img")?.setAttribute("alt", panel.querySelector("[role=status]")?.textContent);
  });
  new MutationObserver(name).observe(area, {childList: true, subtree: true}); name() }
"""

HTML = (
    f'<p class="relibook-still"><i>{TEXT}</i></p><style>{_STYLE}</style><script>{_SCRIPT}</script>'
)
