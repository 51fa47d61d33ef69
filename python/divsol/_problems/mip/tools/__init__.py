"""The models of other modelling tools. A tool is imported only once a user has passed its model."""
