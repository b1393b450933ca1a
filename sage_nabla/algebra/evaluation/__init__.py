"""From a tree to Sage's rational functions: by the engine, or by the definitions in Sage."""
