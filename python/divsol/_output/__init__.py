"""An Outcome as text, data, pictures, a page or a saved file."""
