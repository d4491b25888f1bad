"""A model's server, asked for things that would each cost a run of zloop, or that it never asks."""

import grpc
import pytest
from support import MODELS, server

from zloop import messages

MS = 10**9


@pytest.fixture(scope="module")
def address():
    with server(*MODELS) as (_, address):
        yield address


def connect(address):
    return grpc.insecure_channel(address, [("grpc.enable_http_proxy", 0)])


def converse(address, *requests):
    with connect(address) as channel:
        call = channel.stream_stream(
            "/zloop.v1.Model/Converse",
            messages.Request.SerializeToString,
            messages.Reply.FromString,
        )
        return list(call(iter(requests), timeout=30))


def hello(kind, version=1, **settings):
    nodes = []
    for key, value in settings.items():
        if isinstance(value, list):
            nodes.append(messages.Setting(key=key, shape="SHAPE_LIST"))
            parent = len(nodes)
            nodes += [messages.Setting(text=item, parent=parent) for item in value]
        else:
            nodes.append(messages.Setting(key=key, text=value))
    return messages.Request(hello=messages.Hello(version=version, type=kind, settings=nodes))


def reset(millis=0):
    return messages.Request(time=millis * MS, reset=messages.Reset())


def step(millis):
    return messages.Request(time=millis * MS, step=messages.Step(end=(millis + 1) * MS))


@pytest.mark.parametrize("settings, arguments", [
    ({"gain": "2"}, (2.0, None, False, 0)),
    ({"GAIN": "1e-3", "is-on": "Yes", "offset": "0.5"}, (0.001, None, True, 0.5)),
    ({"taps": ["010", "0x10", "$F"], "gain": "1", "offset": "7"}, (1.0, [10, 16, 15], False, 7)),
    ({"gain": "1", "taps": "3", "is_on": "false"}, (1.0, [3], False, 0)),
])
def test_settings_become_typed_arguments(address, settings, arguments):
    [reply] = converse(address, hello("Settings", **settings))
    assert reply.effects[0].warning == repr(arguments)


@pytest.mark.parametrize("greeting, words, bad_input", [
    (hello("Settings"), 'needs the setting "gain"', True),
    (hello("Settings", gain="1,5"), "'1,5', which is not a number", True),
    (hello("Settings", gain="nan"), "not a number", True),
    (hello("Settings", gain=["1"]), "not a number", True),
    (hello("Settings", gain="1", Gain="2"), "twice", True),
    (hello("Settings", gain="1", taps=["1.5"]), "not a whole number", True),
    (hello("Counter", gain="1"), 'no setting "gain"', True),
    (hello("Tnak"), 'did you mean "Tank"', True),
    (hello(""), "one of Countdown, Tank", True),
    (hello("Tank", version=2), "version 2", False),
    (hello("Hiding"), "Hiding.step hides Plant.step", False),
    (step(0), "must be a hello", False),
], ids=lambda value: value if isinstance(value, str) else "")
def test_a_bad_hello_is_refused(address, greeting, words, bad_input):
    [reply] = converse(address, greeting)
    assert words in reply.failure.message
    assert reply.failure.bad_input == bad_input


@pytest.mark.parametrize("fault, words", [
    ("nan", 'self.level = float("nan")'),
    ("leave", "SystemExit"),
    ("assign", "given is an input"),
    ("give", "early_return"),
    ("ramble", "in ramble"),
])
def test_a_mistake_in_a_step_is_a_failure_that_zloop_can_show_whole(address, fault, words):
    reply = converse(address, hello("Faulty", fault=fault), reset(), step(2))[-1]
    assert words in reply.failure.message
    assert len(reply.failure.message) <= 4000
    assert (reply.time, reply.failure.bad_input) == (2 * MS, False)


def test_an_unknown_request_is_a_failure(address):
    reply = converse(address, hello("Counter"), messages.Request(wake=0))[-1]
    assert "does not know the request wake" in reply.failure.message


def test_a_plant_sends_its_last_value_only_and_starts_over_at_a_reset(address):
    replies = converse(address, hello("Counter"), reset(), step(0), step(1), reset(2), step(2))
    values = [[effect.output.value.integer for effect in reply.effects] for reply in replies]
    assert values == [[], [], [1], [2], [0], [1]]


def test_a_misspelt_output_is_named_once(address):
    replies = converse(address, hello("Careless"), reset(), step(0), step(1))
    warnings = [effect.warning for reply in replies for effect in reply.effects if effect.warning]
    assert warnings == ['step set self.temprature, which is no port; did you mean "temperature"?']


def test_a_stuck_model_exits_when_its_parent_has_gone():
    with server(*MODELS) as (process, address), connect(address) as channel:
        call = channel.stream_stream("/zloop.v1.Model/Converse", messages.Request.SerializeToString)
        replies = call(iter([hello("Faulty", fault="hang"), reset(), step(2)]))
        assert process.stdout.readline() == "hanging\n"
        process.stdin.close()
        assert process.wait(30) == 0
        replies.cancel()
