"""Arrow tables as bytes, for the cache and for the way to and from a worker."""

import pyarrow as pa


def encode(rows: pa.Table) -> pa.Buffer:
    sink = pa.BufferOutputStream()
    with pa.ipc.new_stream(sink, rows.schema) as writer:
        writer.write_table(rows)
    return sink.getvalue()


def decode(encoded: bytes | pa.Buffer) -> pa.Table:
    """Without a copy."""
    return pa.ipc.open_stream(encoded).read_all()
