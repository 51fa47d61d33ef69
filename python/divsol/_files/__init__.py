"""Text, tables, numbers and safe writing. It knows no problem."""
