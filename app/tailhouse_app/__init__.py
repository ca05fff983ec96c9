"""The app and the report: SQL on the marts in, charts out."""
