"""The models, every query, and the handling of the SQLite file. Only an upgrade imports SQLAlchemy."""
