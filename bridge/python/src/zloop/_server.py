"""The gRPC server that a model's script runs."""

import argparse
import contextlib
import hmac
import os
import queue
import signal
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from typing import Any, Iterator, Optional, Sequence

import grpc

from . import _network, _system
from ._errors import BridgeError, InputError, ZloopError
from ._model import Model
from ._network import Address
from ._peripheral import Peripheral
from ._plant import Plant
from ._protocol import MAX_MESSAGE_BYTES, PACKAGE, messages, serialize
from ._session import Session

_MAX_CONNECTIONS = 256
_GRACE_SECONDS = 2.0
_BAD_INPUT, _BRIDGE_FAILED = 2, 3


def serve(*models: type[Model], argv: Optional[Sequence[str]] = None) -> None:
    """Serves these classes, a new instance for each connection, until zloop goes or Ctrl-C.

    The flags are those of `zloop host`, from `argv` or else from the command line.
    """
    if not models or not all(
        isinstance(model, type) and issubclass(model, (Plant, Peripheral)) for model in models
    ):
        raise TypeError("serve takes subclasses of Plant or Peripheral, not instances")
    parser = _parser()
    flags = parser.parse_args(argv)
    try:
        service = _Service(models, _authorization(flags.token_file))
        server, address = _start(service, flags)
    except ZloopError as error:
        status = _BAD_INPUT if isinstance(error, InputError) else _BRIDGE_FAILED
        parser.exit(status, f"{parser.prog}: {error}\n")
    is_launched = os.environ.get(_network.LAUNCHED) == "1"
    if is_launched and threading.current_thread() is threading.main_thread():
        # Ctrl-C reaches the whole process group, and zloop still needs the model to end its run.
        signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        print(f"{_network.ANNOUNCEMENT}{address}", flush=True)
        if is_launched:
            _await_end_of_input()
            _halt_soon()
        else:
            server.wait_for_termination()
    except KeyboardInterrupt:
        pass
    finally:
        server.stop(0).wait(_GRACE_SECONDS)
        service.await_sessions()


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description="Serve a model to zloop, over gRPC.")
    add = parser.add_argument
    add(
        "--listen",
        metavar="[HOST:]PORT",
        default=os.environ.get(_network.LISTEN, _network.ANY_LOOPBACK_PORT),
        help="without it, a free port on 127.0.0.1",
    )
    add("--tls-cert", metavar="FILE", help="a PEM certificate chain")
    add("--tls-key", metavar="FILE", help="its unencrypted key, in PEM")
    add("--token-file", metavar="FILE", help="admit only this token; else that in ZLOOP_TOKEN")
    add("--insecure", action="store_true", help="listen beyond loopback without TLS and a token")
    return parser


def _authorization(token_file: Optional[str]) -> Optional[str]:
    token = os.environ.get(_network.TOKEN) if token_file is None else _network.read_text(token_file)
    try:
        return None if token is None else _network.bearer(token)
    except InputError as error:
        raise InputError(f"{token_file or _network.TOKEN}: {error}") from None


class _Service:
    def __init__(self, models: Sequence[type[Model]], authorization: Optional[str]) -> None:
        self.authorization = authorization
        self._models = models
        self._sessions: set[threading.Thread] = set()

    def converse(self, requests: Iterator[Any], context: Any) -> Iterator[Any]:
        if self.authorization is not None:
            given = dict(context.invocation_metadata()).get("authorization", "")
            if not hmac.compare_digest(given.encode(), self.authorization.encode()):
                context.abort(grpc.StatusCode.UNAUTHENTICATED, "the token is missing or wrong")
        # With a thread of its own a model can wait for memory in mid-request, and one that is
        # stuck does not keep the process alive.
        replies: "queue.SimpleQueue[Any]" = queue.SimpleQueue()
        context.add_callback(lambda: replies.put(None))
        thread = threading.Thread(target=self._run, args=(requests, replies), daemon=True)
        thread.start()
        while (reply := replies.get()) is not None:
            yield reply

    def _run(self, requests: Iterator[Any], replies: "queue.SimpleQueue[Any]") -> None:
        self._sessions.add(threading.current_thread())
        try:
            Session(self._models, requests, replies.put).run()
        finally:
            replies.put(None)
            self._sessions.discard(threading.current_thread())

    def await_sessions(self) -> None:
        """Gives the models a moment to close."""
        deadline = time.monotonic() + _GRACE_SECONDS / 2
        for thread in self._sessions.copy():
            thread.join(max(0, deadline - time.monotonic()))


def _start(service: _Service, flags: argparse.Namespace) -> tuple[Any, Address]:
    if (flags.tls_cert is None) != (flags.tls_key is None):
        raise InputError("TLS needs both a certificate and its key")
    address = Address.parse(flags.listen).resolve()
    is_guarded = flags.tls_cert is not None and service.authorization is not None
    if not (address.is_loopback() or is_guarded or flags.insecure):
        raise InputError(
            f"listening on {flags.listen}, beyond loopback, needs both TLS and a token,"
            " or --insecure"
        )
    converse = grpc.stream_stream_rpc_method_handler(
        service.converse, messages.Request.FromString, serialize
    )
    server = grpc.server(
        ThreadPoolExecutor(_MAX_CONNECTIONS),
        handlers=[grpc.method_handlers_generic_handler(f"{PACKAGE}.Model", {"Converse": converse})],
        # By default two servers could share a port, and zloop would reach either.
        options=[("grpc.so_reuseport", 0), ("grpc.max_receive_message_length", MAX_MESSAGE_BYTES)],
        maximum_concurrent_rpcs=_MAX_CONNECTIONS,
    )
    port = 0
    with contextlib.suppress(RuntimeError):
        if flags.tls_cert is None:
            port = server.add_insecure_port(str(address))
        else:
            pair = [_network.read_text(file).encode() for file in (flags.tls_key, flags.tls_cert)]
            port = server.add_secure_port(str(address), grpc.ssl_server_credentials([pair]))
    if port == 0:
        also = "" if flags.tls_cert is None else ", or the certificate and key are not a PEM pair"
        raise BridgeError(f"cannot listen on {address}: it is in use or not this machine's{also}")
    server.start()
    return server, Address(address.host, port)


def _await_end_of_input() -> None:
    with contextlib.suppress(OSError):
        _system.await_end_of_pipe(sys.stdin.fileno())


def _halt_soon() -> None:
    """A thread that the model started must not keep an orphan alive."""
    timer = threading.Timer(_GRACE_SECONDS, os._exit, [0])
    timer.daemon = True
    timer.start()
