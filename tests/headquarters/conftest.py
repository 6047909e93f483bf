from tests.support.server import database_url, laptop, quick_keys, server  # noqa: F401
