"""Pictures. An object is described once as a ``Scene``, which becomes Sage Graphics or TikZ."""
