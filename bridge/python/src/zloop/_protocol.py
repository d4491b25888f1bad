"""Message classes, built at import from the compiled .proto files.

Generated _pb2 modules work only with some versions of protobuf; a descriptor set works with all.
"""

from importlib import resources
from types import SimpleNamespace
from typing import Any

from google.protobuf import descriptor_pb2, descriptor_pool, message_factory

VERSION = 1
PACKAGE = "zloop.v1"
MAX_MESSAGE_BYTES = 1 << 20

# A pool of our own cannot clash with code that a user generates from the same files.
pool: Any = descriptor_pool.DescriptorPool()


def _load() -> Any:
    factory: Any = message_factory
    # GetMessageClass came with protobuf 4.22, and GetPrototype went with 6.
    build = getattr(factory, "GetMessageClass", None) or factory.MessageFactory(pool).GetPrototype
    compiled = resources.files("zloop").joinpath("protocol.binpb").read_bytes()
    classes = {}
    for file in descriptor_pb2.FileDescriptorSet.FromString(compiled).file:
        pool.AddSerializedFile(file.SerializeToString())
        for name, descriptor in pool.FindFileByName(file.name).message_types_by_name.items():
            classes[name] = build(descriptor)
    return SimpleNamespace(**classes)


messages: Any = _load()


def serialize(message: Any) -> bytes:
    return bytes(message.SerializeToString())


def enum_words(name: str, prefix: str) -> dict[int, str]:
    """The values of an enum as lower-case words: "low" for DRIVE_LOW."""
    values = pool.FindEnumTypeByName(f"{PACKAGE}.{name}").values
    return {value.number: value.name.removeprefix(prefix).lower() for value in values}
