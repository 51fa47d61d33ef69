"""The pictures. matplotlib is slow to import, so it waits until one is drawn."""
