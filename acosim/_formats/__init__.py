"""File formats. Every reader takes its text from `text.py`; `files.py` picks the reader."""
