"""The File menu: opening, importing, saving, exporting, and recovery after a crash."""
