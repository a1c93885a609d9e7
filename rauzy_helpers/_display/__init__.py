"""Pictures and widgets. Nothing here does mathematics."""
