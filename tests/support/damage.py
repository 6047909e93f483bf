"""Ways in which a disk spoils a database."""


def spoil_header(path):
    path.write_bytes(b"\0" * 64 + path.read_bytes()[64:])


def spoil_pages(path):
    content = path.read_bytes()
    path.write_bytes(content[:4096] + b"\xa5" * (len(content) - 4096))
