"""The controls that pages share: layouts, fields, tables, dialogs and playback."""
