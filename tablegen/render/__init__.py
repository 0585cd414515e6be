"""Results as text: result → records or pages → Jinja."""
