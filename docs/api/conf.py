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
