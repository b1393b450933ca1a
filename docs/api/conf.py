import inspect

project = "sage_nabla"
extensions = ["sphinx.ext.autodoc"]
autodoc_member_order = "bysource"
autodoc_typehints = "none"
autodoc_inherit_docstrings = False
# Inherited methods are shown as far as the first class of Sage or Python.
autodoc_default_options = {
    "members": True,
    "inherited-members": "SageObject, Element, Parent, CategoryObject, tuple, BaseException",
}
highlight_language = "text"
html_show_copyright = False


def signature_of_call(app, what, name, cls, options, signature, returns):
    """Calling a Sage class goes to its ``__classcall_private__``, not to ``__init__``."""
    if what == "class" and (call := getattr(cls, "__classcall_private__", None)):
        _, *parameters = inspect.signature(call).parameters.values()
        return str(inspect.Signature(p.replace(annotation=p.empty) for p in parameters)), None
    return None


def setup(app):
    app.connect("autodoc-process-signature", signature_of_call)
